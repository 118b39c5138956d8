// The control characters are these marks in Windows-1252, left in text that was once read as Latin-1.
const PLAIN_SPELLINGS: readonly [RegExp, string][] = [
  [/[\u00ad\u200e\u200f\u2060]/g, ''],
  [/[‘’‚‛‹›´`\x82\x91\x92]/g, "'"],
  [/[“”„‟«»\x84\x93\x94]|''/g, '"'],
  [/[‐‑‒–−\x96]/g, '-'],
  [/[—―\x97]/g, ' - '],
  [/…/g, '...'],
];

/** Spells typographic quotes, dashes and ellipses in ASCII, and drops soft hyphens and direction marks. */
export function normalizePunctuation(text: string): string {
  if (!/[`´«»\x82-\x97\u00ad\u200e-\u2212]|''/.test(text)) return text;
  return PLAIN_SPELLINGS.reduce((result, [pattern, plain]) => result.replace(pattern, plain), text);
}
