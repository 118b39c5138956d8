import { withRoom } from '../arrays.js';
import { ABSENT, type FeatureTable } from './feature-table.js';
import { JUMP_KINDS, jumpKind, type SentenceFeatures, TAG_BITS, type WawSentence } from './features.js';

/** Scores the jumps of one sentence at a time. Each thread needs its own. */
export interface WawScorer {
  setSentence(sentence: WawSentence): void;
  /** The natural log of P(word `to` is translated right after word `from`); `from` is -1 at the sentence's start. */
  logProbability(from: number, to: number): number;
}

// A position's row has a weight for each kind of jump in each of three roles.
export const LEFT = 0;
export const REACHED: number = JUMP_KINDS;
export const PASSED: number = 2 * JUMP_KINDS;
export const POSITION_WIDTH: number = 3 * JUMP_KINDS;

/** Indexed by direction, end of the jump (left or reached), that end's tag, and a tag between the ends. */
export const BETWEEN_WEIGHTS: number = 4 * TAG_BITS * TAG_BITS;

export interface WawWeights {
  positions: FeatureTable;
  pairs: FeatureTable;
  between: Float32Array;
}

/** Sums the weights of a pair's features, and remembers where it found them, for training. */
export class LinearScorer implements WawScorer {
  /** The rows of the sentence's position keys, and of the last pair's keys. */
  positionRows: Int32Array = new Int32Array(0);
  readonly pairRows: Int32Array;
  /** Where the last pair's weights for the tags between start, for the word left and the word reached. */
  fromBetweenRow: number = 0;
  toBetweenRow: number = 0;
  /** Each position's rows added up; the `PASSED` columns are running sums over the sentence. */
  private sums: Float64Array = new Float64Array(0);

  constructor(
    private readonly features: SentenceFeatures,
    private readonly weights: WawWeights,
  ) {
    this.pairRows = new Int32Array(features.pairKeys.length);
  }

  setSentence(sentence: WawSentence): void {
    this.features.set(sentence);
    const { size, keysPerPosition, positionKeys } = this.features;
    const { positions } = this.weights;
    this.positionRows = withRoom(this.positionRows, size * keysPerPosition);
    this.sums = withRoom(this.sums, size * POSITION_WIDTH).fill(0, 0, size * POSITION_WIDTH);
    const { sums, positionRows } = this;
    const { values } = positions;
    positions.prefetch(positionKeys, 0, size * keysPerPosition);
    for (let position = 0; position < size; position++) {
      const at = position * POSITION_WIDTH;
      for (let key = position * keysPerPosition; key < (position + 1) * keysPerPosition; key++) {
        const row = positions.find(positionKeys[key]);
        positionRows[key] = row;
        if (row === ABSENT) continue;
        for (let column = 0; column < POSITION_WIDTH; column++) sums[at + column] += values[row + column];
      }
      if (position === 0) continue;
      for (let cell = at + PASSED; cell < at + POSITION_WIDTH; cell++) sums[cell] += sums[cell - POSITION_WIDTH];
    }
  }

  logProbability(from: number, to: number): number {
    const odds = this.logOdds(from + 1, to + 1);
    return odds < -30 ? odds : -Math.log(1 + Math.exp(-odds));
  }

  /** Positions count from 1 here, and 0 is the sentence's start. */
  logOdds(from: number, to: number): number {
    const { features, sums, pairRows } = this;
    const { pairs, between } = this.weights;
    const { pairKeys, tagsBetween, tagBits } = features;
    features.selectPair(from, to);
    pairs.prefetch(pairKeys, 0, pairKeys.length);

    const kind = jumpKind(from, to);
    let sum = sums[from * POSITION_WIDTH + LEFT + kind] + sums[to * POSITION_WIDTH + REACHED + kind];
    sum += sums[(Math.max(from, to) - 1) * POSITION_WIDTH + PASSED + kind];
    sum -= sums[Math.min(from, to) * POSITION_WIDTH + PASSED + kind];

    const direction = to > from ? 0 : 2 * TAG_BITS;
    const fromRow = (direction + tagBits[from]) * TAG_BITS;
    const toRow = (direction + TAG_BITS + tagBits[to]) * TAG_BITS;
    this.fromBetweenRow = fromRow;
    this.toBetweenRow = toRow;
    for (let half = 0; half < 2; half++) {
      for (let bits = tagsBetween[half]; bits !== 0; bits &= bits - 1) {
        const tag = 32 * half + 31 - Math.clz32(bits & -bits);
        sum += between[fromRow + tag] + between[toRow + tag];
      }
    }

    const { values } = pairs;
    for (let template = 0; template < pairKeys.length; template++) {
      const row = pairs.find(pairKeys[template]);
      pairRows[template] = row;
      if (row !== ABSENT) sum += values[row];
    }
    return sum;
  }
}
