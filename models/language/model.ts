import { floatView } from '../arrays.js';
import type { Packed } from '../container.js';
import { escapeReserved } from '../tokens.js';
import { NO_WORD, Vocabulary } from '../vocabulary.js';
import {
  filterBit,
  filterCell,
  type LanguageModelMeta,
  NEXT,
  PROBABILITY,
  probe,
  ROOT,
  STATE_CELLS,
  SUFFIX,
  transitionHash,
} from './layout.js';

function numbered(packed: Packed, name: string): Int32Array[] {
  const arrays: Int32Array[] = [];
  while (`${name}.${arrays.length}` in packed.arrays)
    arrays.push(packed.arrays[`${name}.${arrays.length}`] as Int32Array);
  return arrays;
}

/** A back-off n-gram model as an automaton. A state is the longest suffix of the history that can still matter. */
export class LanguageModel {
  readonly order: number;
  readonly vocabulary: Vocabulary;
  readonly unknownWord: number;
  readonly endWord: number;
  readonly startState: number;
  /** The state after the last call of `score`. */
  next: number = ROOT;
  private readonly pageBits: number;
  private readonly unigrams: Int32Array;
  private readonly unigramFloats: Float32Array;
  private readonly shards: Int32Array[];
  private readonly shardFloats: Float32Array[];
  private readonly pages: Int32Array[];
  private readonly pageFloats: Float32Array[];

  constructor(packed: Packed) {
    const meta = packed.meta as LanguageModelMeta;
    this.order = meta.order;
    this.pageBits = meta.pageBits;
    this.vocabulary = Vocabulary.unpack(packed.arrays, 'words');
    this.unigrams = packed.arrays.unigrams as Int32Array;
    this.unigramFloats = floatView(this.unigrams);
    this.shards = numbered(packed, 'transitions');
    this.shardFloats = this.shards.map(floatView);
    this.pages = numbered(packed, 'states');
    this.pageFloats = this.pages.map(floatView);
    this.unknownWord = this.vocabulary.find('<unk>');
    this.endWord = this.vocabulary.find('</s>');
    this.startState = this.unigrams[2 * this.vocabulary.find('<s>') + 1];
  }

  /** The id of an ordinary token: `<s>` in a text is a word like any other, not a sentence's start. */
  wordId(token: string): number {
    const id = this.vocabulary.find(escapeReserved(token));
    return id === NO_WORD ? this.unknownWord : id;
  }

  /** The natural log probability of `word` in `state`. It leaves the following state in `next`. */
  score(state: number, word: number): number {
    const { pageBits } = this;
    let backoff = 0;
    for (let context = state; context !== ROOT; ) {
      const page = context >>> pageBits;
      const states = this.pages[page];
      const record = (context - (page << pageBits)) * STATE_CELLS;
      if ((states[record + filterCell(word)] & filterBit(word)) !== 0) {
        const hash = transitionHash(context, word);
        const shard = hash & (this.shards.length - 1);
        const transitions = this.shards[shard];
        const at = probe(transitions, hash, context, word);
        if (transitions[at] !== ROOT) {
          this.next = transitions[at + NEXT];
          return backoff + this.shardFloats[shard][at + PROBABILITY];
        }
      }
      backoff += this.pageFloats[page][record];
      context = states[record + SUFFIX];
    }
    this.next = this.unigrams[2 * word + 1];
    return backoff + this.unigramFloats[2 * word];
  }

  /** The natural log probability of a whole sentence, its end included. */
  scoreSentence(tokens: readonly string[]): number {
    let total = 0;
    this.next = this.startState;
    for (const token of tokens) total += this.score(this.next, this.wordId(token));
    return total + this.score(this.next, this.endWord);
  }
}
