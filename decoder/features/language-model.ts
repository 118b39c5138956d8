import { floatView } from '../../models/arrays.js';
import type { Packed } from '../../models/container.js';
import { ROOT } from '../../models/language/layout.js';
import { LanguageModel } from '../../models/language/model.js';
import type { Vocabulary } from '../../models/vocabulary.js';
import type { Lattice } from '../lattice/lattice.js';
import type { OptionStore } from '../options/option-store.js';
import type { Step } from '../search/step.js';
import type { Feature, FeatureContext, FeatureSpec, PairInHand } from './feature.js';
import type { Tally } from './tally.js';

// An option's cells: how many of its words can see the context, its last state when scored alone, and for each such
// word: its id, the state after it when scored alone, and the f32 score of all the words after it.
const BOUNDARY_WORDS = 0;
const LAST_STATE = 1;
const FIRST_WORD = 2;
const WORD_CELLS = 3;

/** Recent transitions, direct-mapped, 4 cells each: state, word, f32 score, next state. */
const CACHE_BITS = 14;

/** The target language model. Only the first words of a phrase are scored in context; the rest are known ahead. */
export class LanguageModelFeature implements Feature {
  private readonly model: LanguageModel;
  private readonly slot: number;
  private readonly options: OptionStore;
  private readonly targetWords: Vocabulary;
  private readonly maxBoundary: number;
  private readonly optionAt: number;
  private readonly stateAt: number;
  /** For each target word of the phrase table: its id in the model plus 1, or 0 until it is needed. */
  private readonly wordIds: Int32Array;
  private readonly cache: Int32Array = new Int32Array(4 << CACHE_BITS).fill(-1);
  private readonly cacheFloats: Float32Array = floatView(this.cache);

  constructor(spec: FeatureSpec, { slot, layout, options, table }: FeatureContext) {
    this.model = new LanguageModel(spec.model as Packed);
    this.slot = slot;
    this.options = options;
    this.targetWords = table.targetWords;
    this.wordIds = new Int32Array(table.targetWords.size);
    this.maxBoundary = Math.max(1, this.model.order - 1);
    this.optionAt = layout.option.take(FIRST_WORD + WORD_CELLS * this.maxBoundary);
    this.stateAt = layout.state.take(1);
  }

  startInput(_lattice: Lattice, step: Step): void {
    step.state[this.stateAt] = this.model.startState;
  }

  estimatePair(inHand: PairInHand, tally: Tally): void {
    let state = ROOT;
    for (let index = 0; index < inHand.pair.targetLength; index++) {
      const entry = this.transition(state, this.wordId(inHand, index));
      tally.expect(this.slot, this.cacheFloats[entry + 2]);
      state = this.cache[entry + 3];
    }
  }

  notePair(inHand: PairInHand, at: number): void {
    const { cells, floats } = this.options;
    const own = at + this.optionAt;
    const boundary = Math.min(inHand.pair.targetLength, this.maxBoundary);
    let state = ROOT;
    for (let index = 0; index < inHand.pair.targetLength; index++) {
      const word = this.wordId(inHand, index);
      const entry = this.transition(state, word);
      state = this.cache[entry + 3];
      for (let earlier = Math.min(index, boundary) - 1; earlier >= 0; earlier--) {
        floats[own + FIRST_WORD + WORD_CELLS * earlier + 2] += this.cacheFloats[entry + 2];
      }
      if (index >= boundary) continue;
      cells[own + FIRST_WORD + WORD_CELLS * index] = word;
      cells[own + FIRST_WORD + WORD_CELLS * index + 1] = state;
    }
    cells[own + BOUNDARY_WORDS] = boundary;
    cells[own + LAST_STATE] = state;
  }

  scorePhrase(step: Step, tally: Tally): void {
    const { cells, floats } = this.options;
    const own = step.option + this.optionAt;
    const end = own + FIRST_WORD + WORD_CELLS * cells[own + BOUNDARY_WORDS];
    let state = step.state[this.stateAt];
    let total = 0;
    for (let at = own + FIRST_WORD; at < end; at += WORD_CELLS) {
      const entry = this.transition(state, cells[at]);
      total += this.cacheFloats[entry + 2];
      state = this.cache[entry + 3];
      if (state !== cells[at + 1]) continue;
      // The context no longer matters: from here the phrase scores as it does alone.
      total += floats[at + 2];
      state = cells[own + LAST_STATE];
      break;
    }
    step.state[this.stateAt] = state;
    tally.add(this.slot, total);
  }

  finish(step: Step, tally: Tally): void {
    tally.add(this.slot, this.cacheFloats[this.transition(step.state[this.stateAt], this.model.endWord) + 2]);
  }

  /** The transition's place in the cache. */
  private transition(state: number, word: number): number {
    const { cache } = this;
    const entry = (Math.imul(Math.imul(state, 0x2545f491) + word, 0x9e3779b1) >>> (32 - CACHE_BITS)) << 2;
    if (cache[entry] !== state || cache[entry + 1] !== word) this.fill(entry, state, word);
    return entry;
  }

  private fill(entry: number, state: number, word: number): void {
    this.cache[entry] = state;
    this.cache[entry + 1] = word;
    this.cacheFloats[entry + 2] = this.model.score(state, word);
    this.cache[entry + 3] = this.model.next;
  }

  private wordId(inHand: PairInHand, index: number): number {
    const spelling = inHand.outsideWord(index);
    if (spelling !== undefined) return this.model.wordId(spelling);
    const word = inHand.pair.word(index);
    if (this.wordIds[word] === 0) this.wordIds[word] = this.model.wordId(this.targetWords.word(word)) + 1;
    return this.wordIds[word] - 1;
  }
}
