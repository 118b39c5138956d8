import { withRoom } from '../../models/arrays.js';
import type { LatticeShape } from '../lattice/shape.js';
import type { Spans } from '../options/spans.js';

/** The best estimated score of translating from one node to another; -Infinity where no path joins them. */
export class FutureCosts {
  private toEnd: Float64Array = new Float64Array(256);
  private band: Float64Array = new Float64Array(4096);

  constructor(
    private readonly shape: LatticeShape,
    private readonly spans: Spans,
  ) {}

  compute(): void {
    const { shape, spans } = this;
    const { row, horizon } = shape;
    this.toEnd = withRoom(this.toEnd, shape.end + 1).fill(-Infinity, 0, shape.end);
    this.band = withRoom(this.band, shape.bandCells).fill(-Infinity, 0, shape.bandCells);
    const { toEnd, band } = this;
    toEnd[shape.end] = 0;
    for (let node = shape.end; node >= 0; node--) {
      const own = row[node];
      band[own + node] = 0;
      for (let span = spans.firstAt[node]; span < spans.firstAt[node + 1]; span++) {
        const end = spans.end[span];
        const best = spans.best[span];
        toEnd[node] = Math.max(toEnd[node], best + toEnd[end]);
        for (let last = end; last <= horizon[node]; last++) {
          const score = best + band[row[end] + last];
          if (score > band[own + last]) band[own + last] = score;
        }
      }
    }
  }

  /** `to` is the lattice's end, or lies from `from` up to its horizon. */
  between(from: number, to: number): number {
    return to === this.shape.end ? this.toEnd[from] : this.band[this.shape.row[from] + to];
  }
}
