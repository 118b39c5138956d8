import { sharedArray } from '../../models/arrays.js';
import type { Corpus, CorpusSide } from './corpus.js';
import { emptyJumps, jumpClasses } from './jumps.js';
import { createPairTable, type PairTable } from './pair-table.js';

/** Totals for each word, or each stem, of one language. Weights are in units of 1 / `FULL_WEIGHT`. */
export interface Totals {
  frequency: Int32Array;
  /** The weight of the links along which it emits a word of the other language. */
  emitting: Float64Array;
  /** The weight of the links along which it is emitted. */
  emitted: Float64Array;
}

/** Counts at one level of detail: of words, or of stems. */
export interface Level {
  pairs: PairTable;
  source: Totals;
  target: Totals;
}

export interface AlignmentModel {
  words: Level;
  stems: Level;
  /** Jumps over source words as the target is emitted, and the reverse. */
  forwardJumps: Float64Array;
  reverseJumps: Float64Array;
  /** The jump class of each word. */
  sourceClasses: Uint8Array;
  targetClasses: Uint8Array;
}

function emptyTotals(ids: number): Totals {
  return {
    frequency: sharedArray(Int32Array, ids),
    emitting: sharedArray(Float64Array, ids),
    emitted: sharedArray(Float64Array, ids),
  };
}

function countFrequencies({ tokens, stems, stemCount }: CorpusSide): [words: Totals, stems: Totals] {
  const wordTotals = emptyTotals(stems.length);
  const stemTotals = emptyTotals(stemCount);
  for (let at = 0; at < tokens.length; at++) wordTotals.frequency[tokens[at]]++;
  for (let word = 0; word < stems.length; word++) stemTotals.frequency[stems[word]] += wordTotals.frequency[word];
  return [wordTotals, stemTotals];
}

/** A model that knows the frequencies of `corpus` and no links yet. `planRows` gives the rows their room. */
export function untrainedModel(corpus: Corpus, planRows: (frequencies: Int32Array[]) => Int32Array[]): AlignmentModel {
  const [sourceWords, sourceStems] = countFrequencies(corpus.source);
  const [targetWords, targetStems] = countFrequencies(corpus.target);
  const [wordPairs, stemPairs] = planRows([sourceWords.frequency, sourceStems.frequency]).map(createPairTable);
  return {
    words: { pairs: wordPairs, source: sourceWords, target: targetWords },
    stems: { pairs: stemPairs, source: sourceStems, target: targetStems },
    forwardJumps: emptyJumps(),
    reverseJumps: emptyJumps(),
    sourceClasses: jumpClasses(sourceWords.frequency),
    targetClasses: jumpClasses(targetWords.frequency),
  };
}
