import { Abbreviations } from '../abbreviations.js';
import { type ApostropheRule, apostropheRule, isUnspaced, UNSPACED_LETTERS } from '../languages.js';
import { EMOJI, type Piece } from '../pieces.js';
import { SpanFinder } from '../protection/spans.js';
import { WordSegmenter } from '../segmenter.js';
import { markJoins } from './marks.js';

/** Unicode counts these as punctuation: the Hebrew geresh, gershayim and maqaf, and the marks inside Armenian words. */
const SCRIPT_LETTERS = '׳״־՚՛՜՞';
const APOSTROPHES: RegExp = /['’]/;
/** A longer stretch without a break is no word, and is cut, so that the pattern's work stays bounded. */
const LONGEST_RUN = 1000;

export interface ReversibleSettings {
  code: string;
  /** Marks that are letters in this language. If this is unknown, apostrophes inside words may be. */
  letters?: string;
  abbreviations?: readonly string[];
}

function characterClass(characters: string): string {
  return `[${[...characters].map((character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join('')}]`;
}

/** Its groups are white space, a run of an unspaced script, and a word. Anything else is a mark. */
function piecePattern(letters: string, unspaced: boolean): RegExp {
  const run = unspaced ? `[${UNSPACED_LETTERS}][${UNSPACED_LETTERS}\\p{M}]*` : '(?!)';
  const spaced = unspaced ? `(?![${UNSPACED_LETTERS}])` : '';
  const letter = `${spaced}[\\p{L}\\p{M}]`;
  const character = `${spaced}[\\p{L}\\p{M}\\p{Nd}_\\u200c\\u200d]`;
  const mark = characterClass(letters + SCRIPT_LETTERS);
  const part = `(?:${character}|(?<=${letter})${mark}{1,2}|${mark}(?=${letter})){1,${LONGEST_RUN}}`;
  const link = `[-.\\u00ad\\u2060]|(?<=\\p{Nd})[,:\\u00a0\\u202f](?=\\p{Nd})|(?<=${letter})['’&](?=${letter})`;
  const word = `(?:&(?=${letter}))?${part}(?:(?:${link})${part}){0,${LONGEST_RUN}}`;
  return new RegExp(`([\\s\\p{Cc}]+)|(${run})|(${word})|\\.{2,}|-{2,}|${EMOJI}|[^]\\p{M}*`, 'gu');
}

/** Cuts text into tokens from which it can be put together again, character for character. */
export class ReversibleTokenizer {
  private readonly unspaced: boolean;
  private readonly pattern: RegExp;
  private readonly apostrophes: ApostropheRule;
  private readonly abbreviations: Abbreviations;
  private readonly segmenter: WordSegmenter | undefined;

  constructor({ code, letters, abbreviations }: ReversibleSettings) {
    const rule = apostropheRule(code);
    this.unspaced = isUnspaced(code);
    this.pattern = piecePattern(letters ?? '', this.unspaced);
    const staysWhole = letters === undefined ? rule === 'inside' : APOSTROPHES.test(letters);
    this.apostrophes = staysWhole ? 'inside' : rule === 'before' ? rule : 'after';
    this.abbreviations = new Abbreviations(code, abbreviations);
    this.segmenter = this.unspaced ? new WordSegmenter(code) : undefined;
  }

  /** `spellGap` may simplify the white space between tokens. */
  tokenize(text: string, finder?: SpanFinder, spellGap?: (gap: string) => string): string[] {
    const pieces: Piece[] = [];
    const { pattern } = this;
    pattern.lastIndex = 0;
    let gap = '';
    const add = (own: string, isProtected?: true): void => {
      pieces.push({ text: own, gap: gap && (spellGap?.(gap) ?? gap), isProtected });
      gap = '';
    };
    for (const part of finder?.cut(text) ?? [{ text, isProtected: false }]) {
      if (part.isProtected) add(part.text, true);
      // `matchAll` would copy the large pattern for each line.
      else
        for (let match = pattern.exec(part.text); match; match = pattern.exec(part.text)) {
          const { 0: all, 1: space, 2: run, 3: word } = match;
          if (space) gap += space;
          else if (run) for (const own of this.segmenter?.words(run) ?? []) add(own);
          else if (word && APOSTROPHES.test(word)) for (const own of this.atApostrophes(word)) add(own);
          else add(all);
        }
    }
    if (gap !== '') add('');
    return markJoins(this.reunited(pieces), this.unspaced);
  }

  private atApostrophes(word: string): string[] {
    if (this.apostrophes === 'inside') return [word];
    return word.split(this.apostrophes === 'after' ? /(?=['’])/ : /(?<=['’])/);
  }

  /** An abbreviation gets its full stop back, and an ending after a number or a protected span its apostrophe. */
  private reunited(pieces: readonly Piece[]): Piece[] {
    const result: Piece[] = [];
    for (let at = 0; at < pieces.length; at++) {
      const last = result.at(-1);
      const piece = pieces[at];
      const next = pieces.at(at + 1);
      const isInner =
        piece.gap === '' && piece.text.length === 1 && !piece.isProtected && next !== undefined && next.text !== '';
      if (last && isInner && piece.text === '.' && this.keepsStop(last, next)) last.text += '.';
      else if (last && isInner && APOSTROPHES.test(piece.text) && this.isEnding(last, next))
        result.push({ text: piece.text + pieces[++at].text, gap: '' });
      else result.push(piece);
    }
    return result;
  }

  private keepsStop({ text, isProtected }: Piece, next: Piece): boolean {
    if (isProtected || next.gap === '' || !/[\p{L}\p{N}]$/u.test(text) || /\.[^.]{3,}$/.test(text)) return false;
    // A small letter after the stop proves nothing, since many messages are written without capitals.
    return this.abbreviations.keepsStop(text, /^\d/.test(next.text) ? next.text : '');
  }

  private isEnding(stem: Piece, next: Piece): boolean {
    const follows = next.gap === '' && !next.isProtected && /^\p{Ll}/u.test(next.text);
    return follows && (stem.isProtected === true || /\d$/.test(stem.text));
  }
}

/** Keeps each span that must not be translated as one token. */
export function protectingTokenizer(
  settings: ReversibleSettings & { protect?: readonly string[] },
): (text: string) => string[] {
  const [tokenizer, finder] = [new ReversibleTokenizer(settings), new SpanFinder(settings.protect)];
  return (text: string): string[] => tokenizer.tokenize(text, finder);
}
