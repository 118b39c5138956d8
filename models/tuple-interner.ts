import { FIRST_ROOM, withRoom } from './arrays.js';

/** `clear` shrinks no table of up to this size. */
const FEW_SLOTS = 1024;

/** Half the work of `hashCells`, which stored tables need; nothing stored depends on this one. */
function hashOf(cells: Int32Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = Math.imul(((hash << 13) | (hash >>> 19)) + cells[at] + 1, 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

/** Gives each distinct run of integers an id, counted from 0, and keeps the runs for reading. */
export class TupleInterner {
  /** Tuple `id` fills `starts[id]` to `starts[id + 1]`. */
  cells: Int32Array = new Int32Array(FIRST_ROOM);
  starts: Int32Array = new Int32Array(FIRST_ROOM);
  size: number = 0;
  /** Open addressing: id + 1. A slot whose id is below `firstLive` counts as empty. */
  private slots: Int32Array = new Int32Array(FIRST_ROOM);
  private firstLive: number = 0;

  intern(key: Int32Array, length: number): number {
    const { slots, starts, cells, firstLive } = this;
    const mask = slots.length - 1;
    let slot = hashOf(key, 0, length) & mask;
    for (; slots[slot] > firstLive; slot = (slot + 1) & mask) {
      const id = slots[slot] - 1;
      const start = starts[id];
      if (starts[id + 1] - start !== length) continue;
      let at = 0;
      while (at < length && cells[start + at] === key[at]) at++;
      if (at === length) return id;
    }
    return this.append(key, length, slot);
  }

  /** Earlier tuples stay readable, but are no longer found: their slots are free again at no cost. */
  retireAll(): void {
    this.firstLive = this.size;
  }

  clear(): void {
    if (this.slots.length > Math.max(FEW_SLOTS, this.size * 32)) this.slots = new Int32Array(this.slots.length / 2);
    else this.slots.fill(0);
    this.size = 0;
    this.firstLive = 0;
  }

  private append(key: Int32Array, length: number, slot: number): number {
    const id = this.size++;
    const start = this.starts[id];
    if (start + length > this.cells.length) this.cells = withRoom(this.cells, start + length);
    if (id + 2 > this.starts.length) this.starts = withRoom(this.starts, id + 2);
    const { cells } = this;
    for (let at = 0; at < length; at++) cells[start + at] = key[at];
    this.starts[id + 1] = start + length;
    this.slots[slot] = id + 1;
    if ((this.size - this.firstLive) * 3 > this.slots.length) this.rehash();
    return id;
  }

  private rehash(): void {
    const slots = new Int32Array(this.slots.length * 2);
    const mask = slots.length - 1;
    for (let id = this.firstLive; id < this.size; id++) {
      let slot = hashOf(this.cells, this.starts[id], this.starts[id + 1]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = id + 1;
    }
    this.slots = slots;
  }
}
