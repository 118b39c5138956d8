import type { PoolColumns } from '../pool.js';

/** The model score of every candidate under some weights, and each sentence's best candidate: the first of equals. */
export class Ranking {
  readonly scores: Float64Array;
  readonly tops: Int32Array;

  constructor(private readonly pool: PoolColumns) {
    this.scores = new Float64Array(pool.size);
    this.tops = new Int32Array(pool.shape.sentences);
  }

  setWeights(weights: readonly number[]): this {
    const { scores, tops } = this;
    const { starts, features, offsets } = this.pool;
    for (let sentence = 0; sentence < tops.length; sentence++) {
      const start = starts[sentence];
      const end = starts[sentence + 1];
      for (let at = start; at < end; at++) scores[at] = offsets[at];
      for (let feature = 0; feature < weights.length; feature++) {
        const values = features[feature];
        const weight = weights[feature];
        for (let at = start; at < end; at++) scores[at] += weight * values[at];
      }
      let top = start;
      for (let at = start; at < end; at++) if (scores[at] > scores[top]) top = at;
      tops[sentence] = top;
    }
    return this;
  }

  /** Becomes `origin` after a step along `slopes`, with all but the offsets then multiplied by `scale`. */
  setStep(origin: Ranking, slopes: Float32Array, step: number, scale: number): this {
    const { scores, tops } = this;
    const { starts, offsets } = this.pool;
    const before = origin.scores;
    for (let sentence = 0; sentence < tops.length; sentence++) {
      let topScore = -Infinity;
      for (let at = starts[sentence], end = starts[sentence + 1]; at < end; at++) {
        const offset = offsets[at];
        const score = (before[at] - offset + step * slopes[at]) * scale + offset;
        scores[at] = score;
        if (score > topScore) {
          topScore = score;
          tops[sentence] = at;
        }
      }
    }
    return this;
  }

  /** The summed statistics of the best candidates. */
  statistics(): Float64Array {
    const { starts, statistics, shape } = this.pool;
    const sums = new Float64Array(shape.statistics);
    for (let sentence = 0; sentence < shape.sentences; sentence++) {
      if (starts[sentence] === starts[sentence + 1]) continue;
      for (let at = 0; at < sums.length; at++) sums[at] += statistics[this.tops[sentence] * sums.length + at];
    }
    return sums;
  }
}
