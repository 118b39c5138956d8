import type { Corpus } from './corpus.js';
import type { PhraseIndex } from './phrase-index.js';

/**
 * For each position, the mean probability of its word given the words linked to it, or given the empty word.
 * A phrase pair holds all links of its words, so its lexical weight is a product over consecutive positions.
 */
export interface LexicalFactors {
  source: Float32Array;
  target: Float32Array;
}

export function lexicalBytes({ source, target }: Corpus): number {
  return 4 * source.words.length + 6 * target.words.length + 12 * (source.spellings.size + target.spellings.size);
}

/** Moses keeps seven decimals of a word's probability. The floor saves rare pairs of a huge corpus from 0. */
function wordProbability(count: number, total: number): number {
  return Math.max(1, Math.round((count / total) * 1e7)) / 1e7;
}

/** Sets the factors of unlinked positions, and returns for each word its links plus its unlinked occurrences. */
function explainUnlinked(
  words: Int32Array,
  vocabularySize: number,
  linkCount: (position: number) => number,
  factors: Float32Array,
): Int32Array {
  const totals = new Int32Array(vocabularySize);
  const unlinked = new Int32Array(vocabularySize);
  let allUnlinked = 0;
  for (let at = 0; at < words.length; at++) {
    totals[words[at]] += Math.max(1, linkCount(at));
    if (linkCount(at) > 0 || words[at] === 0) continue;
    unlinked[words[at]]++;
    allUnlinked++;
  }
  for (let at = 0; at < words.length; at++) {
    if (linkCount(at) === 0 && words[at] !== 0) factors[at] = wordProbability(unlinked[words[at]], allUnlinked);
  }
  return totals;
}

export function lexicalFactors(corpus: Corpus, sourceIndex: PhraseIndex): LexicalFactors {
  const { linkStarts, linkTargets } = corpus;
  const sourceWords = corpus.source.words;
  const targetWords = corpus.target.words;
  const source = new Float32Array(sourceWords.length);
  const target = new Float32Array(targetWords.length);
  const targetLinks = new Uint16Array(targetWords.length);
  for (let link = 0; link < linkTargets.length; link++) targetLinks[linkTargets[link]]++;
  const sourceLinks = (at: number): number => linkStarts[at + 1] - linkStarts[at];
  const sourceTotals = explainUnlinked(sourceWords, corpus.source.spellings.size, sourceLinks, source);
  const targetTotals = explainUnlinked(targetWords, corpus.target.spellings.size, (at) => targetLinks[at], target);

  // The index brings each source word's occurrences together, so one row of the word table is enough at a time.
  const { positions } = sourceIndex;
  const row = new Int32Array(targetTotals.length);
  const rowOwners = new Int32Array(targetTotals.length);
  for (let first = 0, end = 0; first < positions.length; first = end) {
    const word = sourceWords[positions[first]];
    end = sourceIndex.endSlot(first, 1);
    for (let slot = first; slot < end; slot++) {
      for (let link = linkStarts[positions[slot]]; link < linkStarts[positions[slot] + 1]; link++) {
        const other = targetWords[linkTargets[link]];
        row[other] = rowOwners[other] === word ? row[other] + 1 : 1;
        rowOwners[other] = word;
      }
    }
    for (let slot = first; slot < end; slot++) {
      const at = positions[slot];
      for (let link = linkStarts[at]; link < linkStarts[at + 1]; link++) {
        const otherAt = linkTargets[link];
        const other = targetWords[otherAt];
        source[at] += wordProbability(row[other], targetTotals[other]) / sourceLinks(at);
        target[otherAt] += wordProbability(row[other], sourceTotals[word]) / targetLinks[otherAt];
      }
    }
  }
  return { source, target };
}

export function lexicalWeight(factors: Float32Array, start: number, length: number): number {
  let weight = 1;
  for (let at = start; at < start + length; at++) weight *= factors[at];
  return weight;
}
