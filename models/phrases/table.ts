import type { Packed } from '../container.js';
import { Vocabulary } from '../vocabulary.js';
import { ENTRY_WORDS, type PhraseTableMeta } from './layout.js';
import { Cells, PhrasePair } from './pair.js';

export const NO_ENTRY = -1;

const COPY_CELLS: number = 1 << 12;

/** Where a table's pages are: in memory, or on a disk that only `src` can reach. */
export interface PageStore {
  /** Cells that hold the page, from `start` on. */
  open(page: number): Cells;
  readonly start: number;
  /** Whether those cells serve only until the next call. Others stay valid for as long as the caller keeps them. */
  readonly isPassing: boolean;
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
  private readonly pair: PhrasePair;
  /** The latest entries that were taken out of passing pages, and the cells that they fill. */
  private copies: Cells = new Cells(new Int32Array(0));
  private copied: number = 0;

  constructor(
    index: Packed,
    private readonly pages: PageStore,
  ) {
    const meta = index.meta as PhraseTableMeta;
    this.scoreCount = meta.scoreCount;
    this.pageBits = meta.pageBits;
    this.pair = new PhrasePair(meta.scoreCount);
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
      return this.pages.isPassing ? this.copyOut(entry) : entry;
    }
    return NO_ENTRY;
  }

  private copyOut(entry: number): number {
    const { ints } = this.cells;
    const length = this.pair.endOfEntry(this.cells, entry) - entry;
    if (this.copied + length > this.copies.ints.length) {
      this.copies = new Cells(new Int32Array(Math.max(length, COPY_CELLS)));
      this.copied = 0;
    }
    const { copies, copied } = this;
    for (let at = 0; at < length; at++) copies.ints[copied + at] = ints[entry + at];
    this.cells = copies;
    this.copied += length;
    return copied;
  }
}
