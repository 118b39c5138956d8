import { NO_WORD } from '../vocabulary.js';
import { type ContextLexicon, MOST_CHOICES } from './lexicon.js';
import { firstNextWord, type Network, nextWordWidth } from './network.js';
import { NEXT_WORD_WINDOW, PRECEDENCE_WINDOW } from './weights.js';

/** No next word scores lower than this. */
export const LEAST_LOG_PROBABILITY = -25;

/**
 * What the context model says of one sentence. Positions count from 0. Each head runs when it is first asked, and is
 * a table from then on. A reading stays valid while its model reads other sentences.
 */
export class ContextReading {
  readonly length: number;
  private readonly states: Float32Array;
  private readonly ids: Int32Array;
  private nextWords: Float32Array | undefined = undefined;
  private nextOpenWords: Float32Array | undefined = undefined;
  private precedences: Float32Array | undefined = undefined;
  private choices: Float32Array | undefined = undefined;

  constructor(
    private readonly network: Network,
    private readonly lexicon: ContextLexicon,
    words: readonly string[],
  ) {
    this.length = words.length;
    this.states = network.states(words);
    this.ids = Int32Array.from(words, (word) => lexicon.words.find(word));
  }

  /**
   * The natural log of P(word `to` is translated right after word `from`); `from` is -1 at the sentence's start.
   * These sum to 1 over all words. It is `LEAST_LOG_PROBABILITY` for `from` itself and beyond `NEXT_WORD_WINDOW`.
   */
  logProbability(from: number, to: number): number {
    this.nextWords ??= this.network.nextWordTable(this.states, 'nextWord');
    return this.lookUpJump(this.nextWords, from, to);
  }

  /**
   * The same, given that `to` is not translated yet. This is the question that the WaW model answers, and the better
   * one for ranking the open words: a jump back is rare, but likely once its word has been left open.
   */
  openLogProbability(from: number, to: number): number {
    this.nextOpenWords ??= this.network.nextWordTable(this.states, 'nextOpenWord');
    return this.lookUpJump(this.nextOpenWords, from, to);
  }

  /** For `left` < `right`, the log odds that `right` is translated first; 0 beyond `PRECEDENCE_WINDOW`. */
  swapLogOdds(left: number, right: number): number {
    if (right - left > PRECEDENCE_WINDOW) return 0;
    this.precedences ??= this.network.precedenceTable(this.states);
    return this.precedences[left * PRECEDENCE_WINDOW + right - left - 1];
  }

  /**
   * The log of how much likelier this sentence makes a word's translation than its prior does; 0 for an unknown word.
   * `key` comes from `translationKey`. All of a word's rarer translations share one value.
   */
  choiceLogRatio(position: number, key: number): number {
    const id = this.ids[position];
    if (id === NO_WORD) return 0;
    this.choices ??= this.network.choiceTable(this.states, this.ids);
    return this.choices[position * MOST_CHOICES + this.lexicon.choiceOf(id, key)];
  }

  private lookUpJump(table: Float32Array, from: number, to: number): number {
    if (Math.abs(to - from) > NEXT_WORD_WINDOW) return LEAST_LOG_PROBABILITY;
    return Math.max(LEAST_LOG_PROBABILITY, table[(from + 1) * nextWordWidth(this.length) + to - firstNextWord(from)]);
  }
}
