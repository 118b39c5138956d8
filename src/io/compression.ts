import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { bytesOf, type NumberArray } from '../../models/arrays.js';
import { damaged } from '../../models/container.js';

/** Arrays are compressed in pieces of this size, which every size of record divides. */
export const PIECE_BYTES: number = 1 << 20;
const RECORD_SIZES: readonly number[] = [1, 2, 4, 8, 16];
const SAMPLE_BYTES: number = 1 << 16;
const LEVEL = 4;

/** The first byte of every record, then the second of each, and so on. Such columns repeat themselves far more. */
export function compress(array: NumberArray, recordBytes: number): Uint8Array {
  const bytes = bytesOf(array);
  const records = bytes.length / recordBytes;
  const columns = new Uint8Array(bytes.length);
  for (let column = 0, to = 0; column < recordBytes; column++) {
    for (let record = 0; record < records; record++) columns[to++] = bytes[record * recordBytes + column];
  }
  return deflateRawSync(columns, { level: LEVEL });
}

function inflated(stored: Uint8Array, length: number): Uint8Array | undefined {
  try {
    return inflateRawSync(stored, { maxOutputLength: length, chunkSize: Math.max(length + 1, 64) });
  } catch {
    return undefined;
  }
}

/** Fills `array` with what `compress` was given. */
export function expand(stored: Uint8Array, recordBytes: number, array: NumberArray): void {
  const bytes = bytesOf(array);
  const columns = inflated(stored, bytes.length);
  if (columns?.length !== bytes.length) throw damaged('a compressed piece cannot be unpacked');
  const records = bytes.length / recordBytes;
  for (let column = 0, from = 0; column < recordBytes; column++) {
    for (let at = column, left = records; left > 0; left--, at += recordBytes) bytes[at] = columns[from++];
  }
}

/** The size of record under which a sample from the array's middle is smallest. */
export function bestRecordBytes(array: NumberArray): number {
  const start = Math.floor(array.byteLength / 2 / SAMPLE_BYTES) * SAMPLE_BYTES;
  const sample = new Uint8Array(
    array.buffer,
    array.byteOffset + start,
    Math.min(SAMPLE_BYTES, array.byteLength - start),
  );
  const fitting = RECORD_SIZES.filter((size) => array.byteLength % size === 0);
  const sizes = fitting.map((size) => compress(sample, size).length);
  return fitting[sizes.indexOf(Math.min(...sizes))];
}
