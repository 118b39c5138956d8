import { floatView, sharedArray } from '../../models/arrays.js';
import { type Corpus, type CorpusSide, pieceCount } from './corpus.js';
import type { AlignmentModel, Totals } from './model.js';
import { ENTRY_CELLS, type PairTable, probe } from './pair-table.js';
import { forwardWeight, reverseWeight, SLOTS, targetOf } from './soft-links.js';

/** Pairs with less weight in both directions together are left out of the tables. */
const LEAST_WEIGHT = 10;

/** Where each source word occurs. Words of one stem are neighbours, so one walk counts both levels. */
export interface Occurrences {
  /** The words of stem `s` are `words[stemStarts[s]]` up to `words[stemStarts[s + 1]]`. */
  stemStarts: Int32Array;
  words: Int32Array;
  /** The occurrences of word `w` run from `wordStarts[w]` to `wordStarts[w + 1]`. */
  wordStarts: Int32Array;
  tokens: Int32Array;
  /** For each occurrence, the first target token of its piece. */
  targetStarts: Int32Array;
}

/** Where each key's group starts, once `keys` are sorted. */
function groupStarts(keys: Int32Array, keyCount: number): Int32Array {
  const starts = sharedArray(Int32Array, keyCount + 1);
  for (let at = 0; at < keys.length; at++) starts[keys[at] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  return starts;
}

export function indexOccurrences(corpus: Corpus): Occurrences {
  const { source, target } = corpus;
  const stemStarts = groupStarts(source.stems, source.stemCount);
  const words = sharedArray(Int32Array, source.stems.length);
  const nextWord = stemStarts.slice();
  for (let word = 0; word < words.length; word++) words[nextWord[source.stems[word]]++] = word;
  const wordStarts = groupStarts(source.tokens, words.length);
  const tokens = sharedArray(Int32Array, source.tokens.length);
  const targetStarts = sharedArray(Int32Array, source.tokens.length);
  const next = wordStarts.slice();
  for (let piece = 0; piece < pieceCount(corpus); piece++) {
    for (let token = source.starts[piece]; token < source.starts[piece + 1]; token++) {
      const at = next[source.tokens[token]]++;
      tokens[at] = token;
      targetStarts[at] = target.starts[piece];
    }
  }
  return { stemStarts, words, wordStarts, tokens, targetStarts };
}

/** Sums one row of a table, and stores as many of its heaviest pairs as the row has room for. */
class RowSums {
  /** The forward and the reverse sum of each target id. */
  private readonly sums: Float32Array;
  private readonly seen: Int32Array;
  private seenCount: number = 0;
  private readonly counts: Float32Array;

  constructor(
    private readonly table: PairTable,
    targetIds: number,
  ) {
    this.sums = new Float32Array(2 * targetIds);
    this.seen = new Int32Array(targetIds);
    this.counts = floatView(table.cells);
  }

  add(id: number, forward: number, reverse: number): void {
    if (this.weight(id) === 0) this.seen[this.seenCount++] = id;
    this.sums[2 * id] += forward;
    this.sums[2 * id + 1] += reverse;
  }

  store(row: number): void {
    const { starts, sizes, cells } = this.table;
    const { seen, sums, counts } = this;
    const start = starts[row];
    let least = LEAST_WEIGHT;
    let kept = this.countFrom(least);
    while (2 * kept > starts[row + 1] - start) {
      least *= 1.5;
      kept = this.countFrom(least);
    }
    const size = 2 * kept;
    sizes[row] = size;
    cells.fill(0, start * ENTRY_CELLS, (start + size) * ENTRY_CELLS);
    for (let at = 0; at < this.seenCount; at++) {
      const id = seen[at];
      if (this.weight(id) >= least) {
        const cell = probe(cells, start, size, id);
        cells[cell] = id + 1;
        counts[cell + 1] = sums[2 * id];
        counts[cell + 2] = sums[2 * id + 1];
      }
      sums[2 * id] = 0;
      sums[2 * id + 1] = 0;
    }
    this.seenCount = 0;
  }

  private weight(id: number): number {
    return this.sums[2 * id] + this.sums[2 * id + 1];
  }

  private countFrom(least: number): number {
    let count = 0;
    for (let at = 0; at < this.seenCount; at++) if (this.weight(this.seen[at]) >= least) count++;
    return count;
  }
}

/** Fills the pair tables from the soft links. */
export class PairCounter {
  private readonly wordRow: RowSums;
  private readonly stemRow: RowSums;

  constructor(
    private readonly target: CorpusSide,
    private readonly occurrences: Occurrences,
    private readonly softLinks: Int32Array,
    model: AlignmentModel,
  ) {
    this.wordRow = new RowSums(model.words.pairs, target.stems.length);
    this.stemRow = new RowSums(model.stems.pairs, target.stemCount);
  }

  /** Counts the row of one source stem and, if `withWords`, the rows of its words. */
  countStem(stem: number, withWords: boolean): void {
    const { stemStarts, words, wordStarts, tokens, targetStarts } = this.occurrences;
    const { softLinks, target, wordRow, stemRow } = this;
    for (let member = stemStarts[stem]; member < stemStarts[stem + 1]; member++) {
      const word = words[member];
      for (let at = wordStarts[word]; at < wordStarts[word + 1]; at++) {
        const first = tokens[at] * SLOTS;
        for (let slot = first; slot < first + SLOTS && softLinks[slot] !== 0; slot++) {
          const link = softLinks[slot];
          const partner = target.tokens[targetStarts[at] + targetOf(link)];
          if (withWords) wordRow.add(partner, forwardWeight(link), reverseWeight(link));
          stemRow.add(target.stems[partner], forwardWeight(link), reverseWeight(link));
        }
      }
      if (withWords) wordRow.store(word);
    }
    stemRow.store(stem);
  }
}

function sumByStem(side: CorpusSide, words: Totals, stems: Totals): void {
  for (const column of ['emitting', 'emitted'] as const) {
    stems[column].fill(0);
    for (let word = 0; word < side.stems.length; word++) stems[column][side.stems[word]] += words[column][word];
  }
}

/** Fills the totals from the soft links. Unless `withWords`, words emit nothing and so behave as their stems. */
export function countTotals(
  corpus: Corpus,
  softLinks: Int32Array,
  { words, stems }: AlignmentModel,
  withWords: boolean,
): void {
  const { source, target } = corpus;
  for (const totals of [words.source, words.target]) {
    totals.emitting.fill(0);
    totals.emitted.fill(0);
  }
  for (let piece = 0; piece < pieceCount(corpus); piece++) {
    for (let token = source.starts[piece]; token < source.starts[piece + 1]; token++) {
      const word = source.tokens[token];
      for (let slot = token * SLOTS; slot < (token + 1) * SLOTS && softLinks[slot] !== 0; slot++) {
        const link = softLinks[slot];
        const partner = target.tokens[target.starts[piece] + targetOf(link)];
        words.source.emitting[word] += forwardWeight(link);
        words.target.emitted[partner] += forwardWeight(link);
        words.target.emitting[partner] += reverseWeight(link);
        words.source.emitted[word] += reverseWeight(link);
      }
    }
  }
  sumByStem(source, words.source, stems.source);
  sumByStem(target, words.target, stems.target);
  if (!withWords) for (const totals of [words.source, words.target]) totals.emitting.fill(0);
}
