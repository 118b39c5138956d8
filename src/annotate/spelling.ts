const ESCAPES: ReadonlyMap<string, string> = new Map([
  ['&amp;', '&'],
  ['&#124;', '|'],
  ['&lt;', '<'],
  ['&gt;', '>'],
  ['&apos;', "'"],
  ['&quot;', '"'],
  ['&#91;', '['],
  ['&#93;', ']'],
]);
const ESCAPE: RegExp = /&#?\w+;/g;
const NEEDS_WORK: RegExp = /[&@`'«»‘-„]/;

/** The spelling on which treebanks and Moses's tokens agree: no escapes, and one kind of each quotation mark. */
export function plainSpelling(word: string, lowercase: boolean): string {
  const cased = lowercase ? word.toLowerCase() : word;
  if (!NEEDS_WORK.test(cased)) return cased;
  if (cased === '@-@') return '-';
  return cased
    .replace(ESCAPE, (found) => ESCAPES.get(found) ?? found)
    .replace(/``|''|[«»“”„]/g, '"')
    .replace(/[‘’‚]/g, "'");
}
