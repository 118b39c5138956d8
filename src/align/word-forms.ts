import { sharedArray } from '../../models/arrays.js';
import { hashText } from '../../models/hash.js';
import type { Vocabulary } from '../../models/vocabulary.js';

// Stored models count by these stems: changing them means a new version of the model format.
const STEM_LETTERS = 5;
/** From here on come the scripts of China, Japan and Korea, where a character says as much as several letters. */
const FIRST_WIDE_CHARACTER = 0x2e80;
const WIDE_CHARACTER_LETTERS = 3;
const SHORTEST_COGNATE = 4;
const LEAST_SIMILARITY = 0.5;

/** Cells of a spelling: a hash of the word, 64 bits that its letter pairs set, and how many are set (0 if short). */
export const SPELLING_CELLS = 4;

export interface WordForms {
  /** The stem of each word. */
  stems: Int32Array;
  spellings: Int32Array;
}

/** Lower case, without accents. */
function fold(word: string): string {
  const lower = word.toLowerCase();
  if (!/[\u00c0-\uffff]/.test(lower)) return lower;
  return lower
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

function stemEnd(folded: string): number {
  let end = 0;
  for (let letters = 0; end < folded.length && letters < STEM_LETTERS; end++) {
    letters += folded.charCodeAt(end) >= FIRST_WIDE_CHARACTER ? WIDE_CHARACTER_LETTERS : 1;
  }
  return end;
}

function bitCount(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function spell(folded: string, spellings: Int32Array, at: number): void {
  spellings[at] = hashText(folded);
  // A very long token would set every bit.
  const letters = ` ${folded.slice(0, 20)}`;
  if (folded.length < SHORTEST_COGNATE) return;
  for (let start = 0; start + 2 <= letters.length; start++) {
    const bit = hashText(letters, start, start + 2) >>> 26;
    spellings[at + 1 + (bit >>> 5)] |= 1 << (bit & 31);
  }
  spellings[at + 3] = bitCount(spellings[at + 1]) + bitCount(spellings[at + 2]);
}

/** Describes every word, and adds its stem to `stemNames`. */
export function describeWords(words: Vocabulary, stemNames: Vocabulary): WordForms {
  const stems = sharedArray(Int32Array, words.size);
  const spellings = sharedArray(Int32Array, words.size * SPELLING_CELLS);
  for (let id = 0; id < words.size; id++) {
    const folded = fold(words.word(id));
    stems[id] = stemNames.add(folded, 0, stemEnd(folded));
    spell(folded, spellings, id * SPELLING_CELLS);
  }
  return { stems, spellings };
}

/** 1 for the same spelling, falling to 0 where two words share half of their letter pairs or fewer. */
export function similarity(left: Int32Array, leftAt: number, right: Int32Array, rightAt: number): number {
  if (left[leftAt] === right[rightAt]) return 1;
  const leftBits = left[leftAt + 3];
  const rightBits = right[rightAt + 3];
  if (leftBits === 0 || rightBits === 0) return 0;
  const common = bitCount(left[leftAt + 1] & right[rightAt + 1]) + bitCount(left[leftAt + 2] & right[rightAt + 2]);
  const excess = 2 * common - LEAST_SIMILARITY * (leftBits + rightBits);
  return excess > 0 ? excess / ((1 - LEAST_SIMILARITY) * (leftBits + rightBits)) : 0;
}
