import { floatView } from '../../models/arrays.js';
import type { Corpus } from './corpus.js';
import type { Chain } from './hmm.js';
import type { AlignmentModel } from './model.js';
import { prefetch, probe } from './pair-table.js';
import { Sentence, STEM_PRIOR } from './sentence.js';
import { FULL_WEIGHT, forwardWeight, reverseWeight, SLOTS, targetOf } from './soft-links.js';
import { SPELLING_CELLS, similarity } from './word-forms.js';

/** The head start of two words with the same spelling. */
const SPELLING_PRIOR: number = 3 * FULL_WEIGHT;

/**
 * Scores every word of a piece as a translation of every other: its probability over its relative frequency.
 * In training, a piece is scored without its own counts, so a rare word cannot vouch for its own links.
 */
export class Emissions {
  private readonly source: Sentence;
  private readonly target: Sentence;
  private readonly wordCounts: Float32Array;
  private readonly stemCounts: Float32Array;
  private readonly prefetched: Int32Array = new Int32Array(1);

  /** `counted` holds the soft links that the model was counted from, if this is its training text. */
  constructor(
    private readonly corpus: Corpus,
    private readonly model: AlignmentModel,
    private readonly counted: Int32Array | undefined,
  ) {
    const { words, stems } = model;
    this.source = new Sentence(corpus.source, model.sourceClasses, words.source, stems.source, stems.target);
    this.target = new Sentence(corpus.target, model.targetClasses, words.target, stems.target, stems.source);
    this.wordCounts = floatView(words.pairs.cells);
    this.stemCounts = floatView(stems.pairs.cells);
  }

  /** Fills both chains. How often a word has no link is known only once every piece has been counted. */
  score(piece: number, forward: Chain, reverse: Chain, ratesKnown: boolean): void {
    const { source, target, counted } = this;
    const firstSlot = this.corpus.source.starts[piece] * SLOTS;
    source.load(piece);
    target.load(piece);
    if (counted) this.sumOwnTotals(counted, firstSlot);
    target.prepare(forward, source.length, counted !== undefined, ratesKnown);
    source.prepare(reverse, target.length, counted !== undefined, ratesKnown);
    for (let at = 0; at < source.length; at++) {
      if (source.words.first[at] < at) {
        this.copyRow(source.words.first[at], at, forward.links, reverse.links);
        continue;
      }
      if (counted) this.addOwnPairs(counted, firstSlot, at, 1);
      this.scoreRow(at, forward.links, reverse.links);
      if (counted) this.addOwnPairs(counted, firstSlot, at, -1);
    }
  }

  private sumOwnTotals(counted: Int32Array, firstSlot: number): void {
    const { source, target } = this;
    for (let at = 0; at < source.length; at++) {
      for (let slot = 0; slot < SLOTS; slot++) {
        const link = counted[firstSlot + at * SLOTS + slot];
        if (link === 0) break;
        source.words.addOwn(at, forwardWeight(link), reverseWeight(link));
        source.stems.addOwn(at, forwardWeight(link), reverseWeight(link));
        target.words.addOwn(targetOf(link), reverseWeight(link), forwardWeight(link));
        target.stems.addOwn(targetOf(link), reverseWeight(link), forwardWeight(link));
      }
    }
  }

  private addOwnPairs(counted: Int32Array, firstSlot: number, at: number, sign: 1 | -1): void {
    const { source } = this;
    const { words, stems } = this.target;
    for (let same = source.stems.first[at]; same >= 0; same = source.stems.next[same]) {
      for (let slot = 0; slot < SLOTS; slot++) {
        const link = counted[firstSlot + same * SLOTS + slot];
        if (link === 0) break;
        stems.ownForward[stems.first[targetOf(link)]] += sign * forwardWeight(link);
        stems.ownReverse[stems.first[targetOf(link)]] += sign * reverseWeight(link);
        if (source.words.first[same] !== at) continue;
        words.ownForward[words.first[targetOf(link)]] += sign * forwardWeight(link);
        words.ownReverse[words.first[targetOf(link)]] += sign * reverseWeight(link);
      }
    }
  }

  private copyRow(from: number, to: number, forward: Float64Array, reverse: Float64Array): void {
    const height = this.source.length;
    const width = this.target.length;
    for (let column = 0; column < width; column++) {
      forward[column * height + to] = forward[column * height + from];
      reverse[to * width + column] = reverse[from * width + column];
    }
  }

  private scoreRow(at: number, forward: Float64Array, reverse: Float64Array): void {
    const { source, target, wordCounts, stemCounts } = this;
    const { words, stems } = target;
    const wordPairs = this.model.words.pairs;
    const stemPairs = this.model.stems.pairs;
    const wordStart = wordPairs.starts[source.words.ids[at]];
    const wordSize = wordPairs.sizes[source.words.ids[at]];
    const stemStart = stemPairs.starts[source.stems.ids[at]];
    const stemSize = stemPairs.sizes[source.stems.ids[at]];
    const forwardFloor = source.pairPrior;
    const reverseFloor = target.pairPrior;
    const wordShare = source.words.share[at];
    const stemShare = STEM_PRIOR * source.stems.share[at];
    const wordRarity = source.words.rarity[at];
    const stemRarity = STEM_PRIOR * source.stems.rarity[at];
    const height = source.length;
    const width = target.length;
    this.prefetched[0] =
      prefetch(stemPairs, source.stems.ids[at], stems.ids, width) |
      prefetch(wordPairs, source.words.ids[at], words.ids, width);
    for (let column = 0; column < width; column++) {
      const first = words.first[column];
      if (first < column) {
        forward[column * height + at] = forward[first * height + at];
        reverse[at * width + column] = reverse[at * width + first];
        continue;
      }
      const alike =
        SPELLING_PRIOR * similarity(source.spellings, at * SPELLING_CELLS, target.spellings, column * SPELLING_CELLS);
      let forwardStem = forwardFloor + alike;
      let reverseStem = reverseFloor + alike;
      let forwardWord = 0;
      let reverseWord = 0;
      const stemCell = stemSize > 0 ? probe(stemPairs.cells, stemStart, stemSize, stems.ids[column]) : -1;
      // Words are not looked up where even their stems never meet.
      if (stemCell >= 0 && stemPairs.cells[stemCell] !== 0) {
        forwardStem += positive(stemCounts[stemCell + 1] - stems.ownForward[stems.first[column]]);
        reverseStem += positive(stemCounts[stemCell + 2] - stems.ownReverse[stems.first[column]]);
        if (wordSize > 0) {
          const wordCell = probe(wordPairs.cells, wordStart, wordSize, words.ids[column]);
          forwardWord = positive(wordCounts[wordCell + 1] - words.ownForward[column]);
          reverseWord = positive(wordCounts[wordCell + 2] - words.ownReverse[column]);
        }
      }
      forward[column * height + at] =
        wordShare * (forwardWord * words.rarity[column] + forwardStem * stemShare * stems.rarity[column]);
      reverse[at * width + column] =
        words.share[column] * (reverseWord * wordRarity + reverseStem * stems.share[column] * stemRarity);
    }
  }
}

/** The value, or 0 if it is negative. There is no branch, which would be hard to predict. */
function positive(value: number): number {
  return 0.5 * (value + Math.abs(value));
}
