import { parseDecimal } from './tokens.js';

const POWERS_OF_TEN: Float64Array = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Walks the tokens of a model file's line without making a string for each. */
export class FieldScanner {
  line: string = '';
  /** The current token is `line.slice(start, end)`. */
  start: number = 0;
  end: number = 0;

  open(line: string): void {
    this.line = line;
    this.end = 0;
  }

  /** Moves to the next token; false at the end of the line. */
  advance(): boolean {
    const { line } = this;
    let at = this.end;
    while (at < line.length && line.charCodeAt(at) <= 32) at++;
    this.start = at;
    while (at < line.length && line.charCodeAt(at) > 32) at++;
    this.end = at;
    return at > this.start;
  }

  /** Moves to the next token of a `|||`-separated field; false at the end of the field or of the line. */
  advanceInField(): boolean {
    return this.advance() && !(this.end - this.start === 3 && this.line.startsWith('|||', this.start));
  }

  get atLineEnd(): boolean {
    return this.start >= this.line.length;
  }

  text(): string {
    return this.line.slice(this.start, this.end);
  }

  /** The token as a number, or NaN. Plain decimals of up to 15 digits, nearly all of a model, take the quick way. */
  number(): number {
    const { line, end } = this;
    const negative = line.charCodeAt(this.start) === 0x2d;
    let digits = 0;
    let mantissa = 0;
    let point = -1;
    for (let at = negative ? this.start + 1 : this.start; at < end; at++) {
      const digit = line.charCodeAt(at) - 0x30;
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (digit === -2 && point < 0) point = digits;
      else return parseDecimal(this.text());
    }
    if (digits === 0 || digits > 15) return parseDecimal(this.text());
    const value = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - point];
    return negative ? -value : value;
  }
}
