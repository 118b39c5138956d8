import { HASH_SEED, hashText, mixHash } from '../../models/hash.js';
import { NO_WORD } from '../../models/vocabulary.js';
import type { TagLexicon } from '../../models/waw/lexicon.js';

// Stored weights are keyed by these features and their order: a change means a new version of the format.

const EDGE = -1;
const LONGEST_SUFFIX = 6;
const LONGEST_PREFIX = 4;
/** How many of the clause's earlier words lend their tags. */
const CLAUSE_MEMORY = 16;
const MOST_FEATURES = 64;
const NO_LETTER_OR_DIGIT = 0;

/** Bits: a capital first, a capital later, a small letter, a digit, a hyphen; 0 for punctuation and symbols. */
function shapeOf(word: string, lower: string): number {
  if (!/[\p{L}\p{N}]/u.test(word)) return NO_LETTER_OR_DIGIT;
  const capitals = word === lower ? 0 : (word[0] !== lower[0] ? 1 : 0) | (word.slice(1) !== lower.slice(1) ? 2 : 0);
  return 32 | capitals | (/\p{Ll}/u.test(word) ? 4 : 0) | (/\d/.test(word) ? 8 : 0) | (word.includes('-') ? 16 : 0);
}

export interface WordFacts {
  hash: number;
  length: number;
  /** Hashes of the word's last letters and of its first, shortest first. */
  suffixes: number[];
  prefixes: number[];
  lastTwo: number;
  lastThree: number;
  shape: number;
  /** Twice a hash of the tag that the lexicon gives, plus 1 if it knows the word. */
  guess: number;
}

const OUTSIDE: WordFacts = {
  hash: EDGE,
  length: 0,
  suffixes: [],
  prefixes: [],
  lastTwo: EDGE,
  lastThree: EDGE,
  shape: NO_LETTER_OR_DIGIT,
  guess: EDGE,
};

export function factsOf(word: string, lexicon: TagLexicon): WordFacts {
  const lower = word.toLowerCase();
  const suffixes: number[] = [];
  const prefixes: number[] = [];
  for (let length = 1; length <= LONGEST_SUFFIX && length <= lower.length; length++) {
    suffixes.push(hashText(lower, lower.length - length));
    if (length <= LONGEST_PREFIX) prefixes.push(hashText(lower, 0, length));
  }
  const known = [word, lower].find((spelling) => lexicon.words.find(spelling) !== NO_WORD);
  // The tag's name is hashed, since the lexicons of training number their tags differently.
  const tag = hashText(lexicon.tags.word(lexicon.tagOf(known ?? word)));
  const hash = hashText(lower);
  return {
    hash,
    length: lower.length,
    suffixes,
    prefixes,
    lastTwo: suffixes[1] ?? hash,
    lastThree: suffixes[2] ?? hash,
    shape: shapeOf(word, lower),
    guess: 2 * (tag >> 2) + (known === undefined ? 0 : 1),
  };
}

/** Hashed features of a word in its sentence, given the tags chosen before it. */
export class TaggerFeatures {
  readonly keys: Int32Array = new Int32Array(MOST_FEATURES);
  count: number = 0;
  private facts: readonly WordFacts[] = [];

  setSentence(facts: readonly WordFacts[]): void {
    this.facts = facts;
  }

  select(position: number, tags: Int32Array): void {
    const word = this.facts[position];
    const [before, after] = [this.at(position - 1), this.at(position + 1)];
    const previous = position > 0 ? tags[position - 1] : EDGE;
    const { lastTwo, hash, shape, guess } = word;
    this.count = 0;
    this.add(0, 0, 0);
    this.add(1, hash, 0);
    this.add(2, hash, shape);
    this.add(3, shape, before.shape === NO_LETTER_OR_DIGIT ? before.hash : 0);
    this.add(4, guess, 0);
    this.add(5, guess, shape);
    this.add(6, previous, 0);
    this.add(7, previous, position > 1 ? tags[position - 2] : EDGE);
    this.add(8, previous, hash);
    this.add(9, previous, guess);
    this.add(10, previous, after.guess >> 1);
    this.add(11, before.hash, 0);
    this.add(12, after.hash, 0);
    this.add(13, this.at(position - 2).hash, 0);
    this.add(14, this.at(position + 2).hash, 0);
    this.add(15, before.lastThree, 0);
    this.add(16, after.lastThree, 0);
    this.add(17, after.guess, 0);
    this.add(18, after.guess >> 1, this.at(position + 2).guess >> 1);
    this.add(19, after.guess >> 1, hash);
    this.add(20, after.guess >> 1, guess);
    this.add(21, after.shape, shape);
    this.add(22, after.shape, lastTwo);
    this.add(23, Math.min(word.length, 12), shape);
    this.add(24, lastTwo, shape);
    this.add(25, hash, after.hash);
    this.add(26, hash, before.hash);
    for (const suffix of word.suffixes) this.add(27, suffix, 0);
    for (const prefix of word.prefixes) this.add(28, prefix, 0);
    this.addClause(position, tags);
  }

  /** A verb's form often depends on a word far back in its clause, and a conjunction's on the clause's last word. */
  private addClause(position: number, tags: Int32Array): void {
    const final = this.at(position + 1).shape === NO_LETTER_OR_DIGIT ? 1 : 0;
    let first = position;
    while (position - first < CLAUSE_MEMORY && this.at(first - 1).shape !== NO_LETTER_OR_DIGIT) {
      first--;
      let repeat = first + 1;
      while (repeat < position && tags[repeat] !== tags[first]) repeat++;
      if (repeat === position) this.add(29, tags[first], final);
    }
    this.add(30, first < position ? tags[first] : EDGE, final);
    let last = position;
    while (last - position < CLAUSE_MEMORY && this.at(last + 1).shape !== NO_LETTER_OR_DIGIT) last++;
    this.add(31, this.facts[last].guess >> 1, first === position ? this.facts[position].guess : 0);
  }

  private at(position: number): WordFacts {
    return position < 0 || position >= this.facts.length ? OUTSIDE : this.facts[position];
  }

  private add(template: number, first: number, second: number): void {
    this.keys[this.count++] = mixHash(mixHash(HASH_SEED + (template << 24), first), second) || 1;
  }
}
