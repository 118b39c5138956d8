import { floatView, type NumberArray, sharedArray, withRoom } from '../arrays.js';
import type { Packed } from '../container.js';
import { Vocabulary } from '../vocabulary.js';
import {
  LANGUAGE_MODEL_FORMAT,
  type LanguageModelMeta,
  NEXT,
  PROBABILITY,
  ROOT,
  TRANSITION_CELLS,
  WORD,
} from './layout.js';
import { GrowingStates } from './states.js';
import { GrowingTransitions } from './transitions.js';

/** No array of a model holds more than about 2^24 states or transitions. */
const DEFAULT_PAGE_BITS = 24;
/** In `NEXT` until `finish`: an n-gram of the highest order, which is no state itself. */
const NO_STATE = -1;
/**
 * Building mostly waits for memory. So it works in batches, and first reads the places that a batch will need in a
 * loop without dependencies, where those waits overlap.
 */
const BATCH = 128;

/** Makes the automaton from n-grams, given shortest first. Probabilities and weights are natural logarithms. */
export class LanguageModelBuilder {
  readonly vocabulary: Vocabulary = new Vocabulary();
  /** Keeps the compiler from dropping the reads ahead. */
  touched: number = 0;
  private readonly order: number;
  private readonly transitions: GrowingTransitions;
  /** Until `finish`, a state's suffix link holds its prefix. */
  private readonly states: GrowingStates;
  private unigramProbabilities: Float32Array = new Float32Array(1024);
  private lengths: Uint8Array;
  private lastWords: Int32Array;
  /** N-grams of one length that wait to be added: a column of `BATCH` cells for each of their words. */
  private readonly batchWords: Int32Array;
  private readonly batchProbabilities: Float64Array = new Float64Array(BATCH);
  private readonly batchBackoffs: Float64Array = new Float64Array(BATCH);
  private readonly contexts: Int32Array = new Int32Array(BATCH);
  private batchSize: number = 0;
  private batchLength: number = 0;

  constructor(
    expectedCounts: readonly number[],
    private readonly pageBits: number = DEFAULT_PAGE_BITS,
  ) {
    const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);
    const expectedStates = expectedCounts[0] + sum(expectedCounts.slice(1, -1)) + 4;
    this.order = expectedCounts.length;
    this.transitions = new GrowingTransitions(sum(expectedCounts.slice(1)), 2 ** pageBits);
    this.states = new GrowingStates(expectedStates, pageBits);
    this.lengths = new Uint8Array(expectedStates);
    this.lastWords = new Int32Array(expectedStates);
    this.batchWords = new Int32Array(this.order * BATCH);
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
    if (this.batchSize === BATCH || length !== this.batchLength) this.addBatch();
    const item = this.batchSize++;
    this.batchLength = length;
    for (let at = 0; at < length; at++) this.batchWords[at * BATCH + item] = words[at];
    this.batchProbabilities[item] = probability;
    this.batchBackoffs[item] = backoff;
  }

  finish(): Packed<LanguageModelMeta> {
    const { states } = this;
    const { shards } = this.transitions;
    this.addBatch();
    for (let length = 2; length < this.order; length++) {
      for (let first = 1; first < states.count; first += BATCH) this.linkSuffixes(first, length);
    }
    for (const [shard, cells] of shards.entries()) {
      for (let first = 0; first < cells.length; first += BATCH * TRANSITION_CELLS) this.linkTransitions(shard, first);
    }
    for (let state = 1; state < states.count; state++) states.setSuffix(state, states.shortest(states.suffix(state)));
    const unigrams = sharedArray(Int32Array, 2 * this.vocabulary.size);
    const unigramFloats = floatView(unigrams);
    for (let word = 0; word < this.vocabulary.size; word++) {
      unigramFloats[2 * word] = this.unigramProbabilities[word];
      unigrams[2 * word + 1] = states.shortest(word + 1);
    }
    const arrays: Record<string, NumberArray> = { ...this.vocabulary.pack('words'), unigrams };
    for (const [index, shard] of shards.entries()) arrays[`transitions.${index}`] = shard;
    for (const [index, page] of states.pages.entries()) arrays[`states.${index}`] = page;
    const meta = { order: this.order, shardCount: shards.length, pageBits: this.pageBits };
    return { ...LANGUAGE_MODEL_FORMAT, meta, arrays };
  }

  private addBatch(): void {
    const { transitions, states, contexts, batchWords, batchSize, batchLength } = this;
    for (let item = 0; item < batchSize; item++) contexts[item] = batchWords[item] + 1;
    for (let length = 2; length <= batchLength; length++) {
      const column = (length - 1) * BATCH;
      const whole = length === batchLength;
      let touched = 0;
      for (let item = 0; item < batchSize; item++) touched ^= transitions.touch(contexts[item], batchWords[column + item]);
      for (let item = 0; whole && item < batchSize; item++) touched ^= states.suffix(contexts[item]);
      this.touched = touched & 1;
      for (let item = 0; item < batchSize; item++) {
        const word = batchWords[column + item];
        if (!transitions.find(contexts[item], word)) {
          transitions.insert(contexts[item], word);
          // A pruned model may lack an n-gram's prefix. It is added, and gets its backed-off probability in `finish`.
          transitions.floats[transitions.at + PROBABILITY] = whole ? this.batchProbabilities[item] : Number.NaN;
          transitions.cells[transitions.at + NEXT] =
            length < this.order ? this.addState(contexts[item], word, length, whole ? this.batchBackoffs[item] : 0) : NO_STATE;
          states.addSuccessor(contexts[item], word);
        }
        contexts[item] = transitions.cells[transitions.at + NEXT];
      }
    }
    this.batchSize = 0;
  }

  private addState(prefix: number, word: number, length: number, backoff: number): number {
    const state = this.states.add(backoff);
    this.states.setSuffix(state, prefix);
    if (state === this.lengths.length) {
      this.lengths = withRoom(this.lengths, state + 1);
      this.lastWords = withRoom(this.lastWords, state + 1);
    }
    this.lengths[state] = length;
    this.lastWords[state] = word;
    return state;
  }

  /** Links the states of one length in a batch. It needs the links of all shorter states. */
  private linkSuffixes(first: number, length: number): void {
    const { states, lengths, lastWords, contexts } = this;
    const end = Math.min(first + BATCH, states.count);
    let touched = 0;
    for (let state = first; state < end; state++) {
      if (lengths[state] === length) contexts[state - first] = states.suffix(states.suffix(state));
    }
    for (let state = first; state < end; state++) {
      if (lengths[state] === length) touched ^= this.transitions.touch(contexts[state - first], lastWords[state]);
    }
    this.touched = touched & 1;
    for (let state = first; state < end; state++) {
      if (lengths[state] === length) states.setSuffix(state, this.follow(contexts[state - first], lastWords[state]));
    }
  }

  /** Gives a batch of transitions their final next state, and their probability if they lack one. */
  private linkTransitions(shard: number, first: number): void {
    const { states, transitions, contexts } = this;
    const cells = transitions.shards[shard];
    const floats = transitions.shardFloats[shard];
    const end = Math.min(first + BATCH * TRANSITION_CELLS, cells.length);
    let touched = 0;
    // Without branches: a transition that needs no reading ahead reads the root, which is at hand.
    for (let at = first, item = 0; at < end; at += TRANSITION_CELLS) {
      contexts[item++] = states.suffix(cells[at] & (cells[at + NEXT] >> 31));
    }
    for (let at = first, item = 0; at < end; at += TRANSITION_CELLS) {
      touched ^= transitions.touch(contexts[item++], cells[at + WORD] & (cells[at + NEXT] >> 31));
    }
    for (let at = first, item = 0; at < end; at += TRANSITION_CELLS, item++) {
      if (cells[at + NEXT] === NO_STATE) cells[at + NEXT] = this.follow(contexts[item], cells[at + WORD]);
      if (Number.isNaN(floats[at + PROBABILITY])) floats[at + PROBABILITY] = this.backedOff(cells[at], cells[at + WORD]);
    }
    for (let at = first; at < end; at += TRANSITION_CELLS) touched ^= states.suffix(cells[at + NEXT]);
    this.touched = touched & 1;
    for (let at = first; at < end; at += TRANSITION_CELLS) cells[at + NEXT] = states.shortest(cells[at + NEXT]);
  }

  /** The longest state that ends the words of `context` followed by `word`. `context` is below the highest order. */
  private follow(context: number, word: number): number {
    const { transitions } = this;
    for (let state = context; state !== ROOT; state = this.states.suffix(state)) {
      if (transitions.find(state, word)) return transitions.cells[transitions.at + NEXT];
    }
    return word + 1;
  }

  private backedOff(context: number, word: number): number {
    const { transitions, states } = this;
    let total = 0;
    for (let state = context; state !== ROOT; state = states.suffix(state)) {
      const probability = transitions.find(state, word) ? transitions.floats[transitions.at + PROBABILITY] : Number.NaN;
      if (!Number.isNaN(probability)) return total + probability;
      total += states.backoff(state);
    }
    return total + this.unigramProbabilities[word];
  }
}
