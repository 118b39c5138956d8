// The spelling of reversible tokens. The join mark and the brackets are those of OpenNMT's tokenizer.
import { isWord, type Piece, touchesByScript } from '../pieces.js';

/** On a token's left or right: it touches its neighbour there. */
export const JOIN = '￭';
/** A token for one space, where the script would have none. Other white space is a token of escapes. */
const SPACE = '▁';
/** A character that has a meaning here, or that would part tokens, is written as `␛`, its hexadecimal code and `;`. */
const NEEDS_ESCAPE: RegExp = /[\s\p{Cc}￭▁｟｠␛]/gu;
const ANY_ESCAPE: RegExp = new RegExp(NEEDS_ESCAPE.source, 'u');
const MARK_OR_SPACE: RegExp = /[￭▁｟␛\s\p{Cc}]/u;
const ESCAPE: RegExp = /␛([\da-f]{1,4});/g;
const WHITE_SPACE: RegExp = /^[\s\p{Cc}]+$/u;
const OPENING: RegExp = /^[\p{Ps}¿¡]$/u;

function escaped(text: string): string {
  if (!ANY_ESCAPE.test(text)) return text;
  return text.replace(NEEDS_ESCAPE, (character) => `␛${character.charCodeAt(0).toString(16)};`);
}

function unescaped(text: string): string {
  return text.includes('␛') ? text.replace(ESCAPE, (_, code) => String.fromCharCode(Number.parseInt(code, 16))) : text;
}

export function withoutJoins(token: string): string {
  return token.includes(JOIN) ? token.replaceAll(JOIN, '') : token;
}

/** Puts the join marks of `token` around another body. */
export function withJoinsOf(token: string, body: string): string {
  return (token.startsWith(JOIN) ? JOIN : '') + body + (token.endsWith(JOIN) ? JOIN : '');
}

export function protectedToken(text: string): string {
  return `｟${escaped(text)}｠`;
}

export function isProtectedToken(token: string): boolean {
  return token.includes('｟') && /^￭?｟.+｠￭?$/u.test(token);
}

/** Whether a token shows that it came from the reversible tokeniser. */
export function isMarked(token: string): boolean {
  return token === SPACE || (token.length > 1 && /[￭｟␛]/.test(token));
}

/** What a token stands for in running text. */
export function textOfToken(token: string): string {
  const body = withoutJoins(token);
  if (body === SPACE) return ' ';
  return unescaped(isProtectedToken(body) ? body.slice(1, -1) : body);
}

function usualGap(left: Piece | undefined, right: Piece, unspaced: boolean): string {
  return !left || right.text === '' || touchesByScript(left.text, right.text, unspaced) ? '' : ' ';
}

/** For each piece, whether it is punctuation that leads up to a word, as an opening quote does. */
function leadingMarks(pieces: readonly Piece[], words: readonly boolean[]): boolean[] {
  const leads = pieces.map(() => false);
  let first: number | undefined = 0;
  for (let at = 0; at < pieces.length; at++) {
    if (pieces[at].gap !== '') first = at;
    if (!words[at] || first === undefined) continue;
    for (let mark = first; mark < at; mark++) leads[mark] = true;
    first = undefined;
  }
  return leads;
}

/** Joins are marked on punctuation wherever there is some, so that a word is the same token in every place. */
export function markJoins(pieces: readonly Piece[], unspaced: boolean): string[] {
  const words = pieces.map(isWord);
  const leads = leadingMarks(pieces, words);
  const leftTakesMark = (at: number): boolean => {
    const [left, right] = [pieces[at - 1], pieces[at]];
    if (words[at - 1] !== words[at]) return words[at];
    if (!words[at]) return leads[at - 1] || OPENING.test(left.text);
    return !/^['’]/.test(right.text) && (left.isProtected === true || /['’]$/.test(left.text));
  };
  const tokens: string[] = [];
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at];
    let token = piece.isProtected ? protectedToken(piece.text) : escaped(piece.text);
    if (piece.gap !== usualGap(at > 0 ? pieces[at - 1] : undefined, piece, unspaced)) {
      if (piece.gap !== '') tokens.push(piece.gap === ' ' ? SPACE : escaped(piece.gap));
      else if (leftTakesMark(at)) tokens[tokens.length - 1] += JOIN;
      else token = JOIN + token;
    }
    if (token !== '') tokens.push(token);
  }
  return tokens;
}

/** One piece for each token. That of a token for white space has no text, and the white space as its gap. */
export function readJoins(tokens: readonly string[], unspaced: boolean): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const mayBeMarked = MARK_OR_SPACE.test(token);
    const piece: Piece = { text: mayBeMarked ? textOfToken(token) : token, gap: '' };
    const left = pieces.at(-1);
    if (mayBeMarked && isProtectedToken(token)) piece.isProtected = true;
    if (mayBeMarked && !piece.isProtected && WHITE_SPACE.test(piece.text)) [piece.gap, piece.text] = [piece.text, ''];
    else if (left?.text && !token.startsWith(JOIN) && !tokens[at - 1].endsWith(JOIN))
      piece.gap = usualGap(left, piece, unspaced);
    pieces.push(piece);
  }
  return pieces;
}
