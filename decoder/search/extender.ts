import { FIRST_ROOM, withRoom } from '../../models/arrays.js';
import type { FeatureContext } from '../features/feature.js';
import type { FeatureSet } from '../features/feature-set.js';
import { OPTION_SCORE, type OptionStore } from '../options/option-store.js';
import type { Spans } from '../options/spans.js';
import type { Groups } from './groups.js';
import { GROUP, Hypotheses, NEXT_RECOMBINED, NONE, OPTION, PARENT, SPAN, STATE } from './hypotheses.js';
import type { MoveGenerator } from './move-generator.js';
import type { Step } from './step.js';

// An edge's integers: these fields, the placement that it leads to, then the features' notes.
const EDGE_GROUP = 0;
const EDGE_SPAN = 1;
const EDGE_NEXT_GROUP = 2;
const EDGE_NEXT_COVERED = 3;
const EDGE_COMPLETES = 4;
const EDGE_PLACEMENT = 5;

// An edge's floats.
const EDGE_FLOATS = 4;
/** What the jump and the arcs of the span score, whichever hypothesis and option are joined. */
const EDGE_SCORE = 0;
/** Of the gaps that the edge leaves. */
const FUTURE_COST = 1;
/** That future cost, plus what the features expect of the jumps that are still to come. */
const REST_ESTIMATE = 2;
/** See `estimateOf`. */
const EDGE_ESTIMATE = 3;

/**
 * Scores extensions for the stack being filled. An edge is a move that the search has taken up: all that is common
 * to the group's hypotheses and the span's options is worked out once.
 */
export class Extender {
  /** The scored extensions that compete for the current stack. One has no group until `assignGroup`. */
  readonly candidates: Hypotheses;
  /** Left by `score` and `assignGroup`: the extension's priority in its group, plus the estimate of the rest. */
  priority: number = Number.NaN;
  scoredCount: number = 0;
  private readonly spans: Spans;
  private readonly options: OptionStore;
  private readonly stride: number;
  private edgeCells: Int32Array;
  private edgeFloats: Float64Array = new Float64Array(FIRST_ROOM * EDGE_FLOATS);
  private edgeOfCandidate: Int32Array = new Int32Array(FIRST_ROOM);
  /** For each dear feature: what it expects of the option in hand, and the share of the slack for it and those after it. */
  private readonly expected: Float64Array;
  private readonly slackShares: Float64Array;
  private edgeCount: number = 0;
  private lastScore: number = Number.NaN;
  private lastPriorityInGroup: number = Number.NaN;

  constructor(
    context: Omit<FeatureContext, 'slot'>,
    private readonly features: FeatureSet,
    private readonly groups: Groups,
    private readonly hypotheses: Hypotheses,
    private readonly moveGenerator: MoveGenerator,
    private readonly step: Step,
  ) {
    const { layout } = context;
    this.spans = context.spans;
    this.options = context.options;
    this.stride = EDGE_PLACEMENT + layout.placement.size + layout.notes.size;
    this.edgeCells = new Int32Array(FIRST_ROOM * this.stride);
    this.candidates = new Hypotheses(layout.state.size);
    this.expected = new Float64Array(features.dear.length);
    this.slackShares = this.expected.map((_, index, { length }) => 1 - index / length);
    step.notes = this.edgeCells;
  }

  clear(): void {
    this.edgeCount = 0;
    this.candidates.count = 0;
  }

  /** Scores what depends on the group and the span alone, and gives the new edge. */
  openEdge(group: number, span: number): number {
    const edge = this.edgeCount++;
    if (this.edgeCount * EDGE_FLOATS > this.edgeFloats.length) this.grow();
    const { step, spans, edgeCells, edgeFloats, moveGenerator } = this;
    const { place, tally } = this.features;
    const recordAt = edge * this.stride;
    moveGenerator.reloadMove(group, span);
    const restEstimate = step.completes ? 0 : moveGenerator.nextFutureCost + tally.estimate;
    tally.estimate = 0;
    step.option = spans.firstOption[span];
    step.notesAt = recordAt + EDGE_PLACEMENT + step.placement.length;
    for (let index = 0; index < place.length; index++) place[index].place(step, tally);
    edgeCells[recordAt + EDGE_GROUP] = group;
    edgeCells[recordAt + EDGE_SPAN] = span;
    edgeCells[recordAt + EDGE_NEXT_GROUP] = NONE;
    edgeCells[recordAt + EDGE_NEXT_COVERED] = step.nextCovered;
    edgeCells[recordAt + EDGE_COMPLETES] = step.completes ? 1 : 0;
    for (let cell = 0; cell < step.placement.length; cell++)
      edgeCells[recordAt + EDGE_PLACEMENT + cell] = step.placement[cell];
    const score = tally.score + spans.pathScore[span];
    edgeFloats[edge * EDGE_FLOATS + EDGE_SCORE] = score;
    edgeFloats[edge * EDGE_FLOATS + FUTURE_COST] = moveGenerator.nextFutureCost;
    edgeFloats[edge * EDGE_FLOATS + REST_ESTIMATE] = restEstimate;
    edgeFloats[edge * EDGE_FLOATS + EDGE_ESTIMATE] = score + restEstimate + spans.pathEstimate[span] + tally.estimate;
    return edge;
  }

  groupOf(edge: number): number {
    return this.edgeCells[edge * this.stride + EDGE_GROUP];
  }

  spanOf(edge: number): number {
    return this.edgeCells[edge * this.stride + EDGE_SPAN];
  }

  /** With a hypothesis's priority in its group and an option's estimate, this sums to their expected priority. */
  estimateOf(edge: number): number {
    return this.edgeFloats[edge * EDGE_FLOATS + EDGE_ESTIMATE];
  }

  /** Scores an extension with every feature, and leaves its `priority`. */
  score(edge: number, hypothesis: number, option: number): void {
    const { scorePhrase, tally } = this.features;
    this.begin(edge, hypothesis, option);
    for (let index = 0; index < scorePhrase.length; index++) scorePhrase[index].scorePhrase(this.step, tally);
    this.conclude(edge, hypothesis, option);
  }

  /**
   * Scores with the cheap features first, and gives up once the dear ones that are left would have to beat what they
   * expect by more than their share of `slack`. Says whether the extension's `priority` reaches `cutoff`.
   */
  reaches(edge: number, hypothesis: number, option: number, cutoff: number, slack: number): boolean {
    const { step, edgeFloats, expected, slackShares } = this;
    const { cheap, dear, tally } = this.features;
    this.begin(edge, hypothesis, option);
    for (let index = 0; index < cheap.length; index++) cheap[index].scorePhrase(step, tally);
    let lacking = cutoff - this.hypotheses.score[hypothesis] - this.options.floats[option + OPTION_SCORE];
    lacking -= edgeFloats[edge * EDGE_FLOATS + EDGE_SCORE] + edgeFloats[edge * EDGE_FLOATS + REST_ESTIMATE];
    for (let index = 0; index < dear.length; index++) {
      expected[index] = dear[index].expectPhrase(option, tally);
      lacking -= expected[index];
    }
    for (let index = 0; index < dear.length; index++) {
      if (tally.score + tally.estimate + slack * slackShares[index] < lacking) return false;
      dear[index].scorePhrase(step, tally);
      lacking += expected[index];
    }
    this.conclude(edge, hypothesis, option);
    return this.priority >= cutoff;
  }

  private begin(edge: number, hypothesis: number, option: number): void {
    const { step, hypotheses } = this;
    const { state } = step;
    const recordAt = edge * this.stride;
    const stateAt = hypothesis * hypotheses.stride + STATE;
    for (let cell = 0; cell < state.length; cell++) state[cell] = hypotheses.cells[stateAt + cell];
    step.span = this.edgeCells[recordAt + EDGE_SPAN];
    step.option = option;
    step.notesAt = recordAt + EDGE_PLACEMENT + step.placement.length;
    this.features.tally.reset();
  }

  private conclude(edge: number, hypothesis: number, option: number): void {
    const { step, hypotheses, edgeFloats } = this;
    const { state } = step;
    const { finish, tally } = this.features;
    if (this.edgeCells[edge * this.stride + EDGE_COMPLETES] === 1) {
      for (let index = 0; index < finish.length; index++) finish[index].finish(step, tally);
      for (let cell = 0; cell < state.length; cell++) state[cell] = 0;
    }
    const earned =
      edgeFloats[edge * EDGE_FLOATS + EDGE_SCORE] + this.options.floats[option + OPTION_SCORE] + tally.score;
    this.lastScore = hypotheses.score[hypothesis] + earned;
    this.lastPriorityInGroup = this.lastScore + tally.estimate;
    this.priority = this.lastPriorityInGroup + edgeFloats[edge * EDGE_FLOATS + REST_ESTIMATE];
    this.scoredCount++;
  }

  /** Stores the extension that was scored last as a candidate. */
  keepCandidate(edge: number, hypothesis: number): number {
    const { candidates, step } = this;
    const candidate = candidates.add();
    if (candidate === this.edgeOfCandidate.length) this.edgeOfCandidate = withRoom(this.edgeOfCandidate, candidate + 1);
    this.edgeOfCandidate[candidate] = edge;
    const { cells } = candidates;
    const recordAt = candidate * candidates.stride;
    cells[recordAt + PARENT] = hypothesis;
    cells[recordAt + SPAN] = step.span;
    cells[recordAt + OPTION] = step.option;
    cells[recordAt + NEXT_RECOMBINED] = NONE;
    cells[recordAt + GROUP] = NONE;
    for (let cell = 0; cell < step.state.length; cell++) cells[recordAt + STATE + cell] = step.state[cell];
    candidates.score[candidate] = this.lastScore;
    candidates.priorityInGroup[candidate] = this.lastPriorityInGroup;
    return candidate;
  }

  /** Gives a candidate its group, and leaves its `priority`. Groups are made this late since most edges need none. */
  assignGroup(candidate: number): void {
    const { edgeCells, edgeFloats, spans, candidates } = this;
    const edge = this.edgeOfCandidate[candidate];
    const recordAt = edge * this.stride;
    if (edgeCells[recordAt + EDGE_NEXT_GROUP] === NONE) {
      const span = edgeCells[recordAt + EDGE_SPAN];
      edgeCells[recordAt + EDGE_NEXT_GROUP] = this.groups.groupAfter(
        edgeCells[recordAt + EDGE_GROUP],
        spans.start[span],
        spans.end[span],
        edgeCells,
        recordAt + EDGE_PLACEMENT,
        edgeCells[recordAt + EDGE_NEXT_COVERED],
        edgeFloats[edge * EDGE_FLOATS + FUTURE_COST],
      );
    }
    candidates.setField(candidate, GROUP, edgeCells[recordAt + EDGE_NEXT_GROUP]);
    this.priority = candidates.priorityInGroup[candidate] + edgeFloats[edge * EDGE_FLOATS + REST_ESTIMATE];
  }

  private grow(): void {
    this.edgeFloats = withRoom(this.edgeFloats, this.edgeCount * EDGE_FLOATS);
    this.edgeCells = withRoom(this.edgeCells, (this.edgeFloats.length / EDGE_FLOATS) * this.stride);
    this.step.notes = this.edgeCells;
  }
}
