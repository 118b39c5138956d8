import { OPTION_ESTIMATE } from '../options/option-store.js';
import type { IncomingMoves } from './agenda.js';
import { BucketQueue } from './bucket-queue.js';
import { NONE } from './hypotheses.js';
import type { Strategy, StrategyParts } from './strategy.js';

// These are shares of the margin, chosen on dev sentences with two German systems.
/** Words mostly score better in context than expected, so a square is scored even this much too low. */
const SLACK = 0.3;
/** The squares of a grid share their future, so none is scored that is expected further than this below the best corner. */
const GRID_DEPTH = 0.8;
/** An option that is expected further than this below its span's best one is not even made. */
export const OPTION_DEPTH = 1;
/**
 * Hypotheses that have skipped words win less often than their priority says, so they rank this much lower. It stops
 * growing at a margin of `widest`, or the beam threshold would drop them all.
 */
export const SKIP_HANDICAP = { share: 0.15, widest: 10 } as const;

/** Bounds the work of one stack, where the weights leave many extensions level. */
const MOST_SQUARES = 5000;

/**
 * Cube pruning within a margin. A stack takes all candidates near its best one, so easy stretches of the input cost little
 * and hard ones get more. Only the moves wait in a queue: a grid is explored at once, as far as its squares are expected
 * to come near the margin.
 */
export class MarginSearch implements Strategy {
  private readonly queue: BucketQueue = new BucketQueue();
  private readonly slack: number;

  /** The beam's threshold must be the same `margin`, which is a score. */
  constructor(
    private readonly parts: StrategyParts,
    private readonly margin: number,
  ) {
    this.slack = SLACK * margin;
  }

  fill({ count, group, span, expectedPriority }: IncomingMoves): void {
    const { queue, slack } = this;
    const { beam } = this.parts;
    let top = -Infinity;
    for (let move = 0; move < count; move++) if (expectedPriority[move] > top) top = expectedPriority[move];
    const depth = this.margin + slack;
    queue.reset(top, depth);
    for (let move = 0; move < count; move++) {
      if (expectedPriority[move] >= top - depth) queue.push(expectedPriority[move], move, NONE, NONE);
    }
    for (let squares = 0; squares < MOST_SQUARES && queue.pop(); ) {
      const move = queue.item;
      if (expectedPriority[move] + slack >= beam.cutoff) squares += this.explore(group[move], span[move]);
    }
  }

  /** Rows and columns are both best first, so each ends at its first square that is expected too low. Counts the others. */
  private explore(group: number, span: number): number {
    const { spans, options, optionCells, groups, hypotheses, extender, beam } = this.parts;
    const edge = extender.openEdge(group, span);
    const firstOption = spans.firstOption[span];
    const endOption = spans.endOption[span];
    const { floats } = options;
    const ofEdge = extender.estimateOf(edge) + this.slack;
    const corner =
      ofEdge + hypotheses.priorityInGroup[groups.firstHypothesis[group]] + floats[firstOption + OPTION_ESTIMATE];
    const lowest = corner - GRID_DEPTH * this.margin;
    let squares = 0;
    for (let hypothesis = groups.firstHypothesis[group]; hypothesis < groups.endHypothesis[group]; hypothesis++) {
      const ofRow = ofEdge + hypotheses.priorityInGroup[hypothesis];
      let option = firstOption;
      for (; option < endOption; option += optionCells) {
        const expected = ofRow + floats[option + OPTION_ESTIMATE];
        if (expected < beam.cutoff || expected < lowest) break;
        squares++;
        if (extender.reaches(edge, hypothesis, option, beam.cutoff, this.slack))
          beam.add(extender.keepCandidate(edge, hypothesis));
      }
      if (option === firstOption) break;
    }
    return squares;
  }
}
