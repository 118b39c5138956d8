import { DataError, quote, UsageError } from '../../models/errors.js';
import type { Token } from './lattice.js';

const FACTORS = ['word', 'tag', 'chunk', 'position', 'surface', 'ignore'] as const;

/** The role of one part of a token such as `haus|NN|3`. */
export type Factor = (typeof FACTORS)[number];

export const WORD_ONLY: readonly Factor[] = ['word'];

export function checkFactors(names: readonly string[]): Factor[] {
  const roles = names.filter((name) => name !== 'ignore');
  const known = names.every((name) => FACTORS.includes(name as Factor));
  if (known && roles.includes('word') && new Set(roles).size === roles.length) return names as Factor[];
  throw new UsageError(
    `the input factors ${quote(names.join(','))} must be word and, once each, any of tag, chunk, position and surface; ` +
      'write ignore for other factors',
  );
}

/** Splits only where factors are asked for. Spare delimiters belong to the word. */
export function parseToken(text: string, factors: readonly Factor[], delimiter: string = '|'): Token {
  if (factors.length === 1) return { word: text };
  const parts = text.split(delimiter);
  const wordAt = factors.indexOf('word');
  const word = parts.splice(wordAt, parts.length - factors.length + 1, '').join(delimiter);
  if (word === '' || parts.length !== factors.length) {
    throw new DataError(
      `${quote(text)} is not of the form ${factors.join(delimiter)}; mend it, or change --input-factors`,
    );
  }
  const position: string | undefined = parts[factors.indexOf('position')];
  if (position !== undefined && !/^\d{1,9}$/.test(position)) {
    throw new DataError(`the position in ${quote(text)} is no whole number; mend it, or change --input-factors`);
  }
  const [tag, chunk] = [parts[factors.indexOf('tag')], parts[factors.indexOf('chunk')]];
  const surface = parts[factors.indexOf('surface')] || undefined;
  return { word, tag, chunk, surface, position: position === undefined ? undefined : Number(position) };
}
