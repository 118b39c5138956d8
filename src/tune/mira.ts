import { setImmediate as nextTurn } from 'node:timers/promises';
import { Random } from '../../models/random.js';
import { type IoOptions, reporterOf } from '../io/reporter.js';
import { type Metric, merit, objectiveOf } from '../metrics/metric.js';
import type { CandidatePool, SentenceRows } from './pool.js';

export interface MiraOptions extends IoOptions {
  pool: CandidatePool;
  /** The metric whose statistics the pool holds. */
  metric: Metric;
  weights: readonly number[];
  /** The mean number of words in a reference. */
  sentenceLength: number;
  seed?: number;
}

export interface MiraResult {
  weights: number[];
  /** The metric's score on the pool. */
  score: number;
}

/** C: the most that one sentence can move the weights, as a multiple of its feature difference. */
const LARGEST_STEP = 0.01;
/** The background amounts to 100 sentences. With kbmira's 1,000 it lags, and the output's length swings widely. */
const DECAY = 0.99;
const MOST_EPOCHS = 60;
/** Learning ends after this many epochs without a better score, which together must cover this many sentences. */
const PATIENCE = { epochs: 5, sentences: 10_000 };
/** What a change of scale may cost, on the metric's scale of 100. */
const SCALING_LOSS = 0.01;

/** Online learning from pairs of candidates: a good one that the model likes (hope), and a bad one (fear). */
class MiraLearner {
  private readonly weights: Float64Array;
  private readonly start: readonly number[];
  /** The weights less the start, summed over all steps: exactly 0 for a weight that never moves. */
  private readonly changeSums: Float64Array;
  private steps: number = 0;
  private readonly objective: Pick<Metric, 'score'>;
  /** Statistics of recent sentences. A candidate's gain is the score of these with its own added. */
  private readonly background: Float64Array;
  private readonly sums: Float64Array;
  /** Turns a score into a number of words, so that gains do not depend on the size of the background. */
  private readonly gainScale: number;

  constructor(
    private readonly sentences: readonly SentenceRows[],
    { metric, weights, sentenceLength }: MiraOptions,
  ) {
    this.weights = Float64Array.from(weights);
    this.start = weights;
    this.changeSums = new Float64Array(weights.length);
    this.objective = objectiveOf(metric);
    this.sums = new Float64Array(metric.size);
    this.background = this.statisticsAt(this.weights).map((sum) => sum / sentences.length / (1 - DECAY));
    this.gainScale = sentenceLength / (1 - DECAY) / 100;
  }

  /** The summed statistics of the best candidates. The result is overwritten by the next call. */
  statisticsAt(weights: Float64Array): Float64Array {
    const sums = this.sums.fill(0);
    for (const rows of this.sentences) {
      let top = 0;
      let topScore = -Infinity;
      for (let row = 0; row < rows.count; row++) {
        const score = rows.modelScore(row, weights);
        if (score > topScore) {
          top = row;
          topScore = score;
        }
      }
      rows.addStatistics(top, sums, sums);
    }
    return sums;
  }

  learnFrom(rows: SentenceRows): void {
    const { weights, start, changeSums, background, sums, objective, gainScale } = this;
    let hope = 0;
    let fear = 0;
    let hopeValue = -Infinity;
    let fearValue = -Infinity;
    let hopeGain = 0;
    let fearGain = 0;
    for (let row = 0; row < rows.count; row++) {
      const score = rows.modelScore(row, weights);
      const gain = gainScale * objective.score(rows.addStatistics(row, background, sums));
      if (score + gain > hopeValue) {
        hope = row;
        hopeValue = score + gain;
        hopeGain = gain;
      }
      if (score - gain > fearValue) {
        fear = row;
        fearValue = score - gain;
        fearGain = gain;
      }
    }
    const loss = hopeGain - fearGain - (rows.modelScore(hope, weights) - rows.modelScore(fear, weights));
    if (hopeGain > fearGain && loss > 0) this.update(rows, hope, fear, loss);
    for (let at = 0; at < background.length; at++) background[at] *= DECAY;
    rows.addStatistics(hope, background, background);
    for (let at = 0; at < weights.length; at++) changeSums[at] += weights[at] - start[at];
    this.steps++;
  }

  /** The mean of the weights after each sentence so far. */
  averageWeights(): number[] {
    return this.start.map((weight, at) => weight + this.changeSums[at] / this.steps);
  }

  private update(rows: SentenceRows, hope: number, fear: number, loss: number): void {
    const { weights } = this;
    let squares = 0;
    for (let at = 0; at < weights.length; at++) squares += (rows.feature(hope, at) - rows.feature(fear, at)) ** 2;
    if (squares === 0) return;
    const step = Math.min(LARGEST_STEP, loss / squares);
    for (let at = 0; at < weights.length; at++) weights[at] += step * (rows.feature(hope, at) - rows.feature(fear, at));
  }
}

/** Brings the weights to an L1 norm of 1, as MERT does. A feature that never varies within a sentence keeps its weight. */
function normalized(sentences: readonly SentenceRows[], weights: readonly number[]): number[] {
  const varies = weights.map((_, feature) => sentences.some((rows) => rows.varies(feature)));
  const norm = weights.reduce((sum, weight, feature) => sum + (varies[feature] ? Math.abs(weight) : 0), 0) || 1;
  return weights.map((weight, feature) => (varies[feature] ? weight / norm : weight));
}

/** Batch k-best MIRA (Cherry and Foster 2012): of the averaged weights after each epoch, those that score best. */
export async function optimizeWithMira(options: MiraOptions): Promise<MiraResult> {
  const { pool, metric, seed = 1 } = options;
  const sentences = pool.rows();
  const learner = new MiraLearner(sentences, options);
  const scored = (weights: number[]): MiraResult => ({
    weights,
    score: metric.score(learner.statisticsAt(Float64Array.from(weights))),
  });
  const random = new Random(seed);
  const patience = Math.max(PATIENCE.epochs, PATIENCE.sentences / sentences.length);
  const progress = reporterOf(options).progress('Optimising weights', MOST_EPOCHS);
  const runEpoch = (): MiraResult => {
    random.shuffle(sentences);
    for (const rows of sentences) learner.learnFrom(rows);
    return scored(learner.averageWeights());
  };
  let best = runEpoch();
  for (let epoch = 1, idle = 0; epoch < MOST_EPOCHS && idle < patience; epoch++) {
    progress.update(epoch);
    await nextTurn();
    const result = runEpoch();
    idle = merit(metric, result.score - best.score) > 0 ? 0 : idle + 1;
    if (idle === 0) best = result;
  }
  progress.finish();
  // Against a weight that is not tuned, the scale itself has been learnt.
  const rescaled = scored(normalized(sentences, best.weights));
  return merit(metric, best.score - rescaled.score) > SCALING_LOSS ? best : rescaled;
}
