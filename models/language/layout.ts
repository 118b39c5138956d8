import type { Format } from '../container.js';
import { HASH_SEED, mixHash } from '../hash.js';

export const LANGUAGE_MODEL_FORMAT: Format = { kind: 'language model', version: 1 };

export interface LanguageModelMeta {
  order: number;
  /** A power of two. The arrays are `transitions.0` and so on. */
  shardCount: number;
  /** The arrays `states.0` and so on hold 2^pageBits states each. */
  pageBits: number;
}

/** The empty context. The context of the single word `w` is state `w + 1`. */
export const ROOT = 0;

// A transition is 4 cells in an open-addressed shard: context state (ROOT marks an empty slot), word,
// f32 natural log probability, next state. Unigrams are apart, 2 cells a word: log probability, next state.
export const TRANSITION_CELLS = 4;
export const WORD = 1;
export const PROBABILITY = 2;
export const NEXT = 3;

// A state is 4 cells: f32 back-off weight, its longest proper suffix that is a state, and 64 filter bits. Each word
// that follows the state sets one bit, so most look-ups that would fail never touch the transitions.
export const STATE_CELLS = 4;
export const SUFFIX = 1;
const FILTER = 2;

export function filterCell(word: number): number {
  return FILTER + ((word >>> 5) & 1);
}

export function filterBit(word: number): number {
  return 1 << (word & 31);
}

/** Its low bits choose the shard, and its high bits the slot. */
export function transitionHash(state: number, word: number): number {
  return mixHash(Math.imul(state, HASH_SEED), word);
}

/** The first cell of the slot at which a probe starts. */
export function homeSlot(shard: Int32Array, hash: number): number {
  return (((hash >>> 1) * shard.length * 2 ** -33) | 0) * TRANSITION_CELLS;
}

/** The first cell of the transition in its shard, or of the empty slot where it belongs. */
export function probe(shard: Int32Array, hash: number, state: number, word: number): number {
  let at = homeSlot(shard, hash);
  for (;;) {
    const context = shard[at];
    if (context === ROOT || (context === state && shard[at + WORD] === word)) return at;
    at += TRANSITION_CELLS;
    if (at === shard.length) at = 0;
  }
}
