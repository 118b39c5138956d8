import type { Side } from './corpus.js';

const BLOCK_BITS = 5;

/**
 * A suffix array, sorted as deep as the longest phrase. All occurrences of a phrase fill one stretch of it, so the
 * stretch's first slot and the length name the phrase, in dictionary order, without a table of phrases.
 */
export class PhraseIndex {
  /** The position in each slot. */
  readonly positions: Int32Array;
  /** The slot of each position. */
  readonly slots: Int32Array;
  /** How many words each slot has in common with the one before. */
  readonly common: Uint8Array;
  /** For the first slot of each block and each length, where its stretch begins. */
  private readonly blockFirsts: Int32Array;

  static bytesFor(side: Side, maxLength: number): number {
    return side.words.length * (9 + (4 * maxLength) / 2 ** BLOCK_BITS) + 8 * side.spellings.size;
  }

  constructor(
    side: Side,
    private readonly maxLength: number,
  ) {
    const { words } = side;
    [this.positions, this.slots] = sortPositions(words, side.spellings.size, maxLength);
    const { positions, slots } = this;
    this.common = new Uint8Array(words.length + 1);
    this.blockFirsts = new Int32Array(((words.length >> BLOCK_BITS) + 1) * maxLength);
    const firsts = new Int32Array(maxLength);
    for (let slot = 0, before = words.length - 1; slot < words.length; before = positions[slot++]) {
      const at = positions[slot];
      slots[at] = slot;
      let common = 0;
      while (common < maxLength && words[at + common] !== 0 && words[at + common] === words[before + common]) common++;
      this.common[slot] = common;
      for (let length = common; length < maxLength; length++) firsts[length] = slot;
      if (slot % (1 << BLOCK_BITS) === 0) this.blockFirsts.set(firsts, (slot >> BLOCK_BITS) * maxLength);
    }
  }

  /** Writes the first slot of the phrase at `start + word` of each `length` to `word * maxLength + length - 1`. */
  firstSlots(start: number, end: number, into: Int32Array): void {
    const { common, maxLength, blockFirsts } = this;
    for (let at = start; at < end; at++) {
      let slot = this.slots[at];
      const block = slot >> BLOCK_BITS;
      const blockStart = block << BLOCK_BITS;
      for (let length = Math.min(maxLength, end - at); length > 0; length--) {
        while (slot > blockStart && common[slot] >= length) slot--;
        into[(at - start) * maxLength + length - 1] =
          slot > blockStart ? slot : blockFirsts[block * maxLength + length - 1];
      }
    }
  }

  recurs(firstSlot: number, length: number): boolean {
    return this.common[firstSlot + 1] >= length;
  }

  /** The slot after the last occurrence of a phrase. */
  endSlot(firstSlot: number, length: number): number {
    let slot = firstSlot + 1;
    while (this.common[slot] >= length) slot++;
    return slot;
  }
}

/** Each counting pass steps every position back by one word, and so sorts one word deeper. Returns a spare too. */
function sortPositions(words: Int32Array, vocabularySize: number, depth: number): [Int32Array, Int32Array] {
  const bucketStarts = new Int32Array(vocabularySize + 1);
  let sorted = new Int32Array(words.length);
  let spare = new Int32Array(words.length);
  for (let at = 0; at < words.length; at++) {
    bucketStarts[words[at] + 1]++;
    sorted[at] = at;
  }
  for (let word = 0; word < vocabularySize; word++) bucketStarts[word + 1] += bucketStarts[word];
  const heads = new Int32Array(bucketStarts.length);
  for (let pass = 0; pass < depth; pass++) {
    heads.set(bucketStarts);
    for (let slot = 0; slot < words.length; slot++) {
      const at = (sorted[slot] === 0 ? words.length : sorted[slot]) - 1;
      spare[heads[words[at]]++] = at;
    }
    [sorted, spare] = [spare, sorted];
  }
  return [sorted, spare];
}
