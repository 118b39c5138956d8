import { sharedArray } from '../arrays.js';

/**
 * Positive integers under 32-bit keys, which are well-mixed hashes and never 0. Open addressing, at most half full:
 * a slot is a key and its value, both 0 where empty.
 */
export class ContextTable {
  private shift: number;
  private size: number = 0;

  constructor(public cells: Int32Array = sharedArray(Int32Array, 32)) {
    this.shift = Math.clz32(cells.length) + 2;
  }

  /** 0 for an absent key. */
  get(key: number): number {
    return this.cells[this.slotOf(key) + 1];
  }

  /** Adds to the key's value. */
  add(key: number, amount: number): void {
    const at = this.slotOf(key);
    this.cells[at + 1] += amount;
    if (this.cells[at] !== 0) return;
    this.cells[at] = key;
    if (++this.size * 4 <= this.cells.length) return;
    const larger = new ContextTable(sharedArray(Int32Array, this.cells.length * 2));
    this.visitAll((oldKey, value) => larger.add(oldKey, value));
    this.cells = larger.cells;
    this.shift = larger.shift;
  }

  visitAll(visit: (key: number, value: number) => void): void {
    const { cells } = this;
    for (let at = 0; at < cells.length; at += 2) if (cells[at] !== 0) visit(cells[at], cells[at + 1]);
  }

  private slotOf(key: number): number {
    const { cells } = this;
    let at = (key >>> this.shift) << 1;
    while (cells[at] !== key && cells[at] !== 0) at = (at + 2) & (cells.length - 1);
    return at;
  }
}
