import { mixHash } from '../../models/hash.js';
import type { Reporter } from '../io/reporter.js';
import { type Metric, merit } from '../metrics/metric.js';
import type { Checkpoint, Iteration, TuningState } from './checkpoint.js';
import { optimizeWeights } from './mert/optimize.js';
import { optimizeWithMira } from './mira.js';
import { CandidatePool } from './pool.js';
import type { TuningSet } from './tuning-set.js';

export interface RunSettings {
  runs: number;
  iterations: number;
  nbest: number;
  restarts: number | undefined;
  randomDirections: number | undefined;
  seed: number;
  optimizer: 'mert' | 'mira';
  startsWell?: boolean;
}

/** A run ends once the pool promises less than this beyond what decoding has already reached. */
const LEAST_GAIN = 0.02;
const MIRA_LEAST_GAIN = 0.05;
const MIRA_PATIENCE = 2;
/** Weights learnt from the first, narrow pools often decode worse than the start. */
const MIRA_LEAST_ITERATIONS = 5;
/** From a good start, what counts is how an iteration scores against the best before it. */
const FROM_GOOD_START = { leastIterations: 3, settledWithin: 0.1, recoveringBelow: -0.5 } as const;

export function bestOf(metric: Metric, iterations: readonly Iteration[]): Iteration {
  return iterations.reduce((best, iteration) => (merit(metric, iteration.score - best.score) > 0 ? iteration : best));
}

/** MIRA does not maximise the pool's score, which so promises little. Its runs end when decoding stops gaining. */
function hasStalled(metric: Metric, history: readonly Iteration[]): boolean {
  if (history.length < MIRA_LEAST_ITERATIONS) return false;
  const earlier = bestOf(metric, history.slice(0, -MIRA_PATIENCE));
  return merit(metric, bestOf(metric, history).score - earlier.score) < MIRA_LEAST_GAIN;
}

/** A good start may stay the best for some iterations, while the pool still learns which weights fail. That is no stall. */
function hasSettled(metric: Metric, history: readonly Iteration[]): boolean {
  const { leastIterations, settledWithin, recoveringBelow } = FROM_GOOD_START;
  if (history.length < leastIterations) return false;
  const best = bestOf(metric, history.slice(0, -1));
  const gain = merit(metric, history[history.length - 1].score - best.score);
  if (best === history[0] && gain < recoveringBelow) return false;
  return Math.abs(gain) < settledWithin || hasStalled(metric, history);
}

/** Alternates decoding and optimising until each run has converged. Gives the iterations of each. */
export async function runTuning(
  set: TuningSet,
  start: number[],
  settings: RunSettings,
  context: { checkpoint: Checkpoint; reporter: Reporter; threads: number },
): Promise<Iteration[][]> {
  const { checkpoint, reporter, threads } = context;
  const { metric } = set;
  const emptyPool = (): CandidatePool =>
    new CandidatePool({ sentences: set.inputs.length, features: start.length, statistics: metric.size });
  const resumed = checkpoint.read();
  const state: TuningState = resumed ?? { runs: [[]], next: start, pool: emptyPool() };
  if (resumed) reporter.info(`Resuming after ${state.runs.flat().length} iterations`);
  while (state.runs.length <= settings.runs) {
    const { pool, next: weights } = state;
    const history = state.runs[state.runs.length - 1];
    const known = pool.size;
    const score = await set.translate(weights, settings.nbest, pool);
    history.push({ weights, score });
    const label = `${settings.runs > 1 ? `Run ${state.runs.length}, iteration` : 'Iteration'} ${history.length}`;
    reporter.info(`${label}: ${metric.label} ${score.toFixed(2)}, ${pool.size} candidates`);
    let converged = pool.size === known || history.length === settings.iterations;
    const best = bestOf(metric, history);
    const seed = mixHash(mixHash(settings.seed, state.runs.length), history.length) >>> 0;
    const task = { pool, metric, weights: best.weights, seed, reporter };
    if (settings.optimizer === 'mira') {
      converged ||= (settings.startsWell ? hasSettled : hasStalled)(metric, history);
      if (!converged) state.next = (await optimizeWithMira({ ...task, sentenceLength: set.sentenceLength })).weights;
    } else if (!converged) {
      const { restarts, randomDirections } = settings;
      const optimum = await optimizeWeights({ ...task, restarts, randomDirections, threads });
      state.next = optimum.weights;
      converged = merit(metric, optimum.score) < merit(metric, best.score) + LEAST_GAIN && history.length > 1;
    }
    if (converged) Object.assign(state, { runs: [...state.runs, []], next: start, pool: emptyPool() });
    await checkpoint.write(state);
  }
  return state.runs.slice(0, settings.runs);
}
