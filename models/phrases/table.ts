import type { Packed } from '../container.js';
import { Vocabulary } from '../vocabulary.js';
import { ENTRY_WORDS, type PhraseTableMeta } from './layout.js';
import type { Cells } from './pair.js';

export const NO_ENTRY = -1;

/** Where a table's pages are: in memory, or on a disk that only `src` can reach. */
export interface PageStore {
  /** Cells that hold the page, from `start` on. They stay valid for as long as the caller keeps them. */
  open(page: number): Cells;
  readonly start: number;
}

/** Source phrases with their translations, links and orientation scores. */
export class PhraseTable {
  readonly sourceWords: Vocabulary;
  readonly targetWords: Vocabulary;
  readonly scoreCount: number;
  /** After `find`: the cells that hold the entry, and a number that no other entry has. */
  cells!: Cells;
  key: number = 0;
  private readonly pageBits: number;

  constructor(
    index: Packed,
    private readonly pages: PageStore,
  ) {
    const meta = index.meta as PhraseTableMeta;
    this.scoreCount = meta.scoreCount;
    this.pageBits = meta.pageBits;
    this.sourceWords = Vocabulary.unpack(index.arrays, 'source');
    this.targetWords = Vocabulary.unpack(index.arrays, 'target');
  }

  /** The entry of a source phrase, given with its `hashCells`; `NO_ENTRY` if no phrase even starts with it. */
  find(words: Int32Array, length: number, hash: number): number {
    const page = hash >>> (32 - this.pageBits);
    this.cells = this.pages.open(page);
    const { ints } = this.cells;
    const { start } = this.pages;
    const count = ints[start];
    if (count === 0) return NO_ENTRY;
    // Hashes are uniform, so the bits below the page's say nearly where this one stands. All share their sign.
    let index = (((hash << this.pageBits) >>> 1) * count * 2 ** -31) | 0;
    while (index > 0 && ints[start + index] >= hash) index--;
    for (; index < count && ints[start + 1 + index] <= hash; index++) {
      if (ints[start + 1 + index] !== hash) continue;
      const entry = start + ints[start + 1 + count + index];
      let same = ints[entry] === length;
      for (let at = 0; same && at < length; at++) same = ints[entry + ENTRY_WORDS + at] === words[at];
      if (!same) continue;
      this.key = index * (1 << this.pageBits) + page;
      return entry;
    }
    return NO_ENTRY;
  }
}
