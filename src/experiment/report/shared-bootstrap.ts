import { Random } from '../../../models/random.js';
import type { Metric } from '../../metrics/metric.js';
import type { Interval, SystemStatistics } from '../../metrics/significance.js';

/** Statistics are summed four at a time, in registers. */
const LANES = 4;
const ROUNDING = 1e-9;

/** A test set as the segments drawn into it, and how often each was. */
interface Sample {
  segments: Int32Array;
  counts: Uint8Array;
}

/** A system's score on the real test set, and on each resampled one. */
export interface ResampledScores {
  observed: number;
  resampled: Float64Array;
}

function sampleOf(counts: Uint8Array): Sample {
  const segments = new Int32Array(counts.length);
  let size = 0;
  for (let segment = 0; segment < counts.length; segment++) if (counts[segment] > 0) segments[size++] = segment;
  return { segments: segments.slice(0, size), counts: counts.filter(Boolean) };
}

function sumRows(table: Float64Array, { segments, counts }: Sample, sums: Float64Array): void {
  const width = sums.length;
  for (let column = 0; column < width; column += LANES) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let drawn = 0; drawn < segments.length; drawn++) {
      const at = segments[drawn] * width + column;
      const count = counts[drawn];
      first += count * table[at];
      second += count * table[at + 1];
      third += count * table[at + 2];
      fourth += count * table[at + 3];
    }
    sums[column] = first;
    sums[column + 1] = second;
    sums[column + 2] = third;
    sums[column + 3] = fourth;
  }
}

/**
 * `pairedBootstrap` for many systems, with the same results. The test sets are drawn once and kept, so each system is
 * resampled once, however many others it meets.
 */
export class SharedBootstrap {
  private readonly samples: Sample[];

  /** Whether the test sets take under 100 MB. */
  static fits(segments: number, samples: number): boolean {
    return (segments + 100) * samples <= 30_000_000;
  }

  constructor(
    private readonly segments: number,
    samples: number,
    seed: number,
  ) {
    const random = new Random(seed);
    this.samples = Array.from({ length: samples }, () => {
      const counts = new Uint8Array(segments);
      for (let place = 0; place < segments; place++) counts[random.below(segments)]++;
      return sampleOf(counts);
    });
  }

  scores(metric: Metric, runs: SystemStatistics): ResampledScores {
    const sums = new Float64Array(LANES * Math.ceil((runs.length * metric.size) / LANES));
    // By segment, then run, then statistic.
    const table = new Float64Array(this.segments * sums.length);
    const sumsOfRuns = runs.map((rows, run) => {
      for (const [segment, row] of rows.entries()) table.set(row, segment * sums.length + run * metric.size);
      return sums.subarray(run * metric.size, (run + 1) * metric.size);
    });
    const scoreOn = (sample: Sample): number => {
      sumRows(table, sample, sums);
      return sumsOfRuns.reduce((total, own) => total + metric.score(own), 0) / runs.length;
    };
    const whole = sampleOf(new Uint8Array(this.segments).fill(1));
    return { observed: scoreOn(whole), resampled: Float64Array.from(this.samples, scoreOn) };
  }
}

/** The two-sided p-value of the difference, and its middle 95%. */
export function compareResampled(
  baseline: ResampledScores,
  system: ResampledScores,
): { p: number; interval: Interval } {
  const observed = system.observed - baseline.observed;
  const differences = system.resampled.map((score, sample) => score - baseline.resampled[sample]).sort();
  const extreme = differences.filter((value) => Math.abs(value - observed) >= Math.abs(observed) - ROUNDING);
  const { length } = differences;
  const tail = Math.floor(length / 40);
  return { p: (extreme.length + 1) / (length + 1), interval: [differences[tail], differences[length - 1 - tail]] };
}
