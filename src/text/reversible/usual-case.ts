import type { Packed } from '../../../models/container.js';
import { CASE_MODEL_FORMAT } from '../casing.js';
import { isWord, type Piece } from '../pieces.js';
import { sentenceStarts } from '../sentences.js';
import { WordForms } from '../word-forms.js';
import { isAllCapitals, isCapitalized, LetterCase } from './letter-case.js';

/** A line is in capitals, in title case, or else told by how its first word starts. */
export type LineStyle = 'capitals' | 'title' | 'upper' | 'lower' | 'caseless' | 'other';

/** For each style of a source line, whether the target language capitalises: all words for a title, else the first. */
export interface CaseHabits extends Partial<Record<LineStyle, boolean>> {
  /** Whether a common word in capitals is a keyword to copy, as SELECT is, and not a word that is stressed. */
  copiesCapitals?: boolean;
}

/** In title case, shorter words may stay small. */
export const LONGEST_SMALL_WORD = 3;

function lettered(pieces: readonly Piece[]): string[] {
  return pieces.filter(({ text, isProtected }) => !isProtected && /^\p{L}/u.test(text)).map(({ text }) => text);
}

/** Whether every word of some length has a capital. A list of names looks like this too. */
export function looksLikeTitle(pieces: readonly Piece[], words: readonly string[] = lettered(pieces)): boolean {
  const fits = (word: string): boolean => isCapitalized(word) || /^\p{Ll}{1,3}$|^(with|from|into)$/u.test(word);
  return words.length > 1 && isCapitalized(words[0]) && isCapitalized(words[words.length - 1]) && words.every(fits);
}

export function firstWordStyle(pieces: readonly Piece[]): LineStyle {
  const first = pieces.find(isWord);
  if (!first || first.isProtected || !/^[_&]?\p{L}/u.test(first.text)) return 'other';
  return /^[_&]?\p{Ll}/u.test(first.text) ? 'lower' : /^[_&]?\p{Lo}/u.test(first.text) ? 'caseless' : 'upper';
}

/** The first word of each sentence. */
export function openingWords(pieces: readonly Piece[]): number[] {
  return sentenceStarts(pieces).map((start) => {
    let at = start;
    while (at < pieces.length - 1 && !isWord(pieces[at])) at++;
    return at;
  });
}

/** The usual spelling of each word of one language, and how the case of a whole line departs from that. */
export class UsualCase {
  readonly letters: LetterCase;
  habits: CaseHabits;
  /** Set for a language whose spaces are a habit. It is stored here, with the other habits of the target language. */
  spacedBorders: string[] | undefined;
  private readonly forms: WordForms;
  /** Words as they open a sentence or stand in a title. They count only for a word that is seen nowhere else. */
  private readonly raised: WordForms;

  constructor(code: string, packed?: Packed) {
    this.letters = new LetterCase(code);
    this.forms = packed ? WordForms.unpack(packed.arrays) : new WordForms();
    this.raised = packed ? WordForms.unpack(packed.arrays, 'raised.') : new WordForms();
    const meta = (packed?.meta ?? {}) as { habits?: CaseHabits; spacedBorders?: string[] };
    this.habits = meta.habits ?? {};
    this.spacedBorders = meta.spacedBorders;
  }

  pack(): Packed {
    return {
      ...CASE_MODEL_FORMAT,
      meta: { habits: this.habits, spacedBorders: this.spacedBorders },
      arrays: { ...this.forms.pack(), ...this.raised.pack('raised.') },
    };
  }

  /** A capital that opens a sentence or stands in a title says nothing about its word. */
  learn(pieces: readonly Piece[]): void {
    const words = lettered(pieces);
    const isHeading = looksLikeTitle(pieces, words) || isAllCapitals(words.join(''));
    const opening = new Set(openingWords(pieces));
    for (let at = 0; at < pieces.length; at++) {
      const { text, isProtected } = pieces[at];
      if (isProtected || text === '') continue;
      const isRaised = (isHeading || opening.has(at)) && isCapitalized(text);
      (isRaised ? this.raised : this.forms).add(text, this.letters);
    }
  }

  usual(word: string): string | undefined {
    return this.forms.bestForm(this.letters.lower(word));
  }

  /** How often the word was seen, in any case. */
  count(word: string): number {
    return this.forms.count(this.letters.lower(word));
  }

  styleOf(pieces: readonly Piece[]): LineStyle {
    const first = firstWordStyle(pieces);
    if (first === 'lower' || first === 'caseless') return first;
    const words = lettered(pieces);
    const isRaised = (word: string): boolean => isCapitalized(word) && /^\p{Ll}/u.test(this.usual(word) ?? '');
    if (isAllCapitals(words.join('')) && words.some((word) => word.length > 1 && (this.usual(word) ?? word) !== word))
      return 'capitals';
    const raised =
      looksLikeTitle(pieces, words) && words.slice(1).some((word) => isRaised(word) && !isAllCapitals(word));
    return raised ? 'title' : first;
  }

  /** The pieces' texts without the capitals that they owe to their place or to the line's style. */
  normalize(pieces: readonly Piece[], style: LineStyle | undefined, keepsCapitals: boolean): string[] {
    const opening = new Set(openingWords(pieces));
    return pieces.map(({ text, isProtected }, at) => {
      if (isProtected || (keepsCapitals && style !== 'capitals' && isAllCapitals(text))) return text;
      const mayBeRaised = (style === 'title' || opening.has(at)) && /^[\p{Lu}\p{Lt}]\P{Lu}*$/u.test(text);
      if (style !== 'capitals' && !mayBeRaised && this.forms.hasForm(text)) return text;
      const usual = this.usual(text) ?? this.raised.bestForm(this.letters.lower(text)) ?? text;
      // "News" is not the file NEWS, if training has both.
      return mayBeRaised && isAllCapitals(usual) && this.raised.hasForm(text) ? text : usual;
    });
  }
}
