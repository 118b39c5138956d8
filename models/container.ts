import { type NumberArray, type NumberArrayType, sharedArray } from './arrays.js';
import { DataError } from './errors.js';

/** The one way of compressing, with its version: the bytes of records column by column, through DEFLATE. */
export const COMPRESSION = 'columns 1';

/** A model as plain data: it can be stored, and posted to a thread without a copy of its shared arrays. */
export interface Packed<Meta = unknown> {
  kind: string;
  version: number;
  /** Small settings; must survive JSON. */
  meta: Meta;
  arrays: Record<string, NumberArray>;
  /** Set if its file is compressed. The arrays are not. */
  compression?: typeof COMPRESSION;
}

/** What a reader expects: a kind, at this version or an earlier one. */
export interface Format {
  kind: string;
  version: number;
}

export type Checksum = (bytes: Uint8Array) => number;

export interface Section {
  name: string;
  type: string;
  length: number;
  checksum: number;
  /** In a compressed file: the size of a record, and the stored size of each piece. */
  pieces?: { recordBytes: number; bytes: number[] };
}

export interface ContainerHeader extends Format {
  meta: unknown;
  compression?: string;
  sections: Section[];
}

// A container file, little-endian: "reweave\0", u32 header length, u32 header checksum, the header as UTF-8 JSON,
// then the bytes of each section in the header's order. A large array `name` that is not compressed is followed by
// `name#blocks`, the checksum of each of its blocks, so that it can be read a block at a time.
export const BLOCKS_SUFFIX = '#blocks';
export const BLOCK_BYTES = 4096;
export const MAGIC = 'reweave\0';
export const PREAMBLE_BYTES = 16;

const ARRAY_TYPES: ReadonlyMap<string, NumberArrayType<NumberArray>> = new Map(
  [Uint8Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array].map((type) => [type.name, type]),
);

export function damaged(detail: string): DataError {
  return new DataError(`the file is damaged (${detail}); copy it again or rebuild it`);
}

export function checkFormat(found: Format, expected: Format): void {
  if (found.kind !== expected.kind) {
    throw new DataError(`this is a ${found.kind} file, where a ${expected.kind} file is needed`);
  }
  if (found.version > expected.version) {
    throw new DataError(
      `this ${found.kind} has format version ${found.version}, and this release reads up to ${expected.version}; ` +
        'upgrade reweave',
    );
  }
}

export function encodeHeader(header: ContainerHeader, checksum: Checksum): Uint8Array {
  const encoder = new TextEncoder();
  const json = encoder.encode(JSON.stringify(header));
  const bytes = new Uint8Array(PREAMBLE_BYTES + json.length);
  bytes.set(encoder.encode(MAGIC));
  const view = new DataView(bytes.buffer);
  view.setUint32(8, json.length, true);
  view.setUint32(12, checksum(json), true);
  bytes.set(json, PREAMBLE_BYTES);
  return bytes;
}

export function decodePreamble(bytes: Uint8Array, expected: Format): { length: number; checksum: number } {
  if (bytes.length < PREAMBLE_BYTES || String.fromCharCode(...bytes.subarray(0, 8)) !== MAGIC) {
    throw new DataError(`this is not a reweave ${expected.kind} file; give one that reweave wrote`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return { length: view.getUint32(8, true), checksum: view.getUint32(12, true) };
}

export function sectionBytes(section: Section): number {
  return section.length * arrayType(section).BYTES_PER_ELEMENT;
}

export function allocateSection(section: Section): NumberArray {
  return sharedArray(arrayType(section), section.length);
}

/**
 * For an array that is read block by block. glibc starts a large buffer 16 bytes into a page of memory, so with this
 * offset a block touches one fresh page and not two. Elsewhere the offset does no harm.
 */
export function allocateBlocks(section: Section): NumberArray {
  const offset = BLOCK_BYTES - 16;
  return new (arrayType(section))(new SharedArrayBuffer(offset + sectionBytes(section)), offset);
}

function arrayType(section: Section): NumberArrayType<NumberArray> {
  const type = ARRAY_TYPES.get(section.type);
  if (!type) throw damaged(`unknown array type in ${section.name}`);
  return type;
}
