import type { Packed } from '../container.js';
import { bringWhole, byStretches, type DeferredArray } from '../deferred.js';
import { escapeReserved } from '../tokens.js';
import { NO_WORD, Vocabulary } from '../vocabulary.js';
import {
  BACKOFF,
  FIRST_CHILD,
  findKey,
  keyOfWord,
  type LanguageModelMeta,
  LEAF_CELLS,
  NEXT,
  NO_NODE,
  PROBABILITY,
  ROOT,
  STATE_CELLS,
  SUFFIX,
} from './layout.js';
import { PagedRecords } from './records.js';

export function stateCount(counts: readonly number[]): number {
  return counts.slice(1, -1).reduce((sum, count) => sum + count, 1 + counts[0]);
}

/** A back-off n-gram model as an automaton. A state is the longest suffix of the history that can still matter. */
export class LanguageModel {
  readonly order: number;
  readonly lacksSuffixes: boolean;
  readonly vocabulary: Vocabulary;
  readonly unknownWord: number;
  readonly endWord: number;
  readonly startState: number;
  readonly keys: Int32Array;
  readonly states: PagedRecords;
  readonly leaves: PagedRecords;
  /** The node of the first leaf. */
  readonly stateCount: number;
  /** The state after the last call of `score`. */
  next: number = ROOT;
  private readonly storedKeys: DeferredArray<Int32Array>;
  /** The arrays that may still be partly on disk; nothing once all are whole. */
  private deferred: DeferredArray[] | undefined;

  /** With `mayDefer`, only `score` and the methods beside it may be used, and not the arrays. */
  constructor(packed: Packed, mayDefer: boolean = false) {
    const { order, counts, lacksSuffixes = false } = packed.meta as LanguageModelMeta;
    this.order = order;
    this.lacksSuffixes = lacksSuffixes;
    this.vocabulary = Vocabulary.unpack(packed.arrays, 'words');
    this.storedKeys = byStretches(packed.arrays, 'keys');
    this.keys = this.storedKeys.cells;
    this.states = new PagedRecords(packed, 'states', STATE_CELLS);
    this.leaves = new PagedRecords(packed, 'leaves', LEAF_CELLS);
    this.deferred = [this.storedKeys, ...this.states.stored, ...this.leaves.stored];
    if (!mayDefer || this.deferred.every(({ isWhole }) => isWhole)) this.bringAll();
    this.stateCount = stateCount(counts);
    this.unknownWord = this.vocabulary.find('<unk>');
    this.endWord = this.vocabulary.find('</s>');
    this.startState = order > 1 ? this.vocabulary.find('<s>') + 1 : ROOT;
  }

  /** The id of an ordinary token: `<s>` in a text is a word like any other, not a sentence's start. */
  wordId(token: string): number {
    const id = this.vocabulary.find(escapeReserved(token));
    return id === NO_WORD ? this.unknownWord : id;
  }

  /** The natural log probability of `word` in `state`. It leaves the following state in `next`. */
  score(state: number, word: number): number {
    if (this.deferred !== undefined) this.bringPath(state, word);
    const { pages, floatPages, pageBits, mask } = this.states;
    const key = keyOfWord(word);
    let backoff = 0;
    let node = word + 1;
    for (let context = state; context !== ROOT; ) {
      const page = pages[context >> pageBits];
      const own = (context & mask) * STATE_CELLS;
      const child = findKey(this.keys, page[own + FIRST_CHILD], page[own + STATE_CELLS + FIRST_CHILD], key);
      if (child !== NO_NODE) {
        node = child;
        break;
      }
      backoff += floatPages[context >> pageBits][own + BACKOFF];
      context = page[own + SUFFIX];
    }
    if (node >= this.stateCount) {
      this.next = this.leaves.int(node - this.stateCount, NEXT);
      return backoff + this.leaves.float(node - this.stateCount, PROBABILITY);
    }
    const page = pages[node >> pageBits];
    const floats = floatPages[node >> pageBits];
    const own = (node & mask) * STATE_CELLS;
    // A state that nothing follows and that costs nothing to leave is skipped, so that more hypotheses recombine.
    const matters = floats[own + BACKOFF] !== 0 || page[own + FIRST_CHILD] < page[own + STATE_CELLS + FIRST_CHILD];
    this.next = matters ? node : page[own + SUFFIX];
    return backoff + floats[own + PROBABILITY];
  }

  /** The n-gram that is `word` after a node below the highest order, or `NO_NODE`. */
  child(node: number, word: number): number {
    if (node === ROOT) return word + 1;
    if (this.deferred !== undefined) this.bringChildren(node);
    const { states } = this;
    return findKey(
      this.keys,
      states.int(node, FIRST_CHILD),
      states.int(node, STATE_CELLS + FIRST_CHILD),
      keyOfWord(word),
    );
  }

  /** The sum of the back-off weights on the way from a state to one of its suffixes. */
  backOff(state: number, suffix: number): number {
    const { states } = this;
    let total = 0;
    for (let at = state; at !== suffix && at !== ROOT; at = states.int(at, SUFFIX)) {
      if (this.deferred !== undefined) states.bring(at, 1);
      total += states.float(at, BACKOFF);
    }
    return total;
  }

  /** The natural log probability of a whole sentence, its end included. */
  scoreSentence(tokens: readonly string[]): number {
    let total = 0;
    this.next = this.startState;
    for (const token of tokens) total += this.score(this.next, this.wordId(token));
    return total + this.score(this.next, this.endWord);
  }

  private bringAll(): void {
    this.deferred?.forEach(bringWhole);
    this.deferred = undefined;
  }

  /** A state's record, the next one, which says where its children end, and their keys. */
  private bringChildren(state: number): void {
    const { states } = this;
    states.bring(state, 2);
    this.storedKeys.bring(states.int(state, FIRST_CHILD), states.int(state, STATE_CELLS + FIRST_CHILD));
  }

  /** All that `score` will read. */
  private bringPath(state: number, word: number): void {
    if (this.storedKeys.isWhole && this.deferred?.every(({ isWhole }) => isWhole)) this.bringAll();
    let node = NO_NODE;
    for (let context = state; node === NO_NODE; context = this.states.int(context, SUFFIX))
      node = this.child(context, word);
    if (node < this.stateCount) this.states.bring(node, 2);
    else this.leaves.bring(node - this.stateCount, 1);
  }
}
