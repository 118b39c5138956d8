import { FIRST_ROOM, withRoom } from '../../models/arrays.js';
import type { LatticeShape } from '../lattice/shape.js';
import type { Step } from '../search/step.js';
import type { JumpScores } from './jump-scores.js';

/** Jumps are looked for within this many words. */
const WINDOW = 8;

/** What a model of the next word is likely to charge for the jumps that a coverage makes unavoidable, beyond the usual steps. */
export class JumpLookahead {
  /** By node: the best jump to one of its words from further left than its neighbour, and from the right. */
  private fromLeft: Float32Array = new Float32Array(FIRST_ROOM);
  private fromRight: Float32Array = new Float32Array(FIRST_ROOM);

  constructor(
    private readonly scores: JumpScores,
    private readonly shape: LatticeShape,
  ) {}

  load(): void {
    const { shape, scores } = this;
    this.fromLeft = withRoom(this.fromLeft, shape.end + 1).fill(-Infinity, 0, shape.end);
    this.fromRight = withRoom(this.fromRight, shape.end + 1).fill(-Infinity, 0, shape.end);
    const { fromLeft, fromRight } = this;
    const left: number[] = [];
    const right: number[] = [];
    for (let to = 0; to < scores.length; to++) {
      left.push(this.bestJumpTo(to, Math.max(-1, to - WINDOW), to - 2));
      right.push(this.bestJumpTo(to, to + 1, Math.min(scores.length - 1, to + WINDOW)));
    }
    for (const arc of shape.arcs) {
      const { from } = arc;
      const position = shape.positionOf(arc);
      fromLeft[from] = Math.max(fromLeft[from], left[position]);
      fromRight[from] = Math.max(fromRight[from], right[position]);
    }
  }

  /** For the coverage after the step: the jump to the first gap, and that to the words after all that is covered. */
  estimateAfter({ end, completes, nextFirstGap, nextLastGapStart, nextLastGapEnd }: Step): number {
    if (completes) return 0;
    const pastCovered =
      nextLastGapStart !== nextFirstGap && nextLastGapEnd === this.shape.end ? this.fromLeft[nextLastGapStart] : 0;
    if (nextFirstGap === end) return pastCovered;
    return pastCovered + (nextFirstGap < end ? this.fromRight : this.fromLeft)[nextFirstGap];
  }

  /** Relative to the step from the word before; 0 where no word is in the range. */
  private bestJumpTo(to: number, first: number, last: number): number {
    if (first > last) return 0;
    let best = -Infinity;
    for (let from = first; from <= last; from++) best = Math.max(best, this.scores.get(from, to));
    return best - this.scores.get(to - 1, to);
  }
}
