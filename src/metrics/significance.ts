import { wholeNumber } from '../../models/checks.js';
import { UsageError } from '../../models/errors.js';
import { Random } from '../../models/random.js';
import type { Metric } from './metric.js';

/** The statistics of one output: a row for each segment, as `segmentStatistics` gives them. */
export type OutputStatistics = readonly ArrayLike<number>[];
/** One output for each tuning run of a system. The system's score is the mean of theirs. */
export type SystemStatistics = readonly OutputStatistics[];
/** The middle 95% of the resampled values. */
export type Interval = [low: number, high: number];

export interface ResamplingOptions {
  /** Resampled test sets (default: 1,000), or shuffles (default: 10,000). */
  samples?: number;
  seed?: number;
}

export interface Estimate {
  score: number;
  interval: Interval;
}

export interface BootstrapResult {
  baseline: Estimate;
  system: Estimate;
  /** The system's score less the baseline's: negative for a gain in a metric with `lowerIsBetter`. */
  difference: Estimate;
  /** Two-sided. */
  p: number;
}

type Scoring = Pick<Metric, 'size' | 'score'>;

/** Differences this close are equal: sums of fractions depend on their order. */
const ROUNDING = 1e-9;
const MOST_SAMPLES = 10_000_000;

/** The outputs of a baseline and a system side by side, with one running sum of statistics for each output. */
class Outputs {
  readonly segments: number;
  readonly count: number;
  /** By segment, then output (the baseline's first), then statistic. */
  readonly cells: Float64Array;
  /** By output, then statistic. */
  readonly sums: Float64Array;
  private readonly baselineCount: number;
  private readonly sumsOf: Float64Array[];

  constructor(
    private readonly metric: Scoring,
    baseline: SystemStatistics,
    system: SystemStatistics,
  ) {
    const { size } = metric;
    const outputs = [...baseline, ...system];
    if (!baseline[0]?.length || !system[0]?.length) {
      throw new UsageError('each system needs at least one output, of at least one segment');
    }
    this.segments = baseline[0].length;
    this.count = outputs.length;
    this.baselineCount = baseline.length;
    this.sums = new Float64Array(this.count * size);
    this.sumsOf = outputs.map((_, output) => this.sums.subarray(output * size, (output + 1) * size));
    this.cells = new Float64Array(this.segments * this.sums.length);
    for (const [output, rows] of outputs.entries()) {
      if (rows.length !== this.segments) {
        throw new UsageError(`outputs of ${this.segments} and ${rows.length} segments cannot be compared`);
      }
      for (const [segment, row] of rows.entries()) {
        if (row.length !== size) throw new UsageError(`a segment has ${row.length} statistics, but the metric ${size}`);
        this.cells.set(row, (segment * this.count + output) * size);
      }
    }
  }

  /** The two scores on a test set of the segments that `pick` names, one for each place. */
  scoresOn(pick: (place: number) => number): [baseline: number, system: number] {
    const { sums, cells } = this;
    sums.fill(0);
    for (let place = 0; place < this.segments; place++) {
      const first = pick(place) * sums.length;
      for (let at = 0; at < sums.length; at++) sums[at] += cells[first + at];
    }
    return this.scores();
  }

  /** The two scores when each segment's translations are dealt to the outputs at random. */
  shuffledScores(random: Random): [baseline: number, system: number] {
    const { sums, cells, count } = this;
    const { size } = this.metric;
    const hand = Int32Array.from({ length: count }, (_, output) => output);
    sums.fill(0);
    for (let segment = 0; segment < this.segments; segment++) {
      for (let output = count - 1; output >= 0; output--) {
        const drawn = output === 0 ? 0 : random.below(output + 1);
        const first = (segment * count + hand[drawn]) * size;
        const last = hand[output];
        hand[output] = hand[drawn];
        hand[drawn] = last;
        for (let at = 0; at < size; at++) sums[output * size + at] += cells[first + at];
      }
    }
    return this.scores();
  }

  private scores(): [baseline: number, system: number] {
    const scores = this.sumsOf.map((sums) => this.metric.score(sums));
    return [mean(scores.slice(0, this.baselineCount)), mean(scores.slice(this.baselineCount))];
  }
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function estimate(score: number, resampled: Float64Array): Estimate {
  const sorted = resampled.toSorted();
  const tail = Math.floor(sorted.length / 40);
  return { score, interval: [sorted[tail], sorted[sorted.length - 1 - tail]] };
}

export function checkResampling({ samples = 1, seed = 1 }: ResamplingOptions, unit: string = 'samples'): void {
  wholeNumber(`the number of ${unit}`, samples, 1, MOST_SAMPLES);
  wholeNumber('the seed', seed, 0);
}

/**
 * Paired bootstrap resampling (Koehn 2004). All outputs are scored on the same resampled test sets, which depend on
 * the seed alone, so a system has the same interval in every comparison.
 */
export function pairedBootstrap(
  metric: Scoring,
  baseline: SystemStatistics,
  system: SystemStatistics,
  options: ResamplingOptions = {},
): BootstrapResult {
  checkResampling(options);
  const { samples = 1000, seed = 1 } = options;
  const outputs = new Outputs(metric, baseline, system);
  const [baselineScore, systemScore] = outputs.scoresOn((place) => place);
  const random = new Random(seed);
  const draw = (): number => random.below(outputs.segments);
  const baselines = new Float64Array(samples);
  const systems = new Float64Array(samples);
  for (let sample = 0; sample < samples; sample++) [baselines[sample], systems[sample]] = outputs.scoresOn(draw);
  const differences = systems.map((score, sample) => score - baselines[sample]);
  const observed = systemScore - baselineScore;
  // Moved to a centre of 0, the differences are those that two equally good systems would show.
  const extreme = differences.filter((value) => Math.abs(value - observed) >= Math.abs(observed) - ROUNDING).length;
  return {
    baseline: estimate(baselineScore, baselines),
    system: estimate(systemScore, systems),
    difference: estimate(observed, differences),
    p: (extreme + 1) / (samples + 1),
  };
}

/**
 * The two-sided p-value of approximate randomisation (Riezler and Maxwell 2005). With several runs it is stratified
 * (Clark et al. 2011): translations change places among all runs of both systems, but only within their segment.
 */
export function approximateRandomization(
  metric: Scoring,
  baseline: SystemStatistics,
  system: SystemStatistics,
  options: ResamplingOptions = {},
): number {
  checkResampling(options);
  const { samples = 10_000, seed = 1 } = options;
  const outputs = new Outputs(metric, baseline, system);
  const gap = ([one, other]: [number, number]): number => Math.abs(one - other);
  const observed = gap(outputs.scoresOn((place) => place));
  const random = new Random(seed, 1);
  let extreme = 0;
  for (let sample = 0; sample < samples; sample++) {
    if (gap(outputs.shuffledScores(random)) >= observed - ROUNDING) extreme++;
  }
  return (extreme + 1) / (samples + 1);
}
