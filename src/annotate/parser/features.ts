import { hashText, mixHash } from '../../../models/hash.js';

// Stored weights are keyed by the templates and these hashes: a change means a new version of the format.

/** What a template may ask of a word: its spelling, its two tags and its ending. */
const WORD_FACTS = ['word', 'tag', 'upos', 'ending'] as const;
const WIDTH = WORD_FACTS.length;
const PARTS = 4;
export const NOBODY = -1;
export const UNKNOWN_WORD = 1;

/** The hashed facts of a sentence's words. Positions outside the sentence give zeros. */
export class WordTable {
  readonly length: number;
  readonly cells: Int32Array;
  /** For each position, the punctuation marks before it. */
  readonly marksBefore: Int32Array;

  constructor(spellings: readonly string[], upos: readonly string[], xpos: readonly string[]) {
    this.length = spellings.length;
    this.cells = new Int32Array((this.length + 4) * WIDTH);
    this.marksBefore = new Int32Array(this.length + 1);
    spellings.forEach((spelling, word) => {
      const at = (word + 1) * WIDTH;
      this.cells[at] = hashText(spelling);
      this.cells[at + 1] = hashText(xpos[word] === '_' ? upos[word] : xpos[word]);
      this.cells[at + 2] = hashText(upos[word]);
      this.cells[at + 3] = hashText(spelling, Math.max(0, spelling.length - 2));
      this.marksBefore[word + 1] = this.marksBefore[word] + (upos[word] === 'PUNCT' ? 1 : 0);
    });
  }

  spelling(word: number): number {
    return this.cells[(word + 1) * WIDTH];
  }

  setSpelling(word: number, hash: number): void {
    this.cells[(word + 1) * WIDTH] = hash;
  }
}

export function distanceClass(distance: number): number {
  return distance < 5 ? distance : distance < 7 ? 5 : distance < 11 ? 6 : 7;
}

/** Turns templates such as `head.word dependent.tag distance` into hashed keys. */
export class Templates {
  readonly keys: Int32Array;
  /** The facts of each role, then the numbers, then a 0 for the unused parts of a template. */
  private readonly values: Int32Array;
  private readonly parts: Int32Array;
  private readonly firstNumber: number;

  constructor(roles: readonly string[], numbers: readonly string[], text: string) {
    const names = [...roles.flatMap((role) => WORD_FACTS.map((fact) => `${role}.${fact}`)), ...numbers];
    const templates = text.trim().split(/\s*[,\n]\s*/);
    this.firstNumber = roles.length * WIDTH;
    this.values = new Int32Array(names.length + 1);
    this.keys = new Int32Array(templates.length);
    this.parts = new Int32Array(templates.length * PARTS).fill(names.length);
    templates.forEach((template, index) => {
      const parts = template.split(' ').map((name) => names.indexOf(name));
      if (parts.includes(-1) || parts.length > PARTS) throw new Error(`bad template: ${template}`);
      this.parts.set(parts, index * PARTS);
    });
  }

  /** Fills `keys`, given the word in each role and the numbers, both in the constructor's order. */
  fill({ cells }: WordTable, words: readonly number[], numbers: readonly number[]): Int32Array {
    const { values, parts, keys, firstNumber } = this;
    for (let role = 0; role < words.length; role++) {
      const from = (words[role] + 1) * WIDTH;
      for (let fact = 0; fact < WIDTH; fact++) values[role * WIDTH + fact] = cells[from + fact];
    }
    for (let index = 0; index < numbers.length; index++) values[firstNumber + index] = numbers[index];
    for (let index = 0, at = 0; index < keys.length; index++, at += PARTS) {
      const sum =
        Math.imul(values[parts[at]], 0x2c9277b5) +
        Math.imul(values[parts[at + 1]], 0x5851f42d) +
        Math.imul(values[parts[at + 2]], 0x1b873593) +
        Math.imul(values[parts[at + 3]], 0x27d4eb2f);
      keys[index] = mixHash(Math.imul(index + 1, 0x632be5ab), sum | 0);
    }
    return keys;
  }
}
