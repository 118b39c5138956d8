import { exponentOf, firstDigits, powerOfTen } from './decimal.js';

const CHUNK_BYTES: number = 1 << 18;
const SLACK_BYTES: number = 1 << 12;
const NUMBER_BYTES = 16;
const ENCODER = new TextEncoder();
const ZERO = 0x30;
const POINT = 0x2e;
const MINUS = 0x2d;

export const TAB = 0x09;
export const NEWLINE = 0x0a;
export const SPACE = 0x20;

/** Builds text as bytes. Tables and n-best lists run to gigabytes, and strings would cost most of the time. */
export class TextBuffer {
  length: number = 0;
  private bytes: Uint8Array = new Uint8Array(CHUNK_BYTES + SLACK_BYTES);

  get full(): boolean {
    return this.length >= CHUNK_BYTES;
  }

  /** The text so far, which the caller may keep. */
  take(): Uint8Array {
    const chunk = this.bytes.slice(0, this.length);
    this.length = 0;
    return chunk;
  }

  byte(code: number): void {
    this.reserve(1);
    this.bytes[this.length++] = code;
  }

  ascii(text: string): void {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) bytes[length + at] = text.charCodeAt(at);
    this.length += text.length;
  }

  utf8(text: string): void {
    this.reserve(3 * text.length);
    const { bytes, length } = this;
    let all = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      bytes[length + at] = code;
      all |= code;
    }
    this.length += all < 0x80 ? text.length : ENCODER.encodeInto(text, bytes.subarray(length)).written;
  }

  word(spellings: { bytes: Uint8Array; starts: ArrayLike<number> }, id: number): void {
    this.copy(spellings.bytes, spellings.starts[id], spellings.starts[id + 1]);
  }

  /** Appends what another buffer holds from `start` on. */
  tail(other: TextBuffer, start: number): void {
    this.copy(other.bytes, start, other.length);
  }

  /** A whole number from 0 to 2^31 - 1. */
  integer(value: number): void {
    this.reserve(NUMBER_BYTES);
    let count = 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) count++;
    this.digits(value, count, count);
  }

  /** As C's `%g` with `precision` digits, at most 9, for 0 and for sizes from 1e-298 to 1e298. Halves round up. */
  decimal(value: number, precision: number): void {
    if (value === 0) {
      this.byte(ZERO);
      return;
    }
    this.reserve(2 * NUMBER_BYTES);
    const { bytes } = this;
    if (value < 0) bytes[this.length++] = MINUS;
    const size = Math.abs(value);
    let exponent = exponentOf(size);
    let mantissa = firstDigits(size, exponent, precision);
    if (mantissa >= powerOfTen(precision)) {
      mantissa = (mantissa / 10) | 0;
      exponent++;
    }
    const scientific = exponent < -4 || exponent >= precision;
    const whole = scientific ? 1 : exponent + 1;
    let count = precision;
    for (; count > whole && mantissa % 10 === 0; count--) mantissa = (mantissa / 10) | 0;
    if (whole <= 0) {
      bytes[this.length++] = ZERO;
      bytes[this.length++] = POINT;
      for (let place = whole; place < 0; place++) bytes[this.length++] = ZERO;
    }
    this.digits(mantissa, count, whole <= 0 ? count : whole);
    if (!scientific) return;
    this.ascii(exponent < 0 ? 'e-' : 'e+');
    const places = Math.abs(exponent) < 100 ? 2 : 3;
    this.digits(Math.abs(exponent), places, places);
  }

  /** Writes `count` digits, with a point after the first `whole` if more follow. */
  private digits(value: number, count: number, whole: number): void {
    const { bytes } = this;
    this.length += whole < count ? count + 1 : count;
    let at = this.length;
    let rest = value | 0;
    for (let left = count; left > 0; left--) {
      if (left === whole && whole < count) bytes[--at] = POINT;
      const tens = (rest / 10) | 0;
      bytes[--at] = ZERO + rest - tens * 10;
      rest = tens;
    }
  }

  private copy(from: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const { bytes } = this;
    let { length } = this;
    for (let at = start; at < end; at++) bytes[length++] = from[at];
    this.length = length;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
