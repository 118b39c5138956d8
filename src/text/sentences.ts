import { isWord, type Piece } from './pieces.js';

const SENTENCE_END: RegExp = /^(?:\p{STerm}+|…)$/u;
const BRACKET_OR_END: RegExp = /^[\p{Ps}\p{Pe}\p{STerm}…]/u;
const CLOSING: RegExp = /^[\p{Pe}\p{Pf}\p{Pi}"']$/u;
/** A capital, or a letter of a script without case. */
const OPENS_SENTENCE: RegExp = /^[_&]?[\p{Lu}\p{Lt}\p{Lo}\p{sc=Georgian}]/u;
/** A bracket that stays open for more tokens than this was never closed. */
const LONGEST_BRACKET = 100;

/** The place after the sentence that the mark at `at` ends, if it ends one. */
function nextSentence(pieces: readonly Piece[], at: number): number | undefined {
  let next = at + 1;
  const isAttached = (): boolean => pieces[next]?.gap === '' || pieces[next]?.text === '»';
  while (isAttached() && CLOSING.test(pieces[next].text)) next++;
  if (next === pieces.length || SENTENCE_END.test(pieces[next].text)) return undefined;
  // Only a full-width mark needs no space after it, and a quotation that ends with one may go on.
  if (pieces[next].gap === '' && (next > at + 1 || pieces[at].text < '\u3000')) return undefined;
  const word = pieces.slice(next, next + 4).find(isWord);
  const opens = pieces[at].text >= '\u3000' || (word && !word.isProtected && OPENS_SENTENCE.test(word.text));
  return word && opens ? next : undefined;
}

/** The first piece of each sentence. The full stop of an abbreviation is part of its word, and ends none. */
export function sentenceStarts(pieces: readonly Piece[]): number[] {
  const starts = [0];
  const brackets: number[] = [];
  for (let at = 0; at < pieces.length; at++) {
    const { text, isProtected } = pieces[at];
    if (isProtected || text.length > 3 || !BRACKET_OR_END.test(text)) continue;
    if (/^[([（「『]$/.test(text)) brackets.push(at);
    else if (/^[)\]）」』]$/.test(text)) brackets.pop();
    else if (SENTENCE_END.test(text) && at - (brackets.at(-1) ?? -Infinity) > LONGEST_BRACKET) {
      const next = nextSentence(pieces, at);
      if (next !== undefined) starts.push(next);
    }
  }
  return starts;
}
