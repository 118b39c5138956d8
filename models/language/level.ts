import { withRoom } from '../arrays.js';
import { TupleInterner } from '../tuple-interner.js';
import { findKey, NO_NODE } from './layout.js';

const LONGEST_INSERTION_SORT = 16;
const MOST_FIRST_ROOM = 1 << 16;
const GROWTH = 16;

/** The n-grams of one length while a model is built. Each names its prefix by its index in the level below. */
export class Level {
  count: number = 0;
  prefix: Int32Array;
  key: Int32Array;
  probability: Float32Array;
  backoff: Float32Array;
  /** Once sorted: the n-grams of prefix p are `starts[p]` up to `starts[p + 1]`. */
  starts: Int32Array = new Int32Array(1);
  /** N-grams added after sorting, which stand behind the others. */
  private readonly late: TupleInterner = new TupleInterner();
  private readonly pair: Int32Array = new Int32Array(2);

  /** A file's header may be wrong, so room for the expected count is made in a few steps, as n-grams arrive. */
  constructor(private readonly expected: number) {
    let room = expected;
    while (room > MOST_FIRST_ROOM) room = Math.ceil(room / GROWTH);
    this.prefix = new Int32Array(room);
    this.key = new Int32Array(room);
    this.probability = new Float32Array(room);
    this.backoff = new Float32Array(room);
  }

  get hasLateEntries(): boolean {
    return this.late.size > 0;
  }

  add(prefix: number, key: number, probability: number, backoff: number): void {
    const index = this.count++;
    if (index === this.key.length) {
      const room = Math.max(this.count, Math.min(this.expected, GROWTH * index));
      this.prefix = withRoom(this.prefix, room);
      this.key = withRoom(this.key, room);
      this.probability = withRoom(this.probability, room);
      this.backoff = withRoom(this.backoff, room);
    }
    this.prefix[index] = prefix;
    this.key[index] = key;
    this.probability[index] = probability;
    // Most highest-order n-grams have none, and untouched memory costs nothing.
    if (backoff !== 0) this.backoff[index] = backoff;
  }

  /** The index of an n-gram in a sorted level. A pruned model may lack it; it is then added, with a probability of NaN. */
  findOrAdd(prefix: number, key: number): number {
    const { starts, late, pair } = this;
    const found = prefix + 1 < starts.length ? findKey(this.key, starts[prefix], starts[prefix + 1], key) : NO_NODE;
    if (found !== NO_NODE) return found;
    pair[0] = prefix;
    pair[1] = key;
    const index = starts[starts.length - 1] + late.intern(pair, 2);
    if (index === this.count) this.add(prefix, key, Number.NaN, 0);
    return index;
  }

  /** Sorts by prefix and key. Of two equal n-grams the first stands. Gives each one's former index. */
  sort(prefixCount: number, hasBackoffs: boolean): Int32Array {
    const { prefix, count } = this;
    const starts = new Int32Array(prefixCount + 1);
    for (let index = 0; index < count; index++) starts[prefix[index]]++;
    for (let own = 1; own <= prefixCount; own++) starts[own] += starts[own - 1];
    const order = new Int32Array(count);
    for (let index = count - 1; index >= 0; index--) order[--starts[prefix[index]]] = index;
    this.count = 0;
    for (let own = 0; own < prefixCount; own++) {
      const first = starts[own];
      starts[own] = this.count;
      this.sortSiblings(order, first, starts[own + 1]);
    }
    starts[prefixCount] = this.count;
    this.starts = starts;
    // The prefix column serves as scratch space, and is then written anew.
    for (const column of [this.key, this.probability, ...(hasBackoffs ? [this.backoff] : [])]) {
      const cells = new Int32Array(column.buffer);
      for (let index = 0; index < this.count; index++) prefix[index] = cells[order[index]];
      cells.set(prefix.subarray(0, this.count));
    }
    for (let own = 0; own < prefixCount; own++) {
      for (let index = starts[own]; index < starts[own + 1]; index++) prefix[index] = own;
    }
    return order.subarray(0, this.count);
  }

  /** Sorts one prefix's n-grams by key, and moves them, without repeats, to `count`. */
  private sortSiblings(order: Int32Array, first: number, end: number): void {
    const { key } = this;
    if (end - first > LONGEST_INSERTION_SORT)
      order.subarray(first, end).sort((one, other) => key[one] - key[other] || one - other);
    for (let next = first + 1; next < end; next++) {
      const index = order[next];
      let at = next;
      for (; at > first && key[order[at - 1]] > key[index]; at--) order[at] = order[at - 1];
      order[at] = index;
    }
    for (let at = first; at < end; at++) {
      if (at === first || key[order[at]] !== key[order[this.count - 1]]) order[this.count++] = order[at];
    }
  }
}
