import { floatView, withRoom } from '../../models/arrays.js';
import { ROOT } from '../../models/language/layout.js';
import type { LanguageModel } from '../../models/language/model.js';
import type { OptionStore } from '../options/option-store.js';
import type { FeatureContext } from './feature.js';

// An option's cells: how many of its words can see the context, its last state and its f32 score when scored alone,
// and for each such word: its id, the state after it when scored alone, and the f32 score of all the words after it.
const WORDS_IN_CONTEXT = 0;
const LAST_STATE = 1;
const SCORE_ALONE = 2;
const FIRST_WORD = 3;
const WORD_CELLS = 3;
const STATE_ALONE = 1;
const SCORE_OF_REST = 2;

/** Recent transitions, direct-mapped, 4 cells each: state, word, f32 score, next state. */
const CACHE_BITS = 15;
const CACHED_WORD = 1;
const CACHED_SCORE = 2;
const CACHED_NEXT_STATE = 3;

/** Scores options with an n-gram model. Only their first words are scored in context; the rest are known ahead. */
export class SequenceScorer {
  /** The state after the last word that was scored. */
  state: number = ROOT;
  /** The model's ids for the option in hand. */
  private words: Int32Array = new Int32Array(32);
  private readonly options: OptionStore;
  private readonly contextLength: number;
  private readonly optionAt: number;
  private readonly cache: Int32Array = new Int32Array(4 << CACHE_BITS).fill(-1);
  private readonly cacheFloats: Float32Array = floatView(this.cache);

  constructor(
    private readonly model: LanguageModel,
    { layout, options }: FeatureContext,
  ) {
    this.options = options;
    this.contextLength = Math.max(1, model.order - 1);
    this.optionAt = layout.option.take(FIRST_WORD + WORD_CELLS * this.contextLength);
  }

  /** Where the caller puts the ids of an option's words, for `noteOption`. */
  wordBuffer(length: number): Int32Array {
    this.words = withRoom(this.words, length);
    return this.words;
  }

  /** Fills the cells of the option at `at`, and gives the score of its words without context. */
  noteOption(length: number, at: number): number {
    const { cells, floats } = this.options;
    const cellsAt = at + this.optionAt;
    const wordsInContext = Math.min(length, this.contextLength);
    let total = 0;
    this.state = ROOT;
    for (let index = 0; index < length; index++) {
      const score = this.scoreWord(this.state, this.words[index]);
      total += score;
      for (let earlier = Math.min(index, wordsInContext) - 1; earlier >= 0; earlier--) {
        floats[cellsAt + FIRST_WORD + WORD_CELLS * earlier + SCORE_OF_REST] += score;
      }
      if (index >= wordsInContext) continue;
      cells[cellsAt + FIRST_WORD + WORD_CELLS * index] = this.words[index];
      cells[cellsAt + FIRST_WORD + WORD_CELLS * index + STATE_ALONE] = this.state;
    }
    cells[cellsAt + WORDS_IN_CONTEXT] = wordsInContext;
    cells[cellsAt + LAST_STATE] = this.state;
    floats[cellsAt + SCORE_ALONE] = total;
    return total;
  }

  scoreAlone(option: number): number {
    return this.options.floats[option + this.optionAt + SCORE_ALONE];
  }

  /** The log probability of an option's words after a state. */
  scoreOption(contextState: number, option: number): number {
    const { cells, floats } = this.options;
    const cellsAt = option + this.optionAt;
    const end = cellsAt + FIRST_WORD + WORD_CELLS * cells[cellsAt + WORDS_IN_CONTEXT];
    let state = contextState;
    let total = 0;
    for (let at = cellsAt + FIRST_WORD; at < end; at += WORD_CELLS) {
      const entry = this.transition(state, cells[at]);
      total += this.cacheFloats[entry + CACHED_SCORE];
      state = this.cache[entry + CACHED_NEXT_STATE];
      if (state !== cells[at + STATE_ALONE]) continue;
      // The context no longer matters: from here the option scores as it does alone.
      total += floats[at + SCORE_OF_REST];
      state = cells[cellsAt + LAST_STATE];
      break;
    }
    this.state = state;
    return total;
  }

  scoreWord(state: number, word: number): number {
    const entry = this.transition(state, word);
    this.state = this.cache[entry + CACHED_NEXT_STATE];
    return this.cacheFloats[entry + CACHED_SCORE];
  }

  /** The transition's place in the cache. */
  private transition(state: number, word: number): number {
    const { cache } = this;
    const entry = (Math.imul(Math.imul(state, 0x2545f491) + word, 0x9e3779b1) >>> (32 - CACHE_BITS)) << 2;
    if (cache[entry] !== state || cache[entry + CACHED_WORD] !== word) this.fill(entry, state, word);
    return entry;
  }

  private fill(entry: number, state: number, word: number): void {
    this.cache[entry] = state;
    this.cache[entry + CACHED_WORD] = word;
    this.cacheFloats[entry + CACHED_SCORE] = this.model.score(state, word);
    this.cache[entry + CACHED_NEXT_STATE] = this.model.next;
  }
}
