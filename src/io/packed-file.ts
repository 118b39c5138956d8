import { closeSync, fstatSync } from 'node:fs';
import {
  allocateSection,
  type ContainerHeader,
  checkFormat,
  damaged,
  decodePreamble,
  encodeHeader,
  type Format,
  type Packed,
  PREAMBLE_BYTES,
  sectionBytes,
} from '../../models/container.js';
import { DataError, UsageError } from '../../models/errors.js';
import { byteSlices, checksum, openForReading, readChecksummed, readExactly } from './binary.js';
import { isGzip } from './bytes.js';
import { fileError } from './file-errors.js';
import { writeOutput } from './output.js';

/** Refuses, before the work starts, a name that a binary model cannot be stored under. */
export function checkModelPath(path: string): void {
  if (path.endsWith('.gz')) throw new UsageError(`${path}: a binary model is not gzipped; choose a name without .gz`);
}

export async function writePacked(path: string, packed: Packed): Promise<void> {
  checkModelPath(path);
  const { arrays, ...description } = packed;
  const sections = Object.entries(arrays).map(([name, array]) => ({
    name,
    type: array[Symbol.toStringTag],
    length: array.length,
    checksum: checksum(array),
  }));
  await writeOutput(path, async (output) => {
    await output.write(encodeHeader({ ...description, sections }, checksum));
    for (const array of Object.values(arrays)) for (const slice of byteSlices(array)) await output.write(slice);
  });
}

/** Reads a container into shared arrays. Another kind, a newer version or any damage is refused. */
export function readPacked<Meta>(path: string, format: Format): Packed<Meta> {
  if (path === '-') throw new UsageError(`a ${format.kind} cannot come from standard input; give its file`);
  const descriptor = openForReading(path);
  try {
    return readContainer(descriptor, format) as Packed<Meta>;
  } catch (error) {
    throw fileError(error, path);
  } finally {
    closeSync(descriptor);
  }
}

function readContainer(descriptor: number, format: Format): Packed {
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
  checkFormat(description, format);
  const expectedBytes = sections.reduce((sum, section) => sum + sectionBytes(section), position);
  if (expectedBytes !== fileBytes) throw damaged(`it has ${fileBytes} bytes instead of ${expectedBytes}`);
  const packed: Packed = { ...description, arrays: {} };
  for (const section of sections) {
    const array = allocateSection(section);
    if (readChecksummed(descriptor, array, position) !== section.checksum)
      throw damaged(`${section.name} fails its checksum`);
    packed.arrays[section.name] = array;
    position += array.byteLength;
  }
  return packed;
}
