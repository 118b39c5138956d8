import { sharedArray, withRoom } from '../../../models/arrays.js';
import type { Random } from '../../../models/random.js';
import { ABSENT, FeatureTable } from '../../../models/waw/feature-table.js';
import { jumpKind, type SentenceFeatures, type WawSentence } from '../../../models/waw/features.js';
import {
  BETWEEN_WEIGHTS,
  LEFT,
  LinearScorer,
  PASSED,
  POSITION_WIDTH,
  REACHED,
  type WawWeights,
} from '../../../models/waw/scorer.js';
import { forEachSample } from './samples.js';

export interface LearnerSettings {
  window: number;
  cutoff: number;
  l1: number;
  l2: number;
  /** The size of the corpus, which sets that of the feature counts. */
  tokens: number;
}

const RATE = 0.05;
const SMOOTHING = 1;
/** A smaller gradient is rounded at random to this or to 0, which keeps its mean and saves most updates. */
const SMALLEST_GRADIENT = 0.1;
/** A weight, its sum of gradients and the root of their sum of squares. */
const STATE = 3;
export const MAX_CUTOFF = 255;

/** Logistic regression with L1 and L2 penalties, by follow-the-regularised-leader (FTRL-Proximal). */
export class Learner {
  readonly weights: WawWeights = {
    positions: new FeatureTable(STATE * POSITION_WIDTH),
    pairs: new FeatureTable(STATE),
    between: new Float32Array(STATE * BETWEEN_WEIGHTS),
  };
  samples: number = 0;
  private readonly scorer: LinearScorer;
  /** Hashed counts of the features still under the cut-off. Absent once counting is over. */
  private counts: Uint8Array | undefined;
  private readonly betweenCounts: Uint8Array = new Uint8Array(BETWEEN_WEIGHTS);
  /** Gradients of the sentence's position rows. The `PASSED` columns hold differences from the position before. */
  private gradients: Float64Array = new Float64Array(0);
  private readonly visit: Parameters<typeof forEachSample>[3] = (from, to, follows, weight) =>
    this.learnPair(from + 1, to + 1, follows, weight);

  constructor(
    private readonly features: SentenceFeatures,
    private readonly settings: LearnerSettings,
    private readonly random: Random,
  ) {
    this.scorer = new LinearScorer(features, this.weights);
    this.counts = new Uint8Array(2 ** Math.min(28, Math.max(20, Math.ceil(Math.log2(settings.tokens * 12)))));
  }

  learn(sentence: WawSentence, order: Int32Array): void {
    this.scorer.setSentence(sentence);
    const cells = this.features.size * POSITION_WIDTH;
    this.gradients = withRoom(this.gradients, cells).fill(0, 0, cells);
    forEachSample(order, this.settings.window, this.random, this.visit);
    this.learnPositions();
  }

  /** Called after the first pass, so that no occurrence counts twice towards the cut-off. */
  stopCounting(): void {
    this.counts = undefined;
  }

  finish(): WawWeights {
    const between = sharedArray(Float32Array, BETWEEN_WEIGHTS);
    between.set(this.weights.between.subarray(0, BETWEEN_WEIGHTS));
    return { ...this.weights, between };
  }

  private learnPair(from: number, to: number, follows: boolean, weight: number): void {
    const { scorer } = this;
    this.samples++;
    const gradient = weight * (1 / (1 + Math.exp(-scorer.logOdds(from, to))) - (follows ? 1 : 0));
    const { gradients } = this;
    const kind = jumpKind(from, to);
    gradients[from * POSITION_WIDTH + LEFT + kind] += gradient;
    gradients[to * POSITION_WIDTH + REACHED + kind] += gradient;
    if (Math.abs(to - from) > 1) {
      gradients[(Math.min(from, to) + 1) * POSITION_WIDTH + PASSED + kind] += gradient;
      gradients[Math.max(from, to) * POSITION_WIDTH + PASSED + kind] -= gradient;
    }
    const size = Math.abs(gradient);
    if (size >= SMALLEST_GRADIENT) this.updatePair(gradient);
    else if (this.random.next() * SMALLEST_GRADIENT < size) this.updatePair(Math.sign(gradient) * SMALLEST_GRADIENT);
    if (this.counts) this.countPair(this.counts);
  }

  private updatePair(gradient: number): void {
    const { pairRows, fromBetweenRow, toBetweenRow } = this.scorer;
    const { pairs, between } = this.weights;
    const { betweenCounts } = this;
    const { cutoff } = this.settings;
    for (let template = 0; template < pairRows.length; template++) {
      if (pairRows[template] !== ABSENT) this.update(pairs.values, pairRows[template], 1, gradient);
    }
    for (let half = 0; half < 2; half++) {
      for (let bits = this.features.tagsBetween[half]; bits !== 0; bits &= bits - 1) {
        const tag = 32 * half + 31 - Math.clz32(bits & -bits);
        const [left, reached] = [fromBetweenRow + tag, toBetweenRow + tag];
        if (betweenCounts[left] >= cutoff) this.update(between, left, BETWEEN_WEIGHTS, gradient);
        if (betweenCounts[reached] >= cutoff) this.update(between, reached, BETWEEN_WEIGHTS, gradient);
      }
    }
  }

  private countPair(counts: Uint8Array): void {
    const { pairRows, fromBetweenRow, toBetweenRow } = this.scorer;
    const { betweenCounts, features } = this;
    for (let template = 0; template < pairRows.length; template++) {
      if (pairRows[template] === ABSENT) this.count(counts, this.weights.pairs, features.pairKeys[template]);
    }
    for (let half = 0; half < 2; half++) {
      for (let bits = features.tagsBetween[half]; bits !== 0; bits &= bits - 1) {
        const tag = 32 * half + 31 - Math.clz32(bits & -bits);
        if (betweenCounts[fromBetweenRow + tag] < MAX_CUTOFF) betweenCounts[fromBetweenRow + tag]++;
        if (betweenCounts[toBetweenRow + tag] < MAX_CUTOFF) betweenCounts[toBetweenRow + tag]++;
      }
    }
  }

  private count(counts: Uint8Array, table: FeatureTable, key: number): void {
    const slot = (key >>> 1) & (counts.length - 1);
    if (++counts[slot] < this.settings.cutoff) return;
    counts[slot] = 0;
    table.add(key);
  }

  private learnPositions(): void {
    const { size, keysPerPosition, positionKeys } = this.features;
    const { positionRows } = this.scorer;
    const { positions } = this.weights;
    const { gradients, counts } = this;
    const { values } = positions;
    for (let position = 0; position < size; position++) {
      for (let column = 0; column < POSITION_WIDTH; column++) {
        const cell = position * POSITION_WIDTH + column;
        if (column >= PASSED && position > 0) gradients[cell] += gradients[cell - POSITION_WIDTH];
        let gradient = gradients[cell];
        if (Math.abs(gradient) < SMALLEST_GRADIENT) {
          if (gradient === 0 || this.random.next() * SMALLEST_GRADIENT >= Math.abs(gradient)) continue;
          gradient = Math.sign(gradient) * SMALLEST_GRADIENT;
        }
        for (let key = position * keysPerPosition; key < (position + 1) * keysPerPosition; key++) {
          if (positionRows[key] !== ABSENT) this.update(values, positionRows[key] + column, POSITION_WIDTH, gradient);
        }
      }
    }
    if (!counts) return;
    for (let key = 0; key < size * keysPerPosition; key++) {
      if (positionRows[key] === ABSENT) this.count(counts, positions, positionKeys[key]);
    }
  }

  /** One step for the weight at `at`, whose two sums lie `gap` and twice `gap` cells after it. */
  private update(values: Float32Array, at: number, gap: number, gradient: number): void {
    const { l1, l2 } = this.settings;
    const oldRoot = values[at + 2 * gap];
    const root = Math.sqrt(oldRoot * oldRoot + gradient * gradient);
    const sum = values[at + gap] + gradient - (root - oldRoot) * (1 / RATE) * values[at];
    values[at + gap] = sum;
    values[at + 2 * gap] = root;
    const excess = Math.abs(sum) - l1;
    values[at] = excess <= 0 ? 0 : (sum < 0 ? excess : -excess) / ((SMOOTHING + root) * (1 / RATE) + l2);
  }
}
