export const NO_FEATURE = -1;

/** Row r is bit r % 32 of word r >>> 5. */
export type RowSet = Int32Array;

/** A conjunction of features. */
export type Conjunction = readonly number[];

export interface Coverage {
  positives: number;
  negatives: number;
}

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Labelled rows of nominal attributes. A feature is one value of one attribute, and so occurs in one column only. */
export class Dataset {
  readonly all: RowSet;
  readonly total: Coverage;
  private readonly positive: RowSet;
  private readonly columns: Int32Array;
  private readonly featureRows: Map<number, RowSet> = new Map();

  /** `cells` holds `width` features a row, each below `featureCount` or NO_FEATURE. A label is 1 for a positive. */
  constructor(
    readonly cells: Int32Array,
    readonly width: number,
    readonly labels: Uint8Array,
    readonly featureCount: number,
  ) {
    this.all = this.rowsWhere(() => true);
    this.positive = this.rowsWhere((row) => labels[row] === 1);
    this.total = this.count(this.all);
    this.columns = new Int32Array(featureCount);
    for (let at = 0; at < cells.length; at++) if (cells[at] !== NO_FEATURE) this.columns[cells[at]] = at % width;
  }

  has(row: number, feature: number): boolean {
    return this.cells[row * this.width + this.columns[feature]] === feature;
  }

  /** The rows of `within` that have every feature. */
  covered(rule: Conjunction, within: RowSet = this.all): RowSet {
    const rows = within.slice();
    for (const feature of rule) {
      const having = this.featureRows.get(feature) ?? this.rowsWhere((row) => this.has(row, feature));
      this.featureRows.set(feature, having);
      for (let at = 0; at < rows.length; at++) rows[at] &= having[at];
    }
    return rows;
  }

  without(rows: RowSet, removed: readonly RowSet[]): RowSet {
    const left = rows.slice();
    for (const set of removed) for (let at = 0; at < left.length; at++) left[at] &= ~set[at];
    return left;
  }

  count(rows: RowSet): Coverage {
    let positives = 0;
    let size = 0;
    for (let at = 0; at < rows.length; at++) {
      positives += bitCount(rows[at] & this.positive[at]);
      size += bitCount(rows[at]);
    }
    return { positives, negatives: size - positives };
  }

  list(rows: RowSet): Int32Array {
    const { positives, negatives } = this.count(rows);
    const list = new Int32Array(positives + negatives);
    let size = 0;
    for (let at = 0; at < rows.length; at++) {
      for (let bits = rows[at]; bits !== 0; bits &= bits - 1) list[size++] = at * 32 + 31 - Math.clz32(bits & -bits);
    }
    return list;
  }

  private rowsWhere(test: (row: number) => boolean): RowSet {
    const rows = new Int32Array(Math.ceil(this.labels.length / 32));
    for (let row = 0; row < this.labels.length; row++) if (test(row)) rows[row >>> 5] |= 1 << (row & 31);
    return rows;
  }
}
