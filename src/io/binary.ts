import { readSync, writeSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type { NumberArray } from '../../models/arrays.js';
import { damaged } from '../../models/container.js';

const SLICE_BYTES = 1 << 28;

/** An array's bytes in pieces that fit one Buffer and one system call. */
export function* byteSlices(array: NumberArray): Generator<Uint8Array> {
  for (let at = 0; at < array.byteLength; at += SLICE_BYTES) {
    yield new Uint8Array(array.buffer, array.byteOffset + at, Math.min(SLICE_BYTES, array.byteLength - at));
  }
}

export function checksum(array: NumberArray): number {
  let sum = 0;
  for (const slice of byteSlices(array)) sum = crc32(slice, sum);
  return sum;
}

/** Fills `array` from a position in an open file. */
export function readExactly(descriptor: number, array: NumberArray, position: number): void {
  let next = position;
  for (const slice of byteSlices(array)) {
    for (let filled = 0; filled < slice.length; ) {
      const count = readSync(descriptor, slice, filled, slice.length - filled, next);
      if (count === 0) throw damaged('it is cut short');
      filled += count;
      next += count;
    }
  }
}

export function appendExactly(descriptor: number, array: NumberArray): void {
  for (const slice of byteSlices(array)) {
    for (let written = 0; written < slice.length; ) written += writeSync(descriptor, slice, written);
  }
}
