import { withRoom } from '../arrays.js';
import { DataError } from '../errors.js';
import { HASH_SEED, hashText, mixHash } from '../hash.js';
import { NO_WORD } from '../vocabulary.js';
import type { TagLexicon } from './lexicon.js';

export interface WawSentence {
  words: readonly string[];
  tags?: readonly string[];
  /** One label a word, such as `B-NP`, `I-NP` or `O`. */
  chunks?: readonly string[];
}

/** In features of two positions, each of the most frequent tags has a slot, and the rest share the last. */
export const TAG_SLOTS = 64;

// The contexts that `hashContexts` gives each position. Stored weights are keyed by them, so a change there means a
// new version of the format.
export const SINGLE_CONTEXTS = 11;
export const PAIRED_CONTEXTS = 4;
export const CONTEXTS: number = SINGLE_CONTEXTS + PAIRED_CONTEXTS;

const EDGE = -1;
/** Cells of `EDGE` on both sides of the sentence in the columns of words, tags and chunk labels. */
const MARGIN = 2;
const ENDING_LENGTH = 2;
const MARKS: ReadonlySet<number> = new Set([...',.;:!?、。，；：！？،؛؟।'].map((mark) => mark.charCodeAt(0)));

/** Exact up to 4, then in bins that double. */
function binned(count: number): number {
  return count < 5 ? count : 34 - Math.clz32(count - 1);
}

function keyOf(template: number, first: number, second: number, third: number): number {
  return mixHash(mixHash(mixHash(HASH_SEED + (template << 24), first), second), third) || 1;
}

function checkLength(name: string, labels: readonly string[] | undefined, words: readonly string[]): void {
  if (!labels || labels.length === words.length) return;
  throw new DataError(`there are ${labels.length} ${name} for ${words.length} words; give one for each word`);
}

/** What the model sees of each position of a sentence. Positions count from 1 here, and 0 is the sentence's start. */
export class SentenceContexts {
  /** The number of positions, the start included. */
  size: number = 0;
  /** `CONTEXTS` hashes a position: the single ones, then those that are paired with the tag at a jump's other end. */
  keys: Int32Array = new Int32Array(0);
  /** One more than `size`: the last stands for the sentence's end. */
  tagSlots: Int32Array = new Int32Array(0);
  /** Running counts of punctuation marks and of chunks, up to and including each position. */
  marks: Int32Array = new Int32Array(0);
  chunks: Int32Array = new Int32Array(0);

  private words: Int32Array = new Int32Array(0);
  private endings: Int32Array = new Int32Array(0);
  private tags: Int32Array = new Int32Array(0);
  private chunkLabels: Int32Array = new Int32Array(0);

  constructor(
    private readonly lexicon: TagLexicon,
    private readonly usesTags: boolean,
    readonly usesChunks: boolean,
  ) {}

  set(sentence: WawSentence): void {
    const tags = this.usesTags ? sentence.tags : undefined;
    const chunks = this.usesChunks ? sentence.chunks : undefined;
    checkLength('tags', tags, sentence.words);
    checkLength('chunk labels', chunks, sentence.words);
    this.resize(sentence.words.length + 1);
    this.readWords(sentence.words, tags);
    if (chunks) this.readChunks(chunks);
    // A clause is a punctuation mark, or the sentence's start, with the words up to the next mark.
    for (let opening = 0, end = 1; opening < this.size; opening = end++) {
      while (end < this.size && this.marks[end] === this.marks[opening]) end++;
      this.hashContexts(opening, end - 1);
    }
  }

  private resize(size: number): void {
    const padded = size + 2 * MARGIN;
    this.size = size;
    this.keys = withRoom(this.keys, size * CONTEXTS);
    this.tagSlots = withRoom(this.tagSlots, size + 1).fill(TAG_SLOTS - 1, 0, size + 1);
    this.marks = withRoom(this.marks, size);
    this.chunks = withRoom(this.chunks, size).fill(0, 0, size);
    this.endings = withRoom(this.endings, size);
    this.words = withRoom(this.words, padded).fill(EDGE, 0, padded);
    this.tags = withRoom(this.tags, padded).fill(EDGE, 0, padded);
    this.chunkLabels = withRoom(this.chunkLabels, padded).fill(EDGE, 0, padded);
  }

  private readWords(words: readonly string[], tags: readonly string[] | undefined): void {
    const { lexicon, marks } = this;
    for (let position = 1; position < this.size; position++) {
      const word = words[position - 1];
      const given = tags ? lexicon.tags.find(tags[position - 1]) : NO_WORD;
      const tag = given === NO_WORD ? lexicon.tagOf(word) : given;
      this.words[MARGIN + position] = hashText(word);
      this.endings[position] = hashText(word, Math.max(0, word.length - ENDING_LENGTH));
      this.tags[MARGIN + position] = tag;
      this.tagSlots[position] = Math.min(tag, TAG_SLOTS - 1);
      marks[position] = marks[position - 1] + (word.length === 1 && MARKS.has(word.charCodeAt(0)) ? 1 : 0);
    }
  }

  /** A chunk goes on at `I-` or `E-`, and at a bare label that repeats, unless it is `O`. */
  private readChunks(labels: readonly string[]): void {
    labels.forEach((label, word) => {
      const goesOn = label[1] === '-' ? 'IE'.includes(label[0]) : label !== 'O' && label === labels[word - 1];
      this.chunkLabels[MARGIN + word + 1] = hashText(label);
      this.chunks[word + 1] = this.chunks[word] + (goesOn ? 0 : 1);
    });
  }

  private hashContexts(opening: number, last: number): void {
    const { keys, words, tags, chunkLabels } = this;
    const firstTag = 2 * tags[MARGIN + opening + 1] + (opening === 0 ? 1 : 0);
    const lastTag = tags[MARGIN + last];
    for (let position = opening; position <= last; position++) {
      const at = MARGIN + position;
      const tag = tags[at];
      const chunk = chunkLabels[at] === EDGE ? 0 : chunkLabels[at];
      const before = binned(position - opening);
      const key = position * CONTEXTS;
      keys[key] = keyOf(0, tag, 0, 0);
      keys[key + 1] = keyOf(1, words[at], 0, 0);
      keys[key + 2] = keyOf(2, words[at - 1], 0, 0);
      keys[key + 3] = keyOf(3, words[at + 1], 0, 0);
      keys[key + 4] = keyOf(4, tag, this.endings[position], chunk);
      keys[key + 5] = keyOf(5, tags[at - 1], tag, tags[at + 1]);
      keys[key + 6] = keyOf(6, tags[at - 2], tags[at - 1], tag);
      keys[key + 7] = keyOf(7, tag, tags[at + 1], tags[at + 2]);
      keys[key + 8] = keyOf(8, firstTag, lastTag, before);
      keys[key + 9] = keyOf(9, lastTag, tag, binned(last - position));
      keys[key + 10] = keyOf(10, chunkLabels[at], chunkLabels[at + 1], tag);
      keys[key + 11] = keyOf(11, words[at], 0, 0);
      keys[key + 12] = keyOf(12, tags[at - 1], tag, chunk);
      keys[key + 13] = keyOf(13, tag, tags[at + 1], 0);
      keys[key + 14] = keyOf(14, firstTag, before, 0);
    }
  }
}
