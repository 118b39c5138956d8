import { withRoom } from '../arrays.js';
import { DataError } from '../errors.js';
import { HASH_SEED, hashText, mixHash } from '../hash.js';
import { NO_WORD } from '../vocabulary.js';
import type { TagLexicon } from './lexicon.js';
import * as T from './templates.js';

export interface WawSentence {
  words: readonly string[];
  tags?: readonly string[];
  /** One label a word, such as `B-NP`, `I-NP` or `O`. */
  chunks?: readonly string[];
}

/** The distortion of a step: 0 to the next word, 2 to the one before. */
export function jumpLength(from: number, to: number): number {
  return Math.abs(to - from - 1);
}

export const LONGEST_SHORT_JUMP = 6;
export const JUMP_KINDS = 5;

/** 0 to the next word; 1 and 2 for a short and a long jump forward; 3 and 4 backward. */
export function jumpKind(from: number, to: number): number {
  const length = jumpLength(from, to);
  return length === 0 ? 0 : (to > from ? 1 : 3) + (length > LONGEST_SHORT_JUMP ? 1 : 0);
}

/** A set of tags has a bit for each of the most frequent ones; the rest share the last. */
export const TAG_BITS = 64;
/** Sets of tags are kept for runs of 1, 2, 4, 8 and 16 words, in two 32-bit halves. */
const RUN_SIZES = 5;
const RUN_CELLS: number = 2 * RUN_SIZES;

const EDGE = -1;
const ENDING_LENGTH = 2;
const MARKS: ReadonlySet<number> = new Set([...',.;:!?、。，；：！？،؛؟।'].map((mark) => mark.charCodeAt(0)));

/** Exact up to 4, then in ever wider bins. */
function binned(count: number): number {
  return count < 5 ? count : 34 - Math.clz32(count - 1);
}

function checkLength(name: string, labels: readonly string[] | undefined, words: readonly string[]): void {
  if (!labels || labels.length === words.length) return;
  throw new DataError(`there are ${labels.length} ${name} for ${words.length} words; give one for each word`);
}

/** The feature keys of one sentence. Positions count from 1 here, and 0 is the sentence's start. */
export class SentenceFeatures {
  readonly keysPerPosition: number;
  /** Set by `selectPair`: the pair's keys, and the two halves of the set of tags between its words. */
  readonly pairKeys: Int32Array;
  readonly tagsBetween: Int32Array = new Int32Array(2);
  /** The number of positions, the start included. */
  size: number = 0;
  positionKeys: Int32Array = new Int32Array(0);
  tagBits: Int32Array = new Int32Array(0);

  private readonly positionTemplates: readonly (readonly number[])[];
  private readonly pairTemplates: readonly T.PairTemplate[];
  private readonly jumpOfTemplate: Int32Array;
  private readonly jump: Int32Array = new Int32Array(T.JUMP_ATTRIBUTES);
  private attributes: Int32Array = new Int32Array(0);
  /** Each position's share of every pair key, as the word left and as the word reached. */
  private fromKeys: Int32Array = new Int32Array(0);
  private toKeys: Int32Array = new Int32Array(0);
  /** Running counts, up to and including each position. */
  private marks: Int32Array = new Int32Array(0);
  private chunks: Int32Array = new Int32Array(0);
  private runs: Int32Array = new Int32Array(0);

  constructor(
    private readonly lexicon: TagLexicon,
    private readonly usesTags: boolean,
    private readonly usesChunks: boolean,
  ) {
    this.positionTemplates = [...T.POSITION_TEMPLATES, ...(usesChunks ? T.CHUNK_POSITION_TEMPLATES : [])];
    this.pairTemplates = [...T.PAIR_TEMPLATES, ...(usesChunks ? T.CHUNK_PAIR_TEMPLATES : [])];
    this.keysPerPosition = this.positionTemplates.length;
    this.pairKeys = new Int32Array(this.pairTemplates.length);
    this.jumpOfTemplate = Int32Array.from(this.pairTemplates, (template) => template.jump);
  }

  set(sentence: WawSentence): void {
    const tags = this.usesTags ? sentence.tags : undefined;
    const chunks = this.usesChunks ? sentence.chunks : undefined;
    checkLength('tags', tags, sentence.words);
    checkLength('chunk labels', chunks, sentence.words);
    this.resize(sentence.words.length + 1);
    this.readWords(sentence.words, tags);
    this.readChunks(chunks);
    this.readContexts();
    this.hashTemplates();
    this.collectRuns();
  }

  selectPair(from: number, to: number): void {
    const { jump, pairKeys, fromKeys, toKeys, jumpOfTemplate, runs, tagsBetween } = this;
    const first = Math.min(from, to) + 1;
    const last = Math.max(from, to) - 1;
    const kind = jumpKind(from, to);
    const direction = (kind + 1) >> 1;
    let marks = 0;
    if (first <= last) {
      marks = Math.min(this.marks[last] - this.marks[first - 1], 2);
      // Two runs, one from each end, cover up to 32 words.
      const level = Math.min(31 - Math.clz32(last - first + 1), RUN_SIZES - 1);
      const left = first * RUN_CELLS + 2 * level;
      const right = (last + 1 - (1 << level)) * RUN_CELLS + 2 * level;
      tagsBetween[0] = runs[left] | runs[right];
      tagsBetween[1] = runs[left + 1] | runs[right + 1];
    } else {
      tagsBetween[0] = 0;
      tagsBetween[1] = 0;
    }
    const length = jumpLength(from, to);
    jump[T.DIRECTION] = direction;
    jump[T.DIRECTION_AND_MARKS] = direction * 2 + Math.min(marks, 1);
    jump[T.KIND_AND_MARKS] = kind * 3 + marks;
    jump[T.LENGTH_AND_MARKS] = (Math.min(length, 16 + (length >> 2), 32) * 3 + direction) * 3 + marks;
    jump[T.CHUNKS_APART] = Math.min(Math.abs(this.chunks[to] - this.chunks[from]), 4) * 3 + direction;
    const count = pairKeys.length;
    for (let template = 0; template < count; template++) {
      const words = fromKeys[from * count + template] ^ toKeys[to * count + template];
      pairKeys[template] = (words + Math.imul(jump[jumpOfTemplate[template]], 0x9e3779b1)) | 1;
    }
  }

  private resize(size: number): void {
    this.size = size;
    this.attributes = withRoom(this.attributes, size * T.ATTRIBUTES);
    this.positionKeys = withRoom(this.positionKeys, size * this.keysPerPosition);
    this.fromKeys = withRoom(this.fromKeys, size * this.pairKeys.length);
    this.toKeys = withRoom(this.toKeys, size * this.pairKeys.length);
    this.tagBits = withRoom(this.tagBits, size);
    this.marks = withRoom(this.marks, size);
    this.chunks = withRoom(this.chunks, size);
    this.runs = withRoom(this.runs, size * RUN_CELLS);
  }

  private readWords(words: readonly string[], tags: readonly string[] | undefined): void {
    const { attributes, lexicon, marks, tagBits } = this;
    attributes.fill(EDGE, 0, T.ATTRIBUTES);
    tagBits[0] = TAG_BITS - 1;
    for (let position = 1; position < this.size; position++) {
      const word = words[position - 1];
      const given = tags ? lexicon.tags.find(tags[position - 1]) : NO_WORD;
      const tag = given === NO_WORD ? lexicon.tagOf(word) : given;
      const at = position * T.ATTRIBUTES;
      attributes[at + T.WORD] = hashText(word);
      attributes[at + T.ENDING] = hashText(word, Math.max(0, word.length - ENDING_LENGTH));
      attributes[at + T.TAG] = tag;
      tagBits[position] = Math.min(tag, TAG_BITS - 1);
      marks[position] = marks[position - 1] + (word.length === 1 && MARKS.has(word.charCodeAt(0)) ? 1 : 0);
    }
  }

  /** A chunk goes on at `I-` or `E-`, and at a bare label that repeats, unless it is `O`. */
  private readChunks(labels: readonly string[] | undefined): void {
    for (let position = 1; position < this.size; position++) {
      const label = labels?.[position - 1];
      const goesOn =
        label === undefined ||
        (label[1] === '-' ? 'IE'.includes(label[0]) : label !== 'O' && label === labels?.[position - 2]);
      this.attributes[position * T.ATTRIBUTES + T.CHUNK] = label === undefined ? 0 : hashText(label);
      this.chunks[position] = this.chunks[position - 1] + (goesOn ? 0 : 1);
    }
  }

  private attribute(position: number, name: number): number {
    return position < 0 || position >= this.size ? EDGE : this.attributes[position * T.ATTRIBUTES + name];
  }

  /** A punctuation mark, like the sentence's start, belongs to the clause after it. */
  private readContexts(): void {
    const { attributes, marks, size } = this;
    let opening = 0;
    let last = -1;
    for (let position = 0; position < size; position++) {
      if (position > last) {
        opening = position;
        last = position;
        while (last + 1 < size && marks[last + 1] === marks[opening]) last++;
      }
      const at = position * T.ATTRIBUTES;
      attributes[at + T.PREVIOUS_WORD] = this.attribute(position - 1, T.WORD);
      attributes[at + T.NEXT_WORD] = this.attribute(position + 1, T.WORD);
      attributes[at + T.PREVIOUS_TAG] = this.attribute(position - 1, T.TAG);
      attributes[at + T.NEXT_TAG] = this.attribute(position + 1, T.TAG);
      attributes[at + T.SECOND_PREVIOUS_TAG] = this.attribute(position - 2, T.TAG);
      attributes[at + T.SECOND_NEXT_TAG] = this.attribute(position + 2, T.TAG);
      attributes[at + T.NEXT_CHUNK] = this.attribute(position + 1, T.CHUNK);
      attributes[at + T.CLAUSE_FIRST_TAG] = 2 * this.attribute(opening + 1, T.TAG) + (opening === 0 ? 1 : 0);
      attributes[at + T.CLAUSE_LAST_TAG] = this.attribute(last, T.TAG);
      attributes[at + T.CLAUSE_BEFORE] = binned(position - opening);
      attributes[at + T.CLAUSE_AFTER] = binned(last - position);
    }
  }

  private hashTemplates(): void {
    const { positionTemplates, pairTemplates } = this;
    for (let index = 0; index < positionTemplates.length; index++) {
      this.hashColumn(positionTemplates[index], 3 * index, this.positionKeys, index, positionTemplates.length);
    }
    for (let index = 0; index < pairTemplates.length; index++) {
      this.hashColumn(pairTemplates[index].from, 3 * index + 1, this.fromKeys, index, pairTemplates.length);
      this.hashColumn(pairTemplates[index].to, 3 * index + 2, this.toKeys, index, pairTemplates.length);
    }
  }

  /** Hashes the named attributes of every position into one column of `keys`. */
  private hashColumn(names: readonly number[], salt: number, keys: Int32Array, column: number, width: number): void {
    const { attributes, size } = this;
    const seed = mixHash(HASH_SEED, salt);
    for (let position = 0; position < size; position++) {
      let hash = seed;
      for (let at = 0; at < names.length; at++) hash = mixHash(hash, attributes[position * T.ATTRIBUTES + names[at]]);
      keys[position * width + column] = hash || 1;
    }
  }

  private collectRuns(): void {
    const { runs, size, tagBits } = this;
    for (let position = size - 1; position > 0; position--) {
      const at = position * RUN_CELLS;
      const bit = tagBits[position];
      runs[at] = bit < 32 ? 1 << bit : 0;
      runs[at + 1] = bit < 32 ? 0 : 1 << (bit - 32);
      for (let level = 1; level < RUN_SIZES && position + (1 << level) <= size; level++) {
        const firstHalf = at + 2 * (level - 1);
        const secondHalf = firstHalf + (RUN_CELLS << (level - 1));
        runs[firstHalf + 2] = runs[firstHalf] | runs[secondHalf];
        runs[firstHalf + 3] = runs[firstHalf + 1] | runs[secondHalf + 1];
      }
    }
  }
}
