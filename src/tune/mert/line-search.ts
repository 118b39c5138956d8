import { withRoom } from '../../../models/arrays.js';
import type { Metric } from '../../metrics/metric.js';
import type { PoolColumns } from '../pool.js';
import { Envelope, type SlopeOrder } from './envelope.js';
import { FloatSorter } from './float-sorter.js';
import type { Ranking } from './ranking.js';

/** Narrower intervals are artefacts of rounding. */
const NARROWEST_INTERVAL = 1e-9;
/** How far to go into an interval that has no end. */
const OPEN_END_STEP = 0.01;

export interface Step {
  size: number;
  /** The metric's score after the step. */
  score: number;
}

function pointWithin(left: number, right: number): number {
  if (left < 0 && right > 0) return 0;
  if (left === -Infinity) return right - OPEN_END_STEP * Math.max(1, -right);
  return right === Infinity ? left + OPEN_END_STEP * Math.max(1, left) : (left + right) / 2;
}

/** Och's (2003) exact line search: the metric is constant between the steps at which some sentence's winner changes. */
export class LineSearch {
  private readonly envelope: Envelope;
  private readonly sorter: FloatSorter = new FloatSorter();
  private readonly sums: Float64Array;
  // One entry for each breakpoint: its step, and a row of what it adds to the statistics.
  private steps: Float32Array = new Float32Array(1024);
  private changes: Float64Array = new Float64Array(1024);
  private breakpoints: number = 0;

  constructor(
    private readonly pool: PoolColumns,
    private readonly metric: Pick<Metric, 'score'>,
  ) {
    this.envelope = new Envelope(pool.mostCandidates);
    this.sums = new Float64Array(pool.shape.statistics);
  }

  /** The best step along a direction in which each candidate's score grows by its slope; of equals, the shortest. */
  bestStep({ scores, tops }: Ranking, slopes: Float32Array, order?: SlopeOrder): Step {
    const { envelope } = this;
    const { starts } = this.pool;
    this.sums.fill(0);
    this.breakpoints = 0;
    for (let sentence = 0; sentence < tops.length; sentence++) {
      const start = starts[sentence];
      const end = starts[sentence + 1];
      if (start === end) continue;
      this.addBreakpoints(
        order
          ? envelope.fromSorted(scores, slopes, order, start, end, tops[sentence])
          : envelope.fromUnsorted(scores, slopes, start, end),
      );
    }
    return this.sweep();
  }

  private addBreakpoints(winnerCount: number): void {
    const { sums } = this;
    const { statistics } = this.pool;
    const { winners, from } = this.envelope;
    const width = sums.length;
    this.steps = withRoom(this.steps, this.breakpoints + winnerCount);
    this.changes = withRoom(this.changes, (this.breakpoints + winnerCount) * width);
    const { steps, changes } = this;
    for (let at = 0; at < width; at++) sums[at] += statistics[winners[0] * width + at];
    for (let index = 1; index < winnerCount; index++) {
      const before = winners[index - 1] * width;
      const after = winners[index] * width;
      const row = this.breakpoints * width;
      let changed = 0;
      for (let at = 0; at < width; at++) {
        const change = statistics[after + at] - statistics[before + at];
        changes[row + at] = change;
        changed += Math.abs(change);
      }
      if (changed > 0) steps[this.breakpoints++] = from[index];
    }
  }

  private sweep(): Step {
    const { sums, steps, changes, breakpoints, metric } = this;
    const width = sums.length;
    const order = this.sorter.sort(steps.subarray(0, breakpoints));
    const best: Step = { size: 0, score: -Infinity };
    let left = -Infinity;
    for (let index = 0; index <= breakpoints; index++) {
      const right = index < breakpoints ? steps[order[index]] : Infinity;
      const score = right - left > NARROWEST_INTERVAL ? metric.score(sums) : Number.NaN;
      if (score >= best.score) {
        const size = pointWithin(left, right);
        if (score > best.score || Math.abs(size) < Math.abs(best.size)) best.size = size;
        best.score = score;
      }
      if (index === breakpoints) break;
      for (let at = 0, row = order[index] * width; at < width; at++) sums[at] += changes[row + at];
      left = right;
    }
    return best;
  }
}
