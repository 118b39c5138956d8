import { closeSync, fstatSync } from 'node:fs';
import { resolve } from 'node:path';
import type { NumberArray } from '../../models/arrays.js';
import {
  allocateBlocks,
  allocateSection,
  BLOCK_BYTES,
  BLOCKS_SUFFIX,
  COMPRESSION,
  type ContainerHeader,
  checkFormat,
  damaged,
  decodePreamble,
  encodeHeader,
  type Format,
  type Packed,
  PREAMBLE_BYTES,
  type Section,
  sectionBytes,
} from '../../models/container.js';
import { addDeferred } from '../../models/deferred.js';
import { DataError, UsageError } from '../../models/errors.js';
import { byteSlices, checksum, openForReading, readChecksummed, readExactly } from './binary.js';
import { isGzip } from './bytes.js';
import { bestRecordBytes, compress, expand, PIECE_BYTES } from './compression.js';
import { Deferral } from './deferred-arrays.js';
import { fileError } from './file-errors.js';
import { writeOutput } from './output.js';

/** Refuses, before the work starts, a name that a binary model cannot be stored under. */
export function checkModelPath(path: string): void {
  if (path.endsWith('.gz')) throw new UsageError(`${path}: a binary model is not gzipped; choose a name without .gz`);
}

/** For a caller that only passes a model on. */
const ANY_FORMAT: Format = { kind: 'model', version: Infinity };
/** An array of this size gets a checksum for each block. */
const LARGE_ARRAY_BYTES: number = 1 << 19;

/** A section of a file, with its bytes. */
interface Stored {
  section: Section;
  parts: Iterable<Uint8Array>;
}

function storedAsItIs(name: string, array: NumberArray): Stored {
  const section = { name, type: array[Symbol.toStringTag], length: array.length, checksum: checksum(array) };
  return { section, parts: byteSlices(array) };
}

function sectionsOf(name: string, array: NumberArray, compresses: boolean): Stored[] {
  const plain = storedAsItIs(name, array);
  if (compresses) {
    const recordBytes = bestRecordBytes(array);
    const parts = Array.from(byteSlices(array, PIECE_BYTES), (piece) => compress(piece, recordBytes));
    return [
      { section: { ...plain.section, pieces: { recordBytes, bytes: parts.map(({ length }) => length) } }, parts },
    ];
  }
  if (array.byteLength < LARGE_ARRAY_BYTES) return [plain];
  return [plain, storedAsItIs(name + BLOCKS_SUFFIX, Uint32Array.from(byteSlices(array, BLOCK_BYTES), checksum))];
}

export async function writePacked(path: string, packed: Packed): Promise<void> {
  checkModelPath(path);
  const { arrays, ...description } = packed;
  const stored = Object.entries(arrays).flatMap(([name, array]) => sectionsOf(name, array, !!packed.compression));
  await writeOutput(path, async (output) => {
    await output.write(encodeHeader({ ...description, sections: stored.map(({ section }) => section) }, checksum));
    for (const { parts } of stored) for (const part of parts) await output.write(part);
  });
}

/** Reads a container into shared arrays. Any damage is refused, and so is another kind or a newer version than `format`. */
export function readPacked<Meta>(path: string, format: Format = ANY_FORMAT): Packed<Meta> {
  if (path === '-') throw new UsageError(`a ${format.kind} cannot come from standard input; give its file`);
  const deferral = Deferral.current;
  const known = deferral?.models.get(resolve(path));
  if (known?.kind === format.kind) return known as Packed<Meta>;
  const descriptor = openForReading(path);
  deferral?.keepOpen(descriptor);
  try {
    const packed = readContainer(path, descriptor, format);
    deferral?.models.set(resolve(path), packed);
    return packed as Packed<Meta>;
  } catch (error) {
    throw fileError(error, path);
  } finally {
    if (!deferral) closeSync(descriptor);
  }
}

function storedBytes(section: Section): number {
  return section.pieces?.bytes.reduce((sum, bytes) => sum + bytes, 0) ?? sectionBytes(section);
}

/** Gives the checksum. */
function readPieces(
  descriptor: number,
  array: NumberArray,
  start: number,
  pieces: Required<Section>['pieces'],
): number {
  let position = start;
  for (const [index, piece] of [...byteSlices(array, PIECE_BYTES)].entries()) {
    const stored = new Uint8Array(pieces.bytes[index]);
    readExactly(descriptor, stored, position);
    expand(stored, pieces.recordBytes, piece);
    position += stored.length;
  }
  return checksum(array);
}

function readSection(descriptor: number, section: Section, position: number): NumberArray {
  const array = allocateSection(section);
  const { pieces } = section;
  const found = pieces ? readPieces(descriptor, array, position, pieces) : readChecksummed(descriptor, array, position);
  if (found !== section.checksum) throw damaged(`${section.name} fails its checksum`);
  return array;
}

function readContainer(path: string, descriptor: number, format: Format): Packed {
  const fileBytes = fstatSync(descriptor).size;
  const first = new Uint8Array(Math.min(PREAMBLE_BYTES, fileBytes));
  readExactly(descriptor, first, 0);
  if (isGzip(first)) throw new DataError(`this is gzipped, and a ${format.kind} file is read as it is; unpack it`);
  const preamble = decodePreamble(first, format);
  let position = PREAMBLE_BYTES + preamble.length;
  if (position > fileBytes) throw damaged('it is cut short');
  const json = Buffer.alloc(preamble.length);
  readExactly(descriptor, json, PREAMBLE_BYTES);
  if (checksum(json) !== preamble.checksum) throw damaged('its header fails the checksum');
  const { sections, ...description } = JSON.parse(json.toString()) as ContainerHeader;
  if (format !== ANY_FORMAT) checkFormat(description, format);
  if ((description.compression ?? COMPRESSION) !== COMPRESSION)
    throw new DataError('this file is compressed in a way that this release does not know; upgrade reweave');
  const expectedBytes = sections.reduce((sum, section) => sum + storedBytes(section), position);
  if (expectedBytes !== fileBytes) throw damaged(`it has ${fileBytes} bytes instead of ${expectedBytes}`);
  const packed = { ...description, arrays: {} } as Packed;
  for (const [index, section] of sections.entries()) {
    const { name } = section;
    const next: Section | undefined = sections[index + 1];
    const end = position + storedBytes(section);
    if (Deferral.current && next?.name === name + BLOCKS_SUFFIX) {
      const stored = { name, path, descriptor, position, blockChecksums: readSection(descriptor, next, end) };
      addDeferred(packed.arrays, name, Deferral.current.add(allocateBlocks(section), stored));
    } else {
      const array = readSection(descriptor, section, position);
      if (!name.endsWith(BLOCKS_SUFFIX)) packed.arrays[name] = array;
    }
    position = end;
  }
  return packed;
}
