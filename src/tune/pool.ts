import { floatView, sharedArray, withRoom } from '../../models/arrays.js';
import { checkFormat, type Format, type Packed } from '../../models/container.js';
import { DataError, UsageError } from '../../models/errors.js';
import { hashCells } from '../../models/hash.js';

export const POOL_FORMAT: Format = { kind: 'candidate-pool', version: 1 };

export interface PoolShape {
  sentences: number;
  /** Feature values of a candidate. */
  features: number;
  /** Metric statistics of a candidate. */
  statistics: number;
}

/** The arrays of a packed pool, by name. Candidates are numbered through all sentences. */
export class PoolColumns {
  readonly shape: PoolShape;
  readonly size: number;
  /** The most candidates of any one sentence. */
  readonly mostCandidates: number;
  /** Sentence s has the candidates from `starts[s]` up to `starts[s + 1]`. */
  readonly starts: Int32Array;
  readonly offsets: Float32Array;
  /** One row for each candidate. */
  readonly statistics: Float32Array;
  /** One column for each feature. */
  readonly features: readonly Float32Array[];

  constructor(packed: Packed<PoolShape>) {
    checkFormat(packed, POOL_FORMAT);
    const { arrays, meta } = packed;
    this.shape = meta;
    this.starts = arrays.starts as Int32Array;
    this.offsets = arrays.offsets as Float32Array;
    this.statistics = arrays.statistics as Float32Array;
    this.size = this.offsets.length;
    this.mostCandidates = this.starts.subarray(1).reduce((most, end, at) => Math.max(most, end - this.starts[at]), 0);
    this.features = Array.from({ length: meta.features }, (_, feature) =>
      (arrays.features as Float32Array).subarray(feature * this.size, (feature + 1) * this.size),
    );
  }
}

/** One sentence's candidates where the pool keeps them, a row each: features, statistics, offset. */
export class SentenceRows {
  private readonly features: number;
  private readonly width: number;

  constructor(
    private readonly values: Float32Array,
    readonly count: number,
    shape: PoolShape,
  ) {
    this.features = shape.features;
    this.width = shape.features + shape.statistics + 1;
  }

  feature(row: number, feature: number): number {
    return this.values[row * this.width + feature];
  }

  varies(feature: number): boolean {
    for (let row = 1; row < this.count; row++) if (this.feature(row, feature) !== this.feature(0, feature)) return true;
    return false;
  }

  modelScore(row: number, weights: Float64Array): number {
    const { values, width, features } = this;
    const first = row * width;
    let score = values[first + width - 1];
    for (let at = 0; at < features; at++) score += weights[at] * values[first + at];
    return score;
  }

  /** Sets `sums` to `base` plus the row's statistics. */
  addStatistics(row: number, base: Float64Array, sums: Float64Array): Float64Array {
    const { values } = this;
    const first = row * this.width + this.features;
    for (let at = 0; at < sums.length; at++) sums[at] = base[at] + values[first + at];
    return sums;
  }
}

/** A set of equally long rows of cells, in order of arrival. */
class RowSet {
  cells: Int32Array = new Int32Array(0);
  count: number = 0;
  /** Open addressing, at most half full: row + 1, or 0 where empty. */
  private slots: Int32Array = new Int32Array(8);

  constructor(private readonly width: number) {}

  add(row: Int32Array): boolean {
    const slot = this.slotOf(row, 0);
    if (this.slots[slot] !== 0) return false;
    this.cells = withRoom(this.cells, (this.count + 1) * this.width);
    this.cells.set(row, this.count * this.width);
    this.slots[slot] = ++this.count;
    if (2 * this.count > this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length);
      for (let index = 0; index < this.count; index++)
        this.slots[this.slotOf(this.cells, index * this.width)] = index + 1;
    }
    return true;
  }

  private slotOf(row: Int32Array, start: number): number {
    const { slots, cells, width } = this;
    const mask = slots.length - 1;
    for (let slot = hashCells(row, start, start + width) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const stored = (slots[slot] - 1) * width;
      let same = 0;
      while (same < width && cells[stored + same] === row[start + same]) same++;
      if (same === width) return slot;
    }
  }
}

/** The candidate translations of each tuning sentence, merged over iterations. Values are kept as 32-bit floats. */
export class CandidatePool {
  private readonly sentences: RowSet[];
  /** The candidate being added: features, statistics, offset. */
  private readonly row: Float32Array;
  private readonly rowBits: Int32Array;

  constructor(readonly shape: PoolShape) {
    this.row = new Float32Array(shape.features + shape.statistics + 1);
    this.rowBits = new Int32Array(this.row.buffer);
    this.sentences = Array.from({ length: shape.sentences }, () => new RowSet(this.row.length));
  }

  static unpack(packed: Packed<PoolShape>): CandidatePool {
    const { shape, starts, features, statistics, offsets } = new PoolColumns(packed);
    const pool = new CandidatePool(shape);
    const values = new Float32Array(shape.features);
    for (let sentence = 0; sentence < shape.sentences; sentence++) {
      for (let candidate = starts[sentence]; candidate < starts[sentence + 1]; candidate++) {
        for (let feature = 0; feature < values.length; feature++) values[feature] = features[feature][candidate];
        const first = candidate * shape.statistics;
        pool.add(sentence, values, statistics.subarray(first, first + shape.statistics), offsets[candidate]);
      }
    }
    return pool;
  }

  /** The number of candidates of all sentences. */
  get size(): number {
    return this.sentences.reduce((sum, rows) => sum + rows.count, 0);
  }

  countOf(sentence: number): number {
    return this.sentences[sentence].count;
  }

  /**
   * Adds a candidate unless the sentence has one with the same values, and says whether it was new. `offset` is the
   * weighted score of features that are not tuned, such as the unknown-word penalty.
   */
  add(sentence: number, features: ArrayLike<number>, statistics: ArrayLike<number>, offset: number = 0): boolean {
    const { row, shape } = this;
    const rows = this.sentences[sentence];
    if (!rows) throw new UsageError(`there is no sentence ${sentence} in a pool of ${shape.sentences}`);
    if (features.length !== shape.features || statistics.length !== shape.statistics) {
      throw new UsageError(
        `a candidate has ${features.length} features and ${statistics.length} statistics, ` +
          `but the pool takes ${shape.features} and ${shape.statistics}`,
      );
    }
    for (let at = 0; at < shape.features; at++) row[at] = features[at];
    for (let at = 0; at < shape.statistics; at++) row[shape.features + at] = statistics[at];
    row[row.length - 1] = offset;
    for (let at = 0; at < row.length; at++) {
      if (!Number.isFinite(row[at])) throw new DataError(`a candidate has the value ${row[at]}; all must be finite`);
      // Rows are compared by their bits, in which -0 differs from 0.
      if (row[at] === 0) row[at] = 0;
    }
    return rows.add(this.rowBits);
  }

  /** The sentences that have candidates, without a copy. */
  rows(): SentenceRows[] {
    return this.sentences
      .filter(({ count }) => count > 0)
      .map(({ cells, count }) => new SentenceRows(floatView(cells), count, this.shape));
  }

  /** A copy in shared arrays, laid out as `PoolColumns` describes. */
  pack(): Packed<PoolShape> {
    const { shape, size } = this;
    const width = this.row.length;
    const starts = sharedArray(Int32Array, shape.sentences + 1);
    const features = sharedArray(Float32Array, size * shape.features);
    const statistics = sharedArray(Float32Array, size * shape.statistics);
    const offsets = sharedArray(Float32Array, size);
    for (const [sentence, { cells, count }] of this.sentences.entries()) {
      const values = floatView(cells);
      const first = starts[sentence];
      starts[sentence + 1] = first + count;
      for (let feature = 0; feature < shape.features; feature++) {
        for (let row = 0; row < count; row++) features[feature * size + first + row] = values[row * width + feature];
      }
      for (let row = 0; row < count; row++) {
        const from = row * width + shape.features;
        for (let at = 0; at < shape.statistics; at++)
          statistics[(first + row) * shape.statistics + at] = values[from + at];
        offsets[first + row] = values[from + shape.statistics];
      }
    }
    return { ...POOL_FORMAT, meta: shape, arrays: { starts, features, statistics, offsets } };
  }
}
