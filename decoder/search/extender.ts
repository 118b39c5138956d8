import { withRoom } from '../../models/arrays.js';
import type { FeatureContext } from '../features/feature.js';
import type { FeatureSet } from '../features/feature-set.js';
import { OPTION_SCORE, type OptionStore } from '../options/option-store.js';
import type { Spans } from '../options/spans.js';
import type { Groups } from './groups.js';
import { GROUP, Hypotheses, NONE, OPTION, PARENT, RIVAL, SPAN, STATE } from './hypotheses.js';
import type { Mover } from './mover.js';
import type { Step } from './step.js';

// An edge's cells: these fields, the next placement, then the features' notes.
const EDGE_GROUP = 0;
const EDGE_SPAN = 1;
const EDGE_NEXT_GROUP = 2;
const EDGE_NEXT_COVERED = 3;
const EDGE_COMPLETES = 4;
const EDGE_PLACEMENT = 5;

// An edge's amounts: its score, the future cost after it, that with all else expected, and `offset`.
const AMOUNTS = 4;
const SCORE = 0;
const FUTURE = 1;
const OUTLOOK = 2;
const OFFSET = 3;

/**
 * Scores extensions for the stack being filled. An edge is a move that the search has taken up: all that is common
 * to the group's hypotheses and the span's options is worked out once.
 */
export class Extender {
  /** Scored extensions of the current stack. Until one is `settle`d, its GROUP field holds its edge. */
  readonly candidates: Hypotheses;
  /** After `score`: the extension's rank among all of its stack. */
  rank: number = Number.NaN;
  scoredCount: number = 0;
  private readonly spans: Spans;
  private readonly options: OptionStore;
  private readonly stride: number;
  private edges: Int32Array;
  private amounts: Float64Array = new Float64Array(256 * AMOUNTS);
  private edgeCount: number = 0;
  private total: number = Number.NaN;
  private merit: number = Number.NaN;

  constructor(
    context: Omit<FeatureContext, 'slot'>,
    private readonly features: FeatureSet,
    private readonly groups: Groups,
    private readonly hypotheses: Hypotheses,
    private readonly mover: Mover,
    private readonly step: Step,
  ) {
    const { layout } = context;
    this.spans = context.spans;
    this.options = context.options;
    this.stride = EDGE_PLACEMENT + layout.placement.size + layout.notes.size;
    this.edges = new Int32Array(256 * this.stride);
    this.candidates = new Hypotheses(layout.state.size);
    step.notes = this.edges;
  }

  clear(): void {
    this.edgeCount = 0;
    this.candidates.count = 0;
  }

  open(group: number, span: number): number {
    const edge = this.edgeCount++;
    if (this.edgeCount * AMOUNTS > this.amounts.length) this.grow();
    const { step, spans, edges, amounts, mover } = this;
    const { place, tally } = this.features;
    const own = edge * this.stride;
    mover.retake(group, span);
    const outlook = step.completes ? 0 : mover.nextFuture + tally.estimate;
    tally.estimate = 0;
    step.option = spans.firstOption[span];
    step.notesAt = own + EDGE_PLACEMENT + step.placement.length;
    for (let index = 0; index < place.length; index++) place[index].place(step, tally);
    edges[own + EDGE_GROUP] = group;
    edges[own + EDGE_SPAN] = span;
    edges[own + EDGE_NEXT_GROUP] = NONE;
    edges[own + EDGE_NEXT_COVERED] = step.nextCovered;
    edges[own + EDGE_COMPLETES] = step.completes ? 1 : 0;
    for (let cell = 0; cell < step.placement.length; cell++) edges[own + EDGE_PLACEMENT + cell] = step.placement[cell];
    const score = tally.score + spans.pathScore[span];
    amounts[edge * AMOUNTS + SCORE] = score;
    amounts[edge * AMOUNTS + FUTURE] = mover.nextFuture;
    amounts[edge * AMOUNTS + OUTLOOK] = outlook;
    amounts[edge * AMOUNTS + OFFSET] = score + outlook + spans.pathEstimate[span] + tally.estimate;
    return edge;
  }

  groupOf(edge: number): number {
    return this.edges[edge * this.stride + EDGE_GROUP];
  }

  spanOf(edge: number): number {
    return this.edges[edge * this.stride + EDGE_SPAN];
  }

  /** With a hypothesis's merit and an option's estimate, this makes the rank expected of their extension. */
  offset(edge: number): number {
    return this.amounts[edge * AMOUNTS + OFFSET];
  }

  /** Scores an extension with every feature, and leaves its `rank`. */
  score(edge: number, hypothesis: number, option: number): void {
    const { step, hypotheses, amounts } = this;
    const { state } = step;
    const { scorePhrase, finish, tally } = this.features;
    const own = edge * this.stride;
    const stateAt = hypothesis * hypotheses.stride + STATE;
    for (let cell = 0; cell < state.length; cell++) state[cell] = hypotheses.cells[stateAt + cell];
    step.span = this.edges[own + EDGE_SPAN];
    step.option = option;
    step.notesAt = own + EDGE_PLACEMENT + step.placement.length;
    tally.reset();
    for (let index = 0; index < scorePhrase.length; index++) scorePhrase[index].scorePhrase(step, tally);
    if (this.edges[own + EDGE_COMPLETES] === 1) {
      for (let index = 0; index < finish.length; index++) finish[index].finish(step, tally);
      for (let cell = 0; cell < state.length; cell++) state[cell] = 0;
    }
    const earned = amounts[edge * AMOUNTS + SCORE] + this.options.floats[option + OPTION_SCORE] + tally.score;
    this.total = hypotheses.score[hypothesis] + earned;
    this.merit = this.total + tally.estimate;
    this.rank = this.merit + amounts[edge * AMOUNTS + OUTLOOK];
    this.scoredCount++;
  }

  /** Stores the extension that was scored last as a candidate. */
  keep(edge: number, hypothesis: number): number {
    const { candidates, step } = this;
    const candidate = candidates.add();
    const { cells } = candidates;
    const own = candidate * candidates.stride;
    cells[own + PARENT] = hypothesis;
    cells[own + SPAN] = step.span;
    cells[own + OPTION] = step.option;
    cells[own + RIVAL] = NONE;
    cells[own + GROUP] = edge;
    for (let cell = 0; cell < step.state.length; cell++) cells[own + STATE + cell] = step.state[cell];
    candidates.score[candidate] = this.total;
    candidates.merit[candidate] = this.merit;
    return candidate;
  }

  /** Gives a candidate its group, which is only now interned, and leaves its `rank`. */
  settle(candidate: number): void {
    const { edges, amounts, spans, candidates } = this;
    const edge = candidates.field(candidate, GROUP);
    const own = edge * this.stride;
    if (edges[own + EDGE_NEXT_GROUP] === NONE) {
      const span = edges[own + EDGE_SPAN];
      edges[own + EDGE_NEXT_GROUP] = this.groups.next(
        edges[own + EDGE_GROUP],
        spans.start[span],
        spans.end[span],
        edges,
        own + EDGE_PLACEMENT,
        edges[own + EDGE_NEXT_COVERED],
        amounts[edge * AMOUNTS + FUTURE],
      );
    }
    candidates.setField(candidate, GROUP, edges[own + EDGE_NEXT_GROUP]);
    this.rank = candidates.merit[candidate] + amounts[edge * AMOUNTS + OUTLOOK];
  }

  private grow(): void {
    this.amounts = withRoom(this.amounts, this.edgeCount * AMOUNTS);
    this.edges = withRoom(this.edges, (this.amounts.length / AMOUNTS) * this.stride);
    this.step.notes = this.edges;
  }
}
