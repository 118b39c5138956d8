import { mixHash } from './hash.js';

/** Seeded random numbers (sfc32). Parallel jobs each take their own `stream`, so thread count changes nothing. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number, stream: number = 0) {
    this.state = Int32Array.of(mixHash(0x51ed270b, seed), mixHash(0x1b873593, stream), 0x6a09e667, 1);
    for (let round = 0; round < 16; round++) this.next();
  }

  /** Uniform in [0, 1). */
  next(): number {
    const { state } = this;
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 to `count` - 1. */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  shuffle<T>(items: { length: number; [index: number]: T }): void {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
  }
}
