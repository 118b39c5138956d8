import { mixHash } from '../../models/hash.js';
import type { Reporter } from '../io/reporter.js';
import { merit } from '../metrics/metric.js';
import type { Checkpoint, Iteration, TuningState } from './checkpoint.js';
import { optimizeWeights } from './mert/optimize.js';
import { optimizeWithMira } from './mira.js';
import { CandidatePool } from './pool.js';
import { bestOf, hasPeaked, hasSettled, hasStalled } from './stopping.js';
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
  warmsUp?: boolean;
}

/** A run ends once the pool promises less than this beyond what decoding has already reached. */
const LEAST_GAIN = 0.02;
/** The least size of the sample, and the most iterations on it. */
const WARM_UP = { sentences: 200, iterations: 6 } as const;

/** Weights are averaged at one scale, an L1 norm of 1 (Cettolo et al. 2011). */
export function average(vectors: readonly number[][]): number[] {
  const norms = vectors.map((vector) => vector.reduce((sum, weight) => sum + Math.abs(weight), 0) || 1);
  return vectors[0].map(
    (_, slot) => vectors.reduce((sum, vector, run) => sum + vector[slot] / norms[run], 0) / vectors.length,
  );
}

/** Fills the pool from a sample of the sentences, so that it knows which weights fail. Gives the best that were tried. */
async function warmUp(
  set: TuningSet,
  stride: number,
  { next: start, pool, runs }: TuningState,
  { nbest, seed }: RunSettings,
  reporter: Reporter,
): Promise<number[]> {
  const { metric, sentenceLength } = set;
  const history: Iteration[] = [];
  for (let weights = start; ; ) {
    const score = await set.translate(weights, nbest, pool, stride);
    history.push({ weights, score });
    reporter.info(`Warm-up ${history.length}: ${metric.label} ${score.toFixed(2)} on one sentence in ${stride}`);
    const best = bestOf(metric, history).weights;
    if (history.length === WARM_UP.iterations || hasSettled(metric, history)) return best;
    const task = { pool, metric, weights: best, sentenceLength, reporter };
    ({ weights } = await optimizeWithMira({ ...task, seed: seedOf(seed, runs.length, -history.length) }));
  }
}

function seedOf(seed: number, run: number, iteration: number): number {
  return mixHash(mixHash(seed, run), iteration) >>> 0;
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
  const stride = settings.warmsUp ? Math.floor(set.inputs.length / WARM_UP.sentences) : 1;
  const warmsUp = stride > 1 && settings.optimizer === 'mira';
  const hasEnded = warmsUp ? hasPeaked : settings.startsWell ? hasSettled : hasStalled;
  const emptyPool = (): CandidatePool =>
    new CandidatePool({ sentences: set.inputs.length, features: start.length, statistics: metric.size });
  const resumed = checkpoint.read();
  const state: TuningState = resumed ?? { runs: [[]], next: start, pool: emptyPool() };
  if (resumed) reporter.info(`Resuming after ${state.runs.flat().length} iterations`);
  while (state.runs.length <= settings.runs) {
    const history = state.runs[state.runs.length - 1];
    if (warmsUp && history.length === 0) state.next = await warmUp(set, stride, state, settings, reporter);
    const { pool, next: weights } = state;
    const known = pool.size;
    const score = await set.translate(weights, settings.nbest, pool);
    history.push({ weights, score });
    const label = `${settings.runs > 1 ? `Run ${state.runs.length}, iteration` : 'Iteration'} ${history.length}`;
    reporter.info(`${label}: ${metric.label} ${score.toFixed(2)}, ${pool.size} candidates`);
    let converged = pool.size === known || history.length === settings.iterations;
    const best = bestOf(metric, history);
    const seed = seedOf(settings.seed, state.runs.length, history.length);
    const task = { pool, metric, weights: best.weights, seed, reporter };
    if (settings.optimizer === 'mira') {
      converged ||= hasEnded(metric, history);
      if (!converged) {
        const learnt = (await optimizeWithMira({ ...task, sentenceLength: set.sentenceLength })).weights;
        // After a warm-up most sentences have only narrow lists, on which a whole step overshoots.
        state.next = warmsUp ? average([best.weights, learnt]) : learnt;
      }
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
