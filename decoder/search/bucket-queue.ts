import { withRoom } from '../../models/arrays.js';

const BUCKETS = 128;
const EMPTY = -1;
/** An entry's cells: the next entry of its bucket, then three integers of the caller's. */
const CELLS = 4;

/**
 * A priority queue for keys that mostly fall, with constant-time steps. Keys are parted into buckets, and within
 * one the order is arbitrary. Keys below the last bucket wait in one more, which is spread out anew when reached.
 */
export class BucketQueue {
  /** After `pop`: the entry's integers. */
  first: number = 0;
  second: number = 0;
  third: number = 0;
  private readonly heads: Int32Array = new Int32Array(BUCKETS + 1);
  private cells: Int32Array = new Int32Array(4096 * CELLS);
  private keys: Float64Array = new Float64Array(4096);
  private count: number = 0;
  private current: number = 0;
  private top: number = Number.NaN;
  private scale: number = Number.NaN;

  /** Empties the queue, and lays its buckets over the keys from `top` down to `top - width`. */
  reset(top: number, width: number): void {
    this.count = 0;
    this.layOut(top, width);
  }

  /** Whether an entry with this key would be the next to come out. */
  leads(key: number): boolean {
    return (this.top - key) * this.scale < this.current + 1;
  }

  push(key: number, first: number, second: number, third: number): void {
    const entry = this.count++;
    if (entry === this.keys.length) this.grow();
    const { cells } = this;
    this.keys[entry] = key;
    cells[entry * CELLS + 1] = first;
    cells[entry * CELLS + 2] = second;
    cells[entry * CELLS + 3] = third;
    this.link(entry, key);
  }

  /** False if the queue is empty. */
  pop(): boolean {
    const { heads, cells } = this;
    while (this.current === BUCKETS || heads[this.current] === EMPTY) {
      if (this.current < BUCKETS) this.current++;
      else if (heads[BUCKETS] === EMPTY) return false;
      else this.spreadRest();
    }
    const own = heads[this.current] * CELLS;
    heads[this.current] = cells[own];
    this.first = cells[own + 1];
    this.second = cells[own + 2];
    this.third = cells[own + 3];
    return true;
  }

  private layOut(top: number, width: number): void {
    this.heads.fill(EMPTY);
    this.current = 0;
    this.top = top;
    this.scale = BUCKETS / Math.max(width, 1e-6);
  }

  private link(entry: number, key: number): void {
    const place = (this.top - key) * this.scale;
    let bucket = this.current;
    if (place >= BUCKETS) bucket = BUCKETS;
    else if (place > bucket) bucket = place | 0;
    this.cells[entry * CELLS] = this.heads[bucket];
    this.heads[bucket] = entry;
  }

  private spreadRest(): void {
    const { cells, keys } = this;
    const rest = this.heads[BUCKETS];
    let top = -Infinity;
    let sum = 0;
    let count = 0;
    for (let entry = rest; entry !== EMPTY; entry = cells[entry * CELLS], count++) {
      top = Math.max(top, keys[entry]);
      sum += keys[entry];
    }
    this.layOut(top, top - sum / count);
    for (let entry = rest; entry !== EMPTY; ) {
      const next = cells[entry * CELLS];
      this.link(entry, keys[entry]);
      entry = next;
    }
  }

  private grow(): void {
    this.keys = withRoom(this.keys, this.count);
    this.cells = withRoom(this.cells, this.keys.length * CELLS);
  }
}
