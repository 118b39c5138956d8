import { floatView, withRoom } from '../../models/arrays.js';
import { ROOT } from '../../models/language/layout.js';
import type { LanguageModel } from '../../models/language/model.js';
import type { OptionStore } from '../options/option-store.js';
import type { FeatureContext } from './feature.js';

// An option's cells: how many of its words can see the context, its last state when scored alone, and for each such
// word: its id, the state after it when scored alone, and the f32 score of all the words after it.
const BOUNDARY_WORDS = 0;
const LAST_STATE = 1;
const FIRST_WORD = 2;
const WORD_CELLS = 3;

/** Recent transitions, direct-mapped, 4 cells each: state, word, f32 score, next state. */
const CACHE_BITS = 14;

/** Scores options with an n-gram model. Only their first words are scored in context; the rest are known ahead. */
export class SequenceScorer {
  /** The state after the last word that was scored. */
  next: number = ROOT;
  /** The model's ids for the option in hand. */
  private words: Int32Array = new Int32Array(32);
  private readonly options: OptionStore;
  private readonly maxBoundary: number;
  private readonly optionAt: number;
  private readonly cache: Int32Array = new Int32Array(4 << CACHE_BITS).fill(-1);
  private readonly cacheFloats: Float32Array = floatView(this.cache);

  constructor(
    private readonly model: LanguageModel,
    { layout, options }: FeatureContext,
  ) {
    this.options = options;
    this.maxBoundary = Math.max(1, model.order - 1);
    this.optionAt = layout.option.take(FIRST_WORD + WORD_CELLS * this.maxBoundary);
  }

  /** Where the caller puts the ids of an option's words, for `note`. */
  wordBuffer(length: number): Int32Array {
    this.words = withRoom(this.words, length);
    return this.words;
  }

  /** Fills the cells of the option at `at`, and gives the score of its words without context. */
  note(length: number, at: number): number {
    const { cells, floats } = this.options;
    const own = at + this.optionAt;
    const boundary = Math.min(length, this.maxBoundary);
    let total = 0;
    this.next = ROOT;
    for (let index = 0; index < length; index++) {
      const score = this.scoreWord(this.next, this.words[index]);
      total += score;
      for (let earlier = Math.min(index, boundary) - 1; earlier >= 0; earlier--) {
        floats[own + FIRST_WORD + WORD_CELLS * earlier + 2] += score;
      }
      if (index >= boundary) continue;
      cells[own + FIRST_WORD + WORD_CELLS * index] = this.words[index];
      cells[own + FIRST_WORD + WORD_CELLS * index + 1] = this.next;
    }
    cells[own + BOUNDARY_WORDS] = boundary;
    cells[own + LAST_STATE] = this.next;
    return total;
  }

  scoreOption(context: number, option: number): number {
    const { cells, floats } = this.options;
    const own = option + this.optionAt;
    const end = own + FIRST_WORD + WORD_CELLS * cells[own + BOUNDARY_WORDS];
    let state = context;
    let total = 0;
    for (let at = own + FIRST_WORD; at < end; at += WORD_CELLS) {
      const entry = this.transition(state, cells[at]);
      total += this.cacheFloats[entry + 2];
      state = this.cache[entry + 3];
      if (state !== cells[at + 1]) continue;
      // The context no longer matters: from here the option scores as it does alone.
      total += floats[at + 2];
      state = cells[own + LAST_STATE];
      break;
    }
    this.next = state;
    return total;
  }

  scoreWord(state: number, word: number): number {
    const entry = this.transition(state, word);
    this.next = this.cache[entry + 3];
    return this.cacheFloats[entry + 2];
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
}
