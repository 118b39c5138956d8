import type { Format } from '../container.js';

// In an index with `compression`, each page is stored compressed, from the byte that the array `pageBytes` gives.
export const PHRASE_TABLE_FORMAT: Format = { kind: 'phrase table', version: 1 };

/** The longest source or target phrase. */
export const MAX_PHRASE_WORDS = 255;

export interface PhraseTableMeta {
  /** Scores of a pair: the phrase table's own, then those of each orientation table. */
  scoreCount: number;
  ownScoreCount: number;
  /** The top `pageBits` bits of a source phrase's hash choose its page. */
  pageBits: number;
  pairCount: number;
}

// A page, in 32-bit cells: the entry count N, N source hashes in unsigned order, N entry offsets, the entries.
// An entry: source length, pair count, source word ids, the pairs. One without pairs only starts longer phrases.
// A pair: target length | link count << 8, f32 log scores, target word ids, links as source << 8 | target.
export const ENTRY_PAIR_COUNT = 1;
export const ENTRY_WORDS = 2;

export function pairHead(targetLength: number, linkCount: number): number {
  return targetLength | (linkCount << 8);
}

export function packLink(source: number, target: number): number {
  return (source << 8) | target;
}
