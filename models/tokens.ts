/** Tokens are parted by ASCII spaces and control characters. A no-break space belongs to its token, as in Moses. */
export function splitTokens(line: string): string[] {
  const tokens: string[] = [];
  let start = 0;
  for (let at = 0; at <= line.length; at++) {
    if (at < line.length && line.charCodeAt(at) > 32) continue;
    if (at > start) tokens.push(line.slice(start, at));
    start = at + 1;
  }
  return tokens;
}

const RESERVED: ReadonlyMap<string, string> = new Map([
  ['|||', '&#124;&#124;&#124;'],
  ['<s>', '&lt;s&gt;'],
  ['</s>', '&lt;/s&gt;'],
  ['<unk>', '&lt;unk&gt;'],
]);

/**
 * The spelling of a token inside models and `|||`-separated files. Four tokens have a meaning of their own there,
 * so as ordinary words they take Moses's escapes.
 */
export function escapeReserved(token: string): string {
  const first = token.charCodeAt(0);
  return first === 0x3c || first === 0x7c ? (RESERVED.get(token) ?? token) : token;
}

const DECIMAL: RegExp = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A decimal number, or NaN. Unlike `Number`, it takes no empty string and no hexadecimal. */
export function parseDecimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : Number.NaN;
}
