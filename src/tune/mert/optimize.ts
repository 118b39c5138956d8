import { setImmediate as nextTurn } from 'node:timers/promises';
import { DataError, UsageError } from '../../../models/errors.js';
import { Random } from '../../../models/random.js';
import { type IoOptions, reporterOf } from '../../io/reporter.js';
import { startThreads, threadCount } from '../../io/threads.js';
import { type Metric, merit } from '../../metrics/metric.js';
import type { CandidatePool } from '../pool.js';
import { type Climb, Climber, type Point } from './climber.js';
import { randomStart, type SearchSpace, searchSpace } from './search-space.js';
import type { WorkerData } from './worker.js';

export interface MertOptions extends IoOptions {
  pool: CandidatePool;
  /** The metric whose statistics the pool holds. */
  metric: Metric;
  /** The first start point, and the centre of the random ones. */
  weights: ArrayLike<number>;
  /** Indices of weights that must not move. */
  fixed?: readonly number[];
  /** Random start points besides `weights`. By default 20, falling to 5 as a pool grows from 0.5 to 2 million. */
  restarts?: number;
  /** Random directions in each pass of the leading climbs; by default as many as there are free weights. */
  randomDirections?: number;
  seed?: number;
  threads?: number;
}

export interface MertResult {
  weights: number[];
  /** The metric's score on the pool, under the new weights and under the given ones. */
  score: number;
  startScore: number;
  /** Indices of the features that never vary within a sentence, and so kept their weight. */
  constant: number[];
}

/** Climbs race: each round continues the best share of the start points. */
const ROUNDS: readonly { share: number; passes: number; random: boolean }[] = [
  { share: 1, passes: 2, random: false },
  { share: 0.4, passes: 4, random: false },
  { share: 0.19, passes: 12, random: true },
];
/** Random start points take these distances from the given weights in turn. */
const START_RADII: readonly number[] = [0.5, 1, 2, 4];
/** A smaller pool is done before threads have started. */
const LEAST_CANDIDATES_FOR_THREADS = 10_000;
/** Scores below this print as 0.00. */
const LEAST_SCORE = 0.005;

interface Crew {
  sortAxis(axis: number): Promise<void>;
  climb(task: Climb): Promise<Point>;
  close(): Promise<void>;
}

/** Works in this thread, and lets signals and progress through between tasks. */
function localCrew(climber: Climber): Crew {
  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = <T>(work: () => T): Promise<T> => {
    const result = queue.then(() => nextTurn()).then(work);
    queue = result;
    return result;
  };
  return {
    sortAxis: (axis: number): Promise<void> => inTurn(() => climber.sortAxis(axis)),
    climb: (task: Climb): Promise<Point> => inTurn(() => climber.climb(task)),
    close: async (): Promise<void> => {},
  };
}

async function threadCrew(shared: WorkerData, threads: number): Promise<Crew> {
  const pool = await startThreads(new URL('./worker.js', import.meta.url), threads, shared);
  return {
    sortAxis: (axis: number): Promise<void> => pool.run('sortAxis', axis),
    climb: (task: Climb): Promise<Point> => pool.run('climb', task),
    close: pool.close,
  };
}

function checkOptions({ pool, metric, weights, fixed = [], restarts, randomDirections, seed }: MertOptions): void {
  const { features, statistics } = pool.shape;
  if (weights.length !== features) throw new UsageError(`${weights.length} weights for ${features} features`);
  if (!Array.from(weights).every(Number.isFinite)) throw new UsageError('all weights must be finite numbers');
  if (metric.size !== statistics) throw new UsageError(`the pool does not hold the statistics of ${metric.label}`);
  for (const index of fixed) {
    if (weights[index] === undefined) throw new UsageError(`there is no weight ${index} to fix among ${features}`);
  }
  for (const [name, value] of Object.entries({ restarts, 'random-directions': randomDirections, seed })) {
    if (value === undefined || (Number.isSafeInteger(value) && value >= 0)) continue;
    throw new UsageError(`--${name} takes a whole number from 0, not ${value}`);
  }
  if (pool.size === 0) throw new DataError('there are no candidates to tune on; give at least one sentence');
}

/** The work grows with candidates times restarts, and a pool is largest when tuning has nearly converged. */
function defaultRestarts(pool: CandidatePool): number {
  return Math.max(5, Math.min(20, Math.round(1e7 / pool.size)));
}

async function race(crew: Crew, space: SearchSpace, weights: number[], options: MertOptions): Promise<Point> {
  const { restarts = defaultRestarts(options.pool), randomDirections = space.axes.length, seed = 1 } = options;
  const random = new Random(seed);
  let points: Point[] = [{ weights, score: 0 }];
  for (let restart = 0; restart < restarts; restart++) {
    points.push({ weights: randomStart(space, weights, START_RADII[restart % START_RADII.length], random), score: 0 });
  }
  const rounds = ROUNDS.map((round) => ({ ...round, climbs: Math.ceil(round.share * points.length) }));
  const allPasses = rounds.reduce((sum, { climbs, passes }) => sum + climbs * passes, 0);
  const progress = reporterOf(options).progress('Optimising weights', allPasses);
  let passesDone = 0;
  let stream = 0;
  try {
    await Promise.all(space.axes.map((_, axis) => crew.sortAxis(axis)));
    for (const { climbs, passes, random } of rounds) {
      const task = { passes, randomDirections: random ? randomDirections : 0, seed };
      points = await Promise.all(
        points.slice(0, climbs).map(async (point) => {
          const end = await crew.climb({ ...task, start: point.weights, stream: ++stream });
          passesDone += passes;
          progress.update(passesDone);
          return end;
        }),
      );
      points.sort((a, b) => b.score - a.score);
    }
    return points[0];
  } finally {
    progress.finish();
    await crew.close();
  }
}

/**
 * Minimum error rate training (Och 2003) on a pool: the weights under which its best candidates score best. The
 * free weights come back with an L1 norm of 1, unless a fixed weight that affects the ranking sets their scale.
 */
export async function optimizeWeights(options: MertOptions): Promise<MertResult> {
  checkOptions(options);
  const { pool, metric, fixed = [] } = options;
  const threads = Math.min(threadCount(options.threads), (options.restarts ?? defaultRestarts(pool)) + 1);
  const start = Array.from(options.weights);
  const space = searchSpace(pool.pack(), start, fixed);
  const climber = new Climber(space, metric);
  const crew =
    threads > 1 && metric.settings && pool.size >= LEAST_CANDIDATES_FOR_THREADS
      ? await threadCrew({ space, metric: metric.settings }, threads)
      : localCrew(climber);
  const { weights } = await race(crew, space, start, options);
  const score = merit(metric, climber.scoreAt(weights));
  if (!metric.lowerIsBetter && score < LEAST_SCORE) {
    throw new DataError(
      `${metric.label} is 0 whatever the weights; check that the references belong to these sentences, ` +
        "and are tokenised and cased like the system's output (BLEU also needs sentences of four words or more)",
    );
  }
  return { weights, score, startScore: merit(metric, climber.scoreAt(start)), constant: space.constant };
}
