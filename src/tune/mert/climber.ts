import { Random } from '../../../models/random.js';
import { type Metric, objectiveOf } from '../../metrics/metric.js';
import { PoolColumns } from '../pool.js';
import type { SlopeOrder } from './envelope.js';
import { FloatSorter } from './float-sorter.js';
import { LineSearch } from './line-search.js';
import { Ranking } from './ranking.js';
import { normalize, type SearchSpace, typicalEffect } from './search-space.js';

/** A pass that gains less than this, on the metric's scale of 100, ends a climb. */
const LEAST_GAIN = 1e-3;

export interface Point {
  weights: number[];
  /** Higher is better, whatever the metric. */
  score: number;
}

export interface Climb {
  start: readonly number[];
  /** The most passes over all axes. */
  passes: number;
  /** Random directions in each pass. */
  randomDirections: number;
  seed: number;
  stream: number;
}

type Direction = readonly (readonly [feature: number, amount: number])[];

/** Hill climbing by line searches. A climb depends on its task alone, so any thread gives the same result. */
export class Climber {
  private readonly pool: PoolColumns;
  private readonly objective: Pick<Metric, 'score'>;
  private readonly lineSearch: LineSearch;
  private readonly slopes: Float32Array;
  private ranking: Ranking;
  private trial: Ranking;
  private point: Point = { weights: [], score: 0 };

  constructor(
    private readonly space: SearchSpace,
    metric: Metric,
  ) {
    this.pool = new PoolColumns(space.pool);
    this.objective = objectiveOf(metric);
    this.lineSearch = new LineSearch(this.pool, this.objective);
    this.slopes = new Float32Array(this.pool.size);
    this.ranking = new Ranking(this.pool);
    this.trial = new Ranking(this.pool);
  }

  /** Fills the shared order of one axis. All axes must be sorted before the first climb. */
  sortAxis(axis: number): void {
    const { feature, order } = this.space.axes[axis];
    const { starts, features, shape } = this.pool;
    const sorter = new FloatSorter();
    for (let sentence = 0; sentence < shape.sentences; sentence++) {
      const start = starts[sentence];
      const end = starts[sentence + 1];
      const sorted = sorter.sort(features[feature].subarray(start, end));
      for (let at = start; at < end; at++) order[at] = sorted[at - start];
    }
  }

  scoreAt(weights: readonly number[]): number {
    return this.objective.score(this.ranking.setWeights(weights).statistics());
  }

  climb({ start, passes, randomDirections, seed, stream }: Climb): Point {
    const random = new Random(seed, stream);
    const weights = [...start];
    normalize(this.space, weights);
    this.point = { weights, score: this.scoreAt(weights) };
    const axes = [...this.space.axes];
    for (let pass = 0; pass < passes; pass++) {
      const before = this.point.score;
      random.shuffle(axes);
      for (const { feature, order } of axes) this.move([[feature, 1]], this.pool.features[feature], order);
      for (let tried = 0; tried < randomDirections && axes.length > 1; tried++) {
        const direction = this.randomDirection(random);
        this.move(direction, this.slopesAlong(direction));
      }
      if (this.point.score - before < LEAST_GAIN) break;
    }
    return this.point;
  }

  /** Takes the best step, if the metric is really higher there: rescaling against offsets, or rounding, may undo a gain. */
  private move(direction: Direction, slopes: Float32Array, order?: SlopeOrder): void {
    const step = this.lineSearch.bestStep(this.ranking, slopes, order);
    if (step.size === 0 || step.score <= this.point.score) return;
    const weights = [...this.point.weights];
    for (const [feature, amount] of direction) weights[feature] += step.size * amount;
    const scale = normalize(this.space, weights);
    const score = this.objective.score(this.trial.setStep(this.ranking, slopes, step.size, scale).statistics());
    if (score <= this.point.score) return;
    [this.ranking, this.trial] = [this.trial, this.ranking];
    this.point = { weights, score };
  }

  /** It moves three weights only, so that its slopes take one short pass over the pool. */
  private randomDirection(random: Random): Direction {
    const axes = [...this.space.axes];
    random.shuffle(axes);
    const effect = typicalEffect(this.space, this.point.weights);
    return axes.slice(0, 3).map(({ feature, spread }) => [feature, ((2 * random.next() - 1) * effect) / spread]);
  }

  private slopesAlong(direction: Direction): Float32Array {
    const { slopes, pool } = this;
    // With fewer than three free weights, the missing terms add 0.
    const [[first, a], [second, b] = [first, 0], [third, c] = [first, 0]] = direction;
    const [x, y, z] = [first, second, third].map((feature) => pool.features[feature]);
    for (let at = 0; at < slopes.length; at++) slopes[at] = a * x[at] + b * y[at] + c * z[at];
    return slopes;
  }
}
