import { FIRST_ROOM, withRoom } from '../../models/arrays.js';
import type { LatticeShape } from '../lattice/shape.js';
import type { Spans } from '../options/spans.js';

/**
 * The future cost of a stretch of the input: the best estimated score of translating it, whatever the order and the
 * context. Like every score it is better when higher. It is -Infinity where no path joins the two nodes.
 */
export class FutureCosts {
  private toEnd: Float64Array = new Float64Array(FIRST_ROOM);
  private withinHorizon: Float64Array = new Float64Array(FIRST_ROOM);

  constructor(
    private readonly shape: LatticeShape,
    private readonly spans: Spans,
  ) {}

  compute(): void {
    const { shape, spans } = this;
    const { row, horizon } = shape;
    this.toEnd = withRoom(this.toEnd, shape.end + 1).fill(-Infinity, 0, shape.end);
    this.withinHorizon = withRoom(this.withinHorizon, shape.bandCells).fill(-Infinity, 0, shape.bandCells);
    const { toEnd, withinHorizon } = this;
    toEnd[shape.end] = 0;
    for (let node = shape.end; node >= 0; node--) {
      const rowAt = row[node];
      withinHorizon[rowAt + node] = 0;
      for (let span = spans.firstAt[node]; span < spans.firstAt[node + 1]; span++) {
        const end = spans.end[span];
        const estimate = spans.bestEstimate[span];
        toEnd[node] = Math.max(toEnd[node], estimate + toEnd[end]);
        for (let last = end; last <= horizon[node]; last++) {
          const score = estimate + withinHorizon[row[end] + last];
          if (score > withinHorizon[rowAt + last]) withinHorizon[rowAt + last] = score;
        }
      }
    }
  }

  /** `to` is the lattice's end, or lies from `from` up to its horizon. */
  between(from: number, to: number): number {
    return to === this.shape.end ? this.toEnd[from] : this.withinHorizon[this.shape.row[from] + to];
  }
}
