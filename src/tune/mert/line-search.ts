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
const GATHER_BLOCK = 128;
/** Only the first winner of a sentence may start at minus infinity, also after rounding to 32 bits. */
const LOWEST_STEP = -1e38;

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
  // The envelopes of all sentences, end to end: each winner, the step from which it wins, and a row of its statistics.
  private winners: Int32Array = new Int32Array(0);
  private from: Float32Array = new Float32Array(0);
  private statistics: Float32Array = new Float32Array(0);
  private count: number = 0;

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
    this.count = 0;
    for (let sentence = 0; sentence < tops.length; sentence++) {
      const start = starts[sentence];
      const end = starts[sentence + 1];
      if (start === end) continue;
      this.addEnvelope(
        order
          ? envelope.fromSorted(scores, slopes, order, start, end, tops[sentence])
          : envelope.fromUnsorted(scores, slopes, start, end),
      );
    }
    this.gatherStatistics();
    return this.sweep();
  }

  private addEnvelope(size: number): void {
    const { envelope, count } = this;
    if (count + size > this.winners.length) {
      this.winners = withRoom(this.winners, count + size);
      this.from = withRoom(this.from, count + size);
    }
    for (let at = 0; at < size; at++) {
      this.winners[count + at] = envelope.winners[at];
      this.from[count + at] = at === 0 ? -Infinity : Math.max(LOWEST_STEP, envelope.from[at]);
    }
    this.count += size;
  }

  /** Copies column by column within a block: in so short a loop the processor waits for many cache misses at once. */
  private gatherStatistics(): void {
    const { winners, count } = this;
    const width = this.sums.length;
    this.statistics = withRoom(this.statistics, count * width);
    const { statistics } = this;
    const all = this.pool.statistics;
    for (let block = 0; block < count; block += GATHER_BLOCK) {
      const end = Math.min(count, block + GATHER_BLOCK);
      for (let at = 0; at < width; at++) {
        for (let index = block; index < end; index++) statistics[index * width + at] = all[winners[index] * width + at];
      }
    }
  }

  private sweep(): Step {
    const { sums, from, statistics, count, metric } = this;
    const width = sums.length;
    const order = this.sorter.sort(from.subarray(0, count));
    let index = 0;
    sums.fill(0);
    for (; index < count && from[order[index]] === -Infinity; index++) {
      for (let at = 0; at < width; at++) sums[at] += statistics[order[index] * width + at];
    }
    const best: Step = { size: 0, score: -Infinity };
    for (let left = -Infinity; index <= count; index++) {
      const row = index < count ? order[index] * width : 0;
      if (index < count && this.repeatsRow(row)) continue;
      const right = index < count ? from[order[index]] : Infinity;
      const score = right - left > NARROWEST_INTERVAL ? metric.score(sums) : Number.NaN;
      if (score >= best.score) {
        const size = pointWithin(left, right);
        if (score > best.score || Math.abs(size) < Math.abs(best.size)) best.size = size;
        best.score = score;
      }
      if (index === count) break;
      for (let at = 0; at < width; at++) sums[at] += statistics[row + at] - statistics[row - width + at];
      left = right;
    }
    return best;
  }

  /** A winner with the statistics of the one before it ends no interval. */
  private repeatsRow(row: number): boolean {
    const { statistics } = this;
    const width = this.sums.length;
    for (let at = row; at < row + width; at++) if (statistics[at] !== statistics[at - width]) return false;
    return true;
  }
}
