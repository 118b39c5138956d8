import { floatView, sharedArray } from '../arrays.js';

/** Marks a key that the table lacks. */
export const ABSENT = -1;

/**
 * Rows of `width` floats under 32-bit keys, which are well-mixed hashes and never 0. Open addressing, at most half
 * full: a slot is the key, or 0 where empty, and then the row.
 */
export class FeatureTable {
  cells: Int32Array;
  values: Float32Array;
  /** Sum of what `prefetch` read, kept so that the reads are not optimised away. */
  touched: number = 0;
  private readonly stride: number;
  private shift: number;
  private added: number = 0;

  constructor(width: number, cells: Int32Array = new Int32Array(16 * (width + 1))) {
    this.stride = width + 1;
    this.cells = cells;
    this.values = floatView(cells);
    this.shift = Math.clz32(cells.length / this.stride) + 1;
  }

  /** Where the key's row starts in `values`. */
  find(key: number): number {
    const at = this.slotOf(key);
    return this.cells[at] === 0 ? ABSENT : at + 1;
  }

  /** Reads the keys' slots with no branch between them, so that their cache misses overlap. */
  prefetch(keys: Int32Array, start: number, end: number): void {
    const { cells, shift, stride } = this;
    let touched = 0;
    for (let at = start; at < end; at++) touched ^= cells[(keys[at] >>> shift) * stride];
    this.touched = touched & 1;
  }

  /** Gives a key a row of zeros, unless it has a row. Rows move when the table grows. */
  add(key: number): void {
    const at = this.slotOf(key);
    if (this.cells[at] !== 0) return;
    this.cells[at] = key;
    if (++this.added * 2 * this.stride <= this.cells.length) return;
    const larger = new FeatureTable(this.stride - 1, new Int32Array(this.cells.length * 2));
    this.copyRows(larger, () => true);
    ({ cells: this.cells, values: this.values, shift: this.shift } = larger);
  }

  /** Shared cells for a table of the first `width` columns, without the rows in which these are all 0. */
  compact(width: number): Int32Array {
    const matters = (slot: number): boolean => {
      for (let column = 1; column <= width; column++) if (this.values[slot + column] !== 0) return true;
      return false;
    };
    let rows = 0;
    for (let slot = 0; slot < this.cells.length; slot += this.stride) if (matters(slot)) rows++;
    const slots = 2 ** Math.ceil(Math.log2(2 * rows + 2));
    const table = new FeatureTable(width, sharedArray(Int32Array, slots * (width + 1)));
    this.copyRows(table, matters);
    return table.cells;
  }

  private copyRows(target: FeatureTable, wanted: (slot: number) => boolean): void {
    const { cells } = this;
    for (let slot = 0; slot < cells.length; slot += this.stride) {
      if (cells[slot] === 0 || !wanted(slot)) continue;
      const start = target.slotOf(cells[slot]);
      for (let cell = 0; cell < target.stride; cell++) target.cells[start + cell] = cells[slot + cell];
    }
  }

  private slotOf(key: number): number {
    const { cells, stride } = this;
    let at = (key >>> this.shift) * stride;
    while (cells[at] !== key && cells[at] !== 0) {
      at += stride;
      if (at === cells.length) at = 0;
    }
    return at;
  }
}
