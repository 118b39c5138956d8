import type { Progress } from '../../io/reporter.js';
import { type Cursor, compareCells, copyCells } from '../../io/sort/cursor.js';
import type { PhraseIndex } from './phrase-index.js';
import { FACTS, loneTargetCount, loneTargetPartners, PAIR_CELLS, TARGET_LENGTH, TARGET_SLOT } from './records.js';
import { COUNTS_KEPT, type PairStatistics } from './smoothing.js';

const BLOCK_BITS = 4;

/** Numbers the phrases that occur more than once, in the order of the index. */
export class RecurringPhrases {
  readonly size: number;
  /** For each block of slots: the number of the first phrase whose stretch begins there. */
  private readonly blockFirsts: Float64Array;
  private readonly common: Uint8Array;

  constructor({ common }: PhraseIndex) {
    this.common = common;
    this.blockFirsts = new Float64Array((common.length >> BLOCK_BITS) + 1);
    let size = 0;
    for (let slot = 0; slot < common.length - 1; slot++) {
      if (slot % (1 << BLOCK_BITS) === 0) this.blockFirsts[slot >> BLOCK_BITS] = size;
      size += Math.max(0, common[slot + 1] - common[slot]);
    }
    this.size = size;
  }

  numberOf(firstSlot: number, length: number): number {
    const { common } = this;
    let number = this.blockFirsts[firstSlot >> BLOCK_BITS];
    for (let slot = (firstSlot >> BLOCK_BITS) << BLOCK_BITS; slot < firstSlot; slot++)
      number += Math.max(0, common[slot + 1] - common[slot]);
    return number + length - common[firstSlot] - 1;
  }
}

/** For each target phrase: its occurrences in pairs, and its partners, which are the distinct source phrases of those. */
export class TargetCounts {
  /** Left by `find`. */
  count: number = 0;
  partners: number = 0;
  /** Both numbers of each phrase that recurs. Those of the others stand in their occurrences. */
  private readonly cells: Int32Array;

  constructor(private readonly phrases: RecurringPhrases) {
    this.cells = new Int32Array(2 * phrases.size);
  }

  /** Counts all occurrences, which must be sorted. */
  addAll(occurrences: Cursor, progress: Progress): PairStatistics {
    const countsOfCounts = new Float64Array(COUNTS_KEPT + 1);
    const key = new Int32Array(PAIR_CELLS);
    const { cells } = occurrences;
    let distinct = 0;
    let done = 0;
    for (let more = occurrences.next(); more; ) {
      copyCells(cells, occurrences.at, key, 0, PAIR_CELLS);
      const recurs = loneTargetCount(cells[occurrences.at + FACTS]) === 0;
      let count = 0;
      do {
        count++;
        more = occurrences.next();
      } while (more && compareCells(cells, occurrences.at, key, 0, PAIR_CELLS) === 0);
      if (count <= COUNTS_KEPT) countsOfCounts[count]++;
      if (recurs) {
        const at = 2 * this.phrases.numberOf(key[TARGET_SLOT], key[TARGET_LENGTH]);
        this.cells[at] += count;
        this.cells[at + 1]++;
      }
      done += count;
      if (++distinct % 0x10000 === 0) progress.update(done);
    }
    return { distinct, countsOfCounts };
  }

  /** Looks up the target phrase of an occurrence. */
  find(occurrence: Int32Array): void {
    this.count = loneTargetCount(occurrence[FACTS]);
    this.partners = loneTargetPartners(occurrence[FACTS]);
    if (this.count > 0) return;
    const at = 2 * this.phrases.numberOf(occurrence[TARGET_SLOT], occurrence[TARGET_LENGTH]);
    this.count = this.cells[at];
    this.partners = this.cells[at + 1];
  }
}
