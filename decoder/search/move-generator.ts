import type { MoveRule } from '../constraints/move-rule.js';
import type { FeatureContext } from '../features/feature.js';
import type { FeatureSet } from '../features/feature-set.js';
import { FAR, type LatticeShape } from '../lattice/shape.js';
import type { Spans } from '../options/spans.js';
import type { Agenda } from './agenda.js';
import type { FutureCosts } from './future-costs.js';
import type { Groups } from './groups.js';
import { Moves } from './moves.js';
import type { Step } from './step.js';

/** The rules of reordering: which spans a group may take next, and what its coverage becomes. */
export class MoveGenerator {
  /** The longest jump; never as much as `FAR`. */
  distortionLimit: number = 0;
  rules: readonly MoveRule[] = [];
  /** After `loadMove`: the future cost of the gaps that remain. */
  nextFutureCost: number = Number.NaN;
  private readonly shape: LatticeShape;
  private readonly spans: Spans;
  private readonly moves: Moves = new Moves();

  constructor(
    context: Omit<FeatureContext, 'slot'>,
    private readonly features: FeatureSet,
    private readonly groups: Groups,
    private readonly futureCosts: FutureCosts,
    private readonly step: Step,
    /** Lowers the estimate of the rest wherever more than one gap is left. */
    private readonly handicap: number,
  ) {
    this.shape = context.shape;
    this.spans = context.spans;
  }

  /** Puts each move of a group on the agenda of the stack that it leads to. */
  propose(group: number, bestPriorityInGroup: number, agenda: Agenda): void {
    const { moves, step, spans } = this;
    const { pruneMoves, tally } = this.features;
    this.groups.load(group, step);
    this.listMoves(group);
    if (this.rules.length > 0) this.applyRules(group);
    const legalCount = moves.count;
    for (let index = 0; index < pruneMoves.length; index++) pruneMoves[index].pruneMoves(step, moves);
    // Pruning spares the first gap, which is out of reach from inside a zone.
    if (moves.count === 0 && legalCount > 0) {
      this.listMoves(group);
      this.applyRules(group);
    }
    for (let move = 0; move < moves.count; move++) {
      const span = moves.span[move];
      this.loadMove(group, span, moves.gap[move], moves.jump[move]);
      const incoming = agenda.movesInto(step.nextCovered);
      const listed = incoming.add(group, span);
      incoming.expectedPriority[listed] =
        bestPriorityInGroup + spans.bestEstimate[span] + this.nextFutureCost + tally.score + tally.estimate;
    }
  }

  /** Sets the step to a move that was proposed, and leaves the jump's score in the tally. */
  reloadMove(group: number, span: number): void {
    const { groups, step } = this;
    const start = this.spans.start[span];
    groups.load(group, step);
    let gap = groups.firstGapAt(group);
    while (groups.records.cells[gap + 1] <= start) gap += 2;
    this.loadMove(group, span, gap, this.jumpTo(start));
  }

  private jumpTo(start: number): number {
    const { lastEnd } = this.step;
    return start >= lastEnd ? this.shape.distance(lastEnd, start) : this.shape.distance(start, lastEnd);
  }

  /** The distortion limit binds the jump to a span, and also the way back from its end to the first gap. */
  private listMoves(group: number): void {
    const { groups, shape, spans, moves, distortionLimit } = this;
    const { cells } = groups.records;
    const { firstGap } = this.step;
    const lastStart = Math.max(firstGap, shape.horizon[firstGap] - 1);
    moves.count = 0;
    for (let gap = groups.firstGapAt(group); gap < groups.endOfGaps(group); gap += 2) {
      const gapStart = cells[gap];
      const gapEnd = cells[gap + 1];
      for (let start = gapStart; start < gapEnd && start <= lastStart; start++) {
        const jump = this.jumpTo(start);
        if (jump > distortionLimit || shape.distance(gapStart, start) === FAR) continue;
        for (let span = spans.firstAt[start]; span < spans.firstAt[start + 1]; span++) {
          const end = spans.end[span];
          if (start !== firstGap && shape.distance(firstGap, end) > distortionLimit) continue;
          if (gapEnd === shape.end || (end <= gapEnd && shape.distance(end, gapEnd) !== FAR))
            moves.add(span, gap, jump);
        }
      }
    }
  }

  private applyRules(group: number): void {
    const { groups, moves, step } = this;
    const gaps = groups.records.cells.subarray(groups.firstGapAt(group), groups.endOfGaps(group));
    for (const rule of this.rules) {
      let kept = 0;
      for (let move = 0; move < moves.count; move++) {
        if (rule.allows(moves.span[move], gaps, step)) moves.copy(move, kept++);
      }
      moves.count = kept;
    }
  }

  /** Sets the step to a move of the group that is loaded, and leaves the jump's score in the tally. */
  private loadMove(group: number, span: number, gap: number, jump: number): void {
    const { groups, spans, step, futureCosts } = this;
    const { cells } = groups.records;
    const { depth } = this.shape;
    const start = spans.start[span];
    const end = spans.end[span];
    const gapStart = cells[gap];
    const gapEnd = cells[gap + 1];
    const lastGap = groups.endOfGaps(group) - 2;
    const fillsGap = start === gapStart && end === gapEnd;
    step.span = span;
    step.start = start;
    step.end = end;
    step.length = spans.length[span];
    step.jump = jump;
    step.gapStart = gapStart;
    step.gapEnd = gapEnd;
    step.nextCovered = groups.covered[group] + depth[end] - depth[start];
    step.completes = fillsGap && gap === lastGap && start === step.firstGap;
    if (start !== step.firstGap) step.nextFirstGap = step.firstGap;
    else step.nextFirstGap = fillsGap && gap < lastGap ? cells[gap + 2] : end;
    if (gap === lastGap && !fillsGap) {
      step.nextLastGapStart = end < gapEnd ? end : gapStart;
      step.nextLastGapEnd = end < gapEnd ? gapEnd : start;
    } else {
      const last = gap < lastGap || step.completes ? lastGap : lastGap - 2;
      step.nextLastGapStart = cells[last];
      step.nextLastGapEnd = cells[last + 1];
    }
    this.nextFutureCost =
      groups.futureCost[group] -
      futureCosts.between(gapStart, gapEnd) +
      futureCosts.between(gapStart, start) +
      futureCosts.between(end, gapEnd);
    const { scoreJump, tally } = this.features;
    tally.reset();
    if (!step.completes && step.nextLastGapStart !== step.nextFirstGap) tally.expectWeighted(-this.handicap);
    for (let index = 0; index < scoreJump.length; index++) scoreJump[index].scoreJump(step, tally);
  }
}
