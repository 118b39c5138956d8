import { NO_WORD, Vocabulary } from '../../../models/vocabulary.js';
import type { AnnotatedSentence } from '../family.js';

export const START = 0;
export const END = 1;
export const GAP = 2;
/** Matches nothing. */
export const UNSEEN = -1;

const MARKS: readonly string[] = ['<s>', '</s>', '*'];
const NEEDS_BACKSLASH: RegExp = /^(["\\]|(<\/?s>|\*|\[|\]|->)$)/;

/** A sentence between `START` and `END`, so word `i` is at `i + 1`. */
export interface SymbolRows {
  tags: number[];
  words: number[];
}

/** Numbers the marks, tags and words of patterns. A word is spelt in quotes; a tag that looks like more gets a backslash. */
export class Symbols {
  private readonly tags: Vocabulary = new Vocabulary();
  private readonly words: Vocabulary = new Vocabulary();

  /** Tags and words that are new are added if `grows`, and else `UNSEEN`. */
  rows({ words, tags = [] }: AnnotatedSentence, grows: boolean): SymbolRows {
    const row = (tokens: readonly string[], vocabulary: Vocabulary, offset: number): number[] => {
      const symbols = [START];
      for (const token of tokens) {
        const id = grows ? vocabulary.add(token) : vocabulary.find(token);
        symbols.push(id === NO_WORD ? UNSEEN : MARKS.length + 2 * id + offset);
      }
      symbols.push(END);
      return symbols;
    };
    return { tags: row(tags, this.tags, 0), words: row(words, this.words, 1) };
  }

  spell(symbol: number): string {
    const code = symbol - MARKS.length;
    if (code < 0) return MARKS[symbol];
    if (code & 1) return `"${this.words.word(code >> 1)}"`;
    const tag = this.tags.word(code >> 1);
    return NEEDS_BACKSLASH.test(tag) ? `\\${tag}` : tag;
  }

  read(text: string): number {
    if (MARKS.includes(text)) return MARKS.indexOf(text);
    if (text.length > 2 && text.startsWith('"') && text.endsWith('"'))
      return MARKS.length + 2 * this.words.add(text.slice(1, -1)) + 1;
    return MARKS.length + 2 * this.tags.add(text.startsWith('\\') ? text.slice(1) : text);
  }
}
