import { openSync, readSync, writeSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type { NumberArray } from '../../models/arrays.js';
import { damaged } from '../../models/container.js';
import { fileError } from './file-errors.js';

const SLICE_BYTES = 1 << 19;

/** An array's bytes in pieces, since neither a Buffer nor a system call takes any size. */
export function* byteSlices(array: NumberArray, size: number = SLICE_BYTES): Generator<Uint8Array> {
  for (let at = 0; at < array.byteLength; at += size) {
    yield new Uint8Array(array.buffer, array.byteOffset + at, Math.min(size, array.byteLength - at));
  }
}

export function checksum(array: NumberArray): number {
  if (array.byteLength <= SLICE_BYTES) return array.length === 0 ? 0 : crc32(array);
  let sum = 0;
  for (const slice of byteSlices(array)) sum = crc32(slice, sum);
  return sum;
}

export function openForReading(path: string): number {
  try {
    return openSync(path, 'r');
  } catch (error) {
    throw fileError(error, path);
  }
}

function readSlice(descriptor: number, slice: NumberArray, position: number): void {
  for (let filled = 0; filled < slice.byteLength; ) {
    const count = readSync(descriptor, slice, filled, slice.byteLength - filled, position + filled);
    if (count === 0) throw damaged('it is cut short');
    filled += count;
  }
}

/** Fills `array` from a position in an open file. */
export function readExactly(descriptor: number, array: NumberArray, position: number): void {
  if (array.byteLength <= SLICE_BYTES) readSlice(descriptor, array, position);
  else
    for (const slice of byteSlices(array)) readSlice(descriptor, slice, position + slice.byteOffset - array.byteOffset);
}

/** Like `readExactly`, and gives the checksum. Each piece passes through one small buffer, and is summed while in cache. */
export function readChecksummed(descriptor: number, array: NumberArray, position: number): number {
  const buffer = new Uint8Array(Math.min(SLICE_BYTES, array.byteLength));
  let next = position;
  let sum = 0;
  for (const slice of byteSlices(array)) {
    const piece = buffer.subarray(0, slice.length);
    readExactly(descriptor, piece, next);
    sum = crc32(piece, sum);
    slice.set(piece);
    next += slice.length;
  }
  return sum;
}

export function appendExactly(descriptor: number, array: NumberArray): void {
  for (const slice of byteSlices(array)) {
    for (let written = 0; written < slice.length; ) written += writeSync(descriptor, slice, written);
  }
}
