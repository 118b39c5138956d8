const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '|': '&#124;',
  '<': '&lt;',
  '>': '&gt;',
  "'": '&apos;',
  '"': '&quot;',
  '[': '&#91;',
  ']': '&#93;',
};
const CHARACTERS: ReadonlyMap<string, string> = new Map(Object.entries(ESCAPES).map(([plain, code]) => [code, plain]));
const SPECIAL: RegExp = /[&|<>'"[\]]/g;

/** Moses's escapes, for the characters that have a meaning in its formats. */
export function escapeText(text: string): string {
  return text.replace(SPECIAL, (character) => ESCAPES[character]);
}

export function unescapeText(text: string): string {
  return text.includes('&') ? text.replace(/&#?\w{2,4};/g, (code) => CHARACTERS.get(code) ?? code) : text;
}
