import { floatView, sharedArray } from '../arrays.js';
import { homeSlot, probe, ROOT, TRANSITION_CELLS, transitionHash, WORD } from './layout.js';

const PLANNED_LOAD = 0.7;
const FULL_LOAD = 0.8;

/** The transitions of a model that is being built. `find` and `insert` leave a cursor on one of them. */
export class GrowingTransitions {
  readonly shards: Int32Array[];
  readonly shardFloats: Float32Array[];
  /** The cursor: a shard in both views, and the transition's first cell. */
  cells: Int32Array;
  floats: Float32Array;
  at: number = 0;
  private shard: number = 0;
  private readonly counts: number[];

  constructor(expected: number, shardSlots: number) {
    const slots = Math.ceil(expected / PLANNED_LOAD);
    const shardCount = 2 ** Math.max(0, Math.ceil(Math.log2(slots / shardSlots)));
    const cellCount = (Math.ceil(slots / shardCount) + 8) * TRANSITION_CELLS;
    this.shards = Array.from({ length: shardCount }, () => sharedArray(Int32Array, cellCount));
    this.shardFloats = this.shards.map(floatView);
    this.counts = this.shards.map(() => 0);
    this.cells = this.shards[0];
    this.floats = this.shardFloats[0];
  }

  find(state: number, word: number): boolean {
    const hash = transitionHash(state, word);
    this.shard = hash & (this.shards.length - 1);
    this.cells = this.shards[this.shard];
    this.floats = this.shardFloats[this.shard];
    this.at = probe(this.cells, hash, state, word);
    return this.cells[this.at] !== ROOT;
  }

  /** Reads the place of a transition, only to bring it into the cache. */
  touch(state: number, word: number): number {
    const hash = transitionHash(state, word);
    const cells = this.shards[hash & (this.shards.length - 1)];
    return cells[homeSlot(cells, hash)];
  }

  /** Adds the transition that `find` just missed. */
  insert(state: number, word: number): void {
    if (++this.counts[this.shard] * TRANSITION_CELLS > this.cells.length * FULL_LOAD) {
      this.enlarge();
      this.find(state, word);
    }
    this.cells[this.at] = state;
    this.cells[this.at + WORD] = word;
  }

  private enlarge(): void {
    const old = this.cells;
    const larger = sharedArray(Int32Array, old.length * 2);
    for (let at = 0; at < old.length; at += TRANSITION_CELLS) {
      if (old[at] === ROOT) continue;
      const target = probe(larger, transitionHash(old[at], old[at + WORD]), old[at], old[at + WORD]);
      for (let cell = 0; cell < TRANSITION_CELLS; cell++) larger[target + cell] = old[at + cell];
    }
    this.shards[this.shard] = larger;
    this.shardFloats[this.shard] = floatView(larger);
  }
}
