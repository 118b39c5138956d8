import { floatView, type NumberArray, sharedArray, withRoom } from '../arrays.js';
import type { Packed } from '../container.js';
import { Vocabulary } from '../vocabulary.js';
import {
  filterBit,
  filterCell,
  LANGUAGE_MODEL_FORMAT,
  type LanguageModelMeta,
  NEXT,
  PROBABILITY,
  ROOT,
  STATE_CELLS,
  SUFFIX,
  TRANSITION_CELLS,
  WORD,
} from './layout.js';
import { GrowingTransitions } from './transitions.js';

/** No array of a model holds more than about 2^24 states or transitions. */
const DEFAULT_PAGE_BITS = 24;
/** In `NEXT` until `finish`: an n-gram of the highest order, which is no state itself. */
const NO_STATE = -1;

/** Makes the automaton from n-grams, given shortest first. Probabilities and weights are natural logarithms. */
export class LanguageModelBuilder {
  readonly vocabulary: Vocabulary = new Vocabulary();
  private readonly order: number;
  private readonly transitions: GrowingTransitions;
  private readonly pages: Int32Array[] = [];
  private readonly pageFloats: Float32Array[] = [];
  private readonly expectedStates: number;
  private unigramProbabilities: Float32Array = new Float32Array(1024);
  private stateCount: number = 0;
  /** Kept only while building: each state's length, and its last word. Its `SUFFIX` cell holds its prefix. */
  private lengths: Uint8Array;
  private lastWords: Int32Array;

  constructor(
    expectedCounts: readonly number[],
    private readonly pageBits: number = DEFAULT_PAGE_BITS,
  ) {
    const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);
    this.order = expectedCounts.length;
    this.transitions = new GrowingTransitions(sum(expectedCounts.slice(1)), 2 ** pageBits);
    this.expectedStates = expectedCounts[0] + sum(expectedCounts.slice(1, -1)) + 4;
    this.lengths = new Uint8Array(this.expectedStates);
    this.lastWords = new Int32Array(this.expectedStates);
    this.addState(ROOT, 0, 0, 0);
  }

  /** Of two equal n-grams the first stands, here and in `addNgram`. */
  addUnigram(word: string, probability: number, backoff: number): void {
    const known = this.vocabulary.size;
    const id = this.vocabulary.add(word);
    if (id < known) return;
    this.unigramProbabilities = withRoom(this.unigramProbabilities, id + 1);
    this.unigramProbabilities[id] = probability;
    this.addState(ROOT, id, 1, this.order > 1 ? backoff : 0);
  }

  addNgram(words: Int32Array, length: number, probability: number, backoff: number): void {
    const { transitions } = this;
    let context = words[0] + 1;
    for (let at = 1; at < length - 1; at++) {
      // A pruned model may lack an n-gram's prefix. It is added, and gets its backed-off probability in `finish`.
      if (!transitions.find(context, words[at])) this.addTransition(context, words[at], at + 1, Number.NaN, 0);
      context = transitions.cells[transitions.at + NEXT];
    }
    const word = words[length - 1];
    if (!transitions.find(context, word)) this.addTransition(context, word, length, probability, backoff);
  }

  finish(): Packed<LanguageModelMeta> {
    for (let length = 2; length < this.order; length++) {
      for (let state = 1; state < this.stateCount; state++) if (this.lengths[state] === length) this.linkSuffix(state);
    }
    this.linkTransitions();
    for (let state = 1; state < this.stateCount; state++)
      this.setCell(state, SUFFIX, this.shortest(this.suffix(state)));
    const unigrams = sharedArray(Int32Array, 2 * this.vocabulary.size);
    const unigramFloats = floatView(unigrams);
    for (let word = 0; word < this.vocabulary.size; word++) {
      unigramFloats[2 * word] = this.unigramProbabilities[word];
      unigrams[2 * word + 1] = this.shortest(word + 1);
    }
    const { shards } = this.transitions;
    const arrays: Record<string, NumberArray> = { ...this.vocabulary.pack('words'), unigrams };
    for (const [index, shard] of shards.entries()) arrays[`transitions.${index}`] = shard;
    for (const [index, page] of this.pages.entries()) arrays[`states.${index}`] = page;
    const meta = { order: this.order, shardCount: shards.length, pageBits: this.pageBits };
    return { ...LANGUAGE_MODEL_FORMAT, meta, arrays };
  }

  private addTransition(context: number, word: number, length: number, probability: number, backoff: number): void {
    const { transitions } = this;
    transitions.insert(context, word);
    transitions.floats[transitions.at + PROBABILITY] = probability;
    transitions.cells[transitions.at + NEXT] =
      length < this.order ? this.addState(context, word, length, backoff) : NO_STATE;
    this.setCell(context, filterCell(word), this.cell(context, filterCell(word)) | filterBit(word));
  }

  private addState(prefix: number, word: number, length: number, backoff: number): number {
    const state = this.stateCount++;
    const page = state >>> this.pageBits;
    const record = this.record(state);
    if (page === this.pages.length || record === this.pages[page].length) {
      const pageStates = 2 ** this.pageBits;
      const wanted = Math.max(this.expectedStates - page * pageStates, Math.ceil((1.25 * record) / STATE_CELLS) + 1);
      const cells = sharedArray(Int32Array, STATE_CELLS * Math.min(wanted, pageStates));
      cells.set(this.pages[page] ?? []);
      this.pages[page] = cells;
      this.pageFloats[page] = floatView(cells);
    }
    this.pageFloats[page][record] = backoff;
    this.pages[page][record + SUFFIX] = prefix;
    this.lengths = withRoom(this.lengths, state + 1);
    this.lastWords = withRoom(this.lastWords, state + 1);
    this.lengths[state] = length;
    this.lastWords[state] = word;
    return state;
  }

  /** Needs the links of all shorter states. */
  private linkSuffix(state: number): void {
    const prefix = this.cell(state, SUFFIX);
    this.setCell(state, SUFFIX, this.follow(this.suffix(prefix), this.lastWords[state]));
  }

  /** The longest state that ends the words of `context` followed by `word`. `context` is below the highest order. */
  private follow(context: number, word: number): number {
    const { transitions } = this;
    for (let state = context; state !== ROOT; state = this.suffix(state)) {
      if (transitions.find(state, word)) return transitions.cells[transitions.at + NEXT];
    }
    return word + 1;
  }

  private linkTransitions(): void {
    const { shards, shardFloats } = this.transitions;
    for (const [index, cells] of shards.entries()) {
      const floats = shardFloats[index];
      for (let at = 0; at < cells.length; at += TRANSITION_CELLS) {
        const context = cells[at];
        if (context === ROOT) continue;
        const word = cells[at + WORD];
        if (Number.isNaN(floats[at + PROBABILITY])) floats[at + PROBABILITY] = this.backedOff(context, word);
        const next = cells[at + NEXT];
        cells[at + NEXT] = this.shortest(next === NO_STATE ? this.follow(this.suffix(context), word) : next);
      }
    }
  }

  private backedOff(context: number, word: number): number {
    const { transitions } = this;
    let total = 0;
    for (let state = context; state !== ROOT; state = this.suffix(state)) {
      const probability = transitions.find(state, word) ? transitions.floats[transitions.at + PROBABILITY] : Number.NaN;
      if (!Number.isNaN(probability)) return total + probability;
      total += this.backoff(state);
    }
    return total + this.unigramProbabilities[word];
  }

  /** Skips states that nothing follows and that cost nothing to leave, so that more hypotheses recombine. */
  private shortest(longest: number): number {
    let state = longest;
    while (state !== ROOT && this.backoff(state) === 0 && this.hasNoSuccessor(state)) state = this.suffix(state);
    return state;
  }

  private hasNoSuccessor(state: number): boolean {
    return (this.cell(state, filterCell(0)) | this.cell(state, filterCell(32))) === 0;
  }

  private suffix(state: number): number {
    return this.cell(state, SUFFIX);
  }

  private backoff(state: number): number {
    return this.pageFloats[state >>> this.pageBits][this.record(state)];
  }

  private record(state: number): number {
    return (state & ((1 << this.pageBits) - 1)) * STATE_CELLS;
  }

  private cell(state: number, field: number): number {
    return this.pages[state >>> this.pageBits][this.record(state) + field];
  }

  private setCell(state: number, field: number, value: number): void {
    this.pages[state >>> this.pageBits][this.record(state) + field] = value;
  }
}
