import { withRoom } from '../arrays.js';
import type { ContextTable } from './context-table.js';
import {
  CONTEXTS,
  PAIRED_CONTEXTS,
  type SentenceContexts,
  SINGLE_CONTEXTS,
  TAG_SLOTS,
  type WawSentence,
} from './contexts.js';
import { JUMP_KINDS, jumpKind, jumpLength } from './jumps.js';
import { TagSets } from './tag-sets.js';

/** Scores the jumps of one sentence at a time. Each thread needs its own. */
export interface WawScorer {
  setSentence(sentence: WawSentence): void;
  /** The natural log of P(word `to` is translated right after word `from`); `from` is -1 at the sentence's start. */
  logProbability(from: number, to: number): number;
}

// All weights lie in one vector: a block of zeros, the fixed tables, then a block for each known context.

/** A single context's block: a weight for each kind of jump that leaves, reaches or passes its position. */
export const LEFT = 0;
export const REACHED: number = JUMP_KINDS;
export const PASSED: number = 2 * JUMP_KINDS;
export const SINGLE_BLOCK: number = 3 * JUMP_KINDS;

/** A jump goes to the next word, or forward or backward, with or without a punctuation mark on the way. */
const ROUTES = 5;
/** A paired context's block: [left or reached][route][tag at the other end]. */
export const PAIRED_BLOCK: number = 2 * ROUTES * TAG_SLOTS;
/** Unknown contexts share the block at 0. */
export const FIRST_WEIGHT: number = PAIRED_BLOCK;

/** The kind of jump, with 0, 1 or more punctuation marks on the way. */
const SHAPES: number = 3 * JUMP_KINDS;
const LENGTH_BINS = 32;
const CHUNK_BINS = 4;
const TAG_PAIRS: number = TAG_SLOTS * TAG_SLOTS;
/** [shape][binned length] */
const LENGTHS: number = FIRST_WEIGHT;
/** [shape][tag left][tag reached] */
const END_TAGS: number = LENGTHS + SHAPES * LENGTH_BINS;
/** [shape][tag after the word left][tag before the word reached] */
const NEIGHBOUR_TAGS: number = END_TAGS + SHAPES * TAG_PAIRS;
/** [direction][left or reached][that end's tag][a tag between the ends] */
const TAGS_BETWEEN: number = NEIGHBOUR_TAGS + SHAPES * TAG_PAIRS;
/** [direction][chunks apart][tag left][tag reached] */
const CHUNKS_APART: number = TAGS_BETWEEN + 4 * TAG_PAIRS;
export const FIRST_BLOCK: number = CHUNKS_APART + 2 * CHUNK_BINS * TAG_PAIRS;

export interface WawWeights {
  /** Where each context's block starts. */
  blocks: ContextTable;
  /** Floats in training; bytes in a stored model, so that a cache line holds a weight for every tag. */
  values: Float32Array | Int8Array;
  /** What a value of 1 stands for. */
  unit: number;
}

/** Sums the weights of a pair's features, and leaves their places for training to read. */
export class LinearScorer implements WawScorer {
  /** The block of each of the sentence's contexts. */
  blocks: Int32Array = new Int32Array(0);
  /** The weights that depend on both ends of the last pair scored. */
  readonly active: Int32Array = new Int32Array(4 + 2 * PAIRED_CONTEXTS + 2 * TAG_SLOTS);
  activeCount: number = 0;
  /** Each position's single blocks added up; the `PASSED` columns are running sums over the sentence. */
  private sums: Float64Array = new Float64Array(0);
  private readonly tagSets: TagSets = new TagSets();

  constructor(
    private readonly contexts: SentenceContexts,
    private readonly weights: WawWeights,
  ) {}

  setSentence(sentence: WawSentence): void {
    this.contexts.set(sentence);
    const { size, keys, tagSlots } = this.contexts;
    this.tagSets.set(tagSlots, size);
    this.blocks = withRoom(this.blocks, size * CONTEXTS);
    this.sums = withRoom(this.sums, size * SINGLE_BLOCK).fill(0, 0, size * SINGLE_BLOCK);
    const { sums, blocks } = this;
    const { values, blocks: table } = this.weights;
    const width = SINGLE_BLOCK;
    for (let key = 0; key < size * CONTEXTS; key++) blocks[key] = table.get(keys[key]);
    for (let position = 0; position < size; position++) {
      const at = position * width;
      for (let context = 0; context < SINGLE_CONTEXTS; context++) {
        const block = blocks[position * CONTEXTS + context];
        for (let column = 0; column < width; column++) sums[at + column] += values[block + column];
      }
      if (position > 0) for (let cell = at + PASSED; cell < at + width; cell++) sums[cell] += sums[cell - width];
    }
  }

  logProbability(from: number, to: number): number {
    const odds = this.logOdds(from + 1, to + 1);
    return odds < -30 ? odds : -Math.log(1 + Math.exp(-odds));
  }

  /** Positions count from 1 here, and 0 is the sentence's start. */
  logOdds(from: number, to: number): number {
    const { sums, active } = this;
    const { values, unit } = this.weights;
    const kind = jumpKind(from, to);
    const count = this.listPairFeatures(from, to, kind);
    this.activeCount = count;
    let sum = 0;
    for (let feature = 0; feature < count; feature++) sum += values[active[feature]];
    const ends = sums[from * SINGLE_BLOCK + LEFT + kind] + sums[to * SINGLE_BLOCK + REACHED + kind];
    const passed =
      sums[(Math.max(from, to) - 1) * SINGLE_BLOCK + PASSED + kind] -
      sums[Math.min(from, to) * SINGLE_BLOCK + PASSED + kind];
    return unit * (sum + ends + passed);
  }

  private listPairFeatures(from: number, to: number, kind: number): number {
    const { active, blocks } = this;
    const { tagSlots, marks, chunks, usesChunks } = this.contexts;
    const slots = TAG_SLOTS;
    const first = Math.min(from, to) + 1;
    const last = Math.max(from, to) - 1;
    const backward = to > from ? 0 : 1;
    const marksPassed = Math.min(marks[last] - marks[first - 1], 2);
    const shape = 3 * kind + marksPassed;
    const route = kind === 0 ? 0 : 1 + 2 * backward + Math.min(marksPassed, 1);
    const length = jumpLength(from, to);
    const fromTag = tagSlots[from];
    const toTag = tagSlots[to];

    let count = 0;
    active[count++] = LENGTHS + shape * LENGTH_BINS + Math.min(length, 12 + (length >> 2), LENGTH_BINS - 1);
    active[count++] = END_TAGS + (shape * slots + fromTag) * slots + toTag;
    active[count++] = NEIGHBOUR_TAGS + (shape * slots + tagSlots[from + 1]) * slots + tagSlots[to - 1];
    for (let context = SINGLE_CONTEXTS; context < CONTEXTS; context++) {
      active[count++] = blocks[from * CONTEXTS + context] + route * slots + toTag;
      active[count++] = blocks[to * CONTEXTS + context] + (ROUTES + route) * slots + fromTag;
    }
    // A sentence without chunks counts none.
    if (usesChunks && chunks[last + 1] > 0) {
      const apart = Math.min(chunks[last + 1] - chunks[first - 1], CHUNK_BINS - 1);
      active[count++] = CHUNKS_APART + ((backward * CHUNK_BINS + apart) * slots + fromTag) * slots + toTag;
    }
    if (first > last) return count;
    const fromRow = TAGS_BETWEEN + (2 * backward * slots + fromTag) * slots;
    const toRow = TAGS_BETWEEN + ((2 * backward + 1) * slots + toTag) * slots;
    for (let half = 0; half < 2; half++) {
      for (let bits = this.tagSets.bits(first, last, half); bits !== 0; bits &= bits - 1) {
        const tag = 32 * half + 31 - Math.clz32(bits & -bits);
        active[count++] = fromRow + tag;
        active[count++] = toRow + tag;
      }
    }
    return count;
  }
}
