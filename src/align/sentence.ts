import { type CorpusSide, MAX_PIECE_WORDS } from './corpus.js';
import type { Chain } from './hmm.js';
import type { Totals } from './model.js';
import { FULL_WEIGHT } from './soft-links.js';
import { SPELLING_CELLS } from './word-forms.js';

// Priors, as counts of whole links.
/** What a word's translations owe to those of its stem. */
export const STEM_PRIOR: number = 5 * FULL_WEIGHT;
/** The count that every pair of stems starts with, and the most that these may add up to for one stem. */
const PAIR_PRIOR: number = 0.01 * FULL_WEIGHT;
const UNIFORM_PRIOR: number = 100 * FULL_WEIGHT;
/** The probability that a word is emitted from nothing, until the corpus says more. */
const UNLINKED = 0.1;
/** A link pays for a jump, and for another to come back. Without this, the model leaves too many words unlinked. */
const UNLINKED_DISCOUNT = 0.5;

const positions = (): Int32Array => new Int32Array(MAX_PIECE_WORDS);
const values = (): Float64Array => new Float64Array(MAX_PIECE_WORDS);

/** The words of a sentence, or their stems, with their counts. */
class Units {
  readonly ids: Int32Array = positions();
  /** The first position with the same id, where what the piece itself adds to the counts is summed. */
  readonly first: Int32Array = positions();
  /** The next position with the same id, or -1. */
  readonly next: Int32Array = positions();
  readonly ownEmitting: Float64Array = values();
  readonly ownEmitted: Float64Array = values();
  /** For target units: the piece's own links with the source unit at hand. */
  readonly ownForward: Float64Array = values();
  readonly ownReverse: Float64Array = values();
  /** One over the relative frequency. */
  readonly rarity: Float64Array = values();
  /** One over the weight that the unit emits, prior included. */
  readonly share: Float64Array = values();
  private readonly tokenCount: number;

  constructor(
    readonly totals: Totals,
    private readonly prior: number,
  ) {
    this.tokenCount = totals.frequency.reduce((sum, count) => sum + count, 0);
  }

  findRepeats(length: number): void {
    const { ids, first, next } = this;
    for (let at = 0; at < length; at++) {
      let earlier = at - 1;
      while (earlier >= 0 && ids[earlier] !== ids[at]) earlier--;
      first[at] = earlier < 0 ? at : first[earlier];
      if (earlier >= 0) next[earlier] = at;
      next[at] = -1;
      this.ownEmitting[at] = 0;
      this.ownEmitted[at] = 0;
    }
  }

  addOwn(at: number, emitting: number, emitted: number): void {
    this.ownEmitting[this.first[at]] += emitting;
    this.ownEmitted[this.first[at]] += emitted;
  }

  weigh(at: number): void {
    const id = this.ids[at];
    this.rarity[at] = (this.tokenCount + 1) / Math.max(this.totals.frequency[id], 1);
    this.share[at] = 1 / (Math.max(this.totals.emitting[id] - this.ownEmitting[this.first[at]], 0) + this.prior);
  }

  /** How often the unit has no link in other pairs, drawn towards `prior`. */
  unlinkedRate(at: number, prior: number, isTraining: boolean): number {
    const id = this.ids[at];
    let others = this.totals.frequency[id];
    if (isTraining) for (let same = this.first[at]; same >= 0; same = this.next[same]) others--;
    const linked = (this.totals.emitted[id] - this.ownEmitted[this.first[at]]) / FULL_WEIGHT;
    return (Math.max(others - linked, 0) + prior) / (others + 1);
  }
}

/** One side of the piece at hand. */
export class Sentence {
  length: number = 0;
  readonly words: Units;
  readonly stems: Units;
  /** The prior count of each stem that a stem of this side may emit. */
  readonly pairPrior: number;
  readonly spellings: Int32Array = new Int32Array(MAX_PIECE_WORDS * SPELLING_CELLS);

  constructor(
    private readonly side: CorpusSide,
    private readonly classes: Uint8Array,
    wordTotals: Totals,
    stemTotals: Totals,
    otherStems: Totals,
  ) {
    this.words = new Units(wordTotals, STEM_PRIOR);
    // Those seen in training, and one for all the rest.
    const choices = otherStems.frequency.reduce((sum, count) => sum + Math.sign(count), 1);
    this.pairPrior = Math.min(PAIR_PRIOR, UNIFORM_PRIOR / choices);
    this.stems = new Units(stemTotals, this.pairPrior * choices);
  }

  load(piece: number): void {
    const { tokens, starts, stems, spellings } = this.side;
    this.length = starts[piece + 1] - starts[piece];
    for (let at = 0; at < this.length; at++) {
      const word = tokens[starts[piece] + at];
      this.words.ids[at] = word;
      this.stems.ids[at] = stems[word];
      for (let cell = 0; cell < SPELLING_CELLS; cell++) {
        this.spellings[at * SPELLING_CELLS + cell] = spellings[word * SPELLING_CELLS + cell];
      }
    }
    this.words.findRepeats(this.length);
    this.stems.findRepeats(this.length);
  }

  /** Weighs the words, and sets up the chain that emits them. */
  prepare(chain: Chain, states: number, isTraining: boolean, ratesKnown: boolean): void {
    const { words, stems } = this;
    chain.steps = this.length;
    chain.states = states;
    for (let at = 0; at < this.length; at++) {
      words.weigh(at);
      stems.weigh(at);
      chain.classes[at] = this.classes[words.ids[at]];
      const rate = ratesKnown
        ? words.unlinkedRate(at, stems.unlinkedRate(at, UNLINKED, isTraining), isTraining)
        : UNLINKED;
      chain.unlinked[at] = UNLINKED_DISCOUNT * rate;
    }
  }
}
