// Sorted records in files of their own, which one process writes and another merges.
import { closeSync, fstatSync, openSync } from 'node:fs';
import { appendExactly, openForReading, readExactly } from '../binary.js';
import { Cursor } from './cursor.js';
import { mergeRecords } from './record-sorter.js';

const BLOCK_RECORDS: number = 1 << 12;

export function writeRunFile(records: Cursor, path: string): void {
  const descriptor = openSync(path, 'w');
  try {
    for (; records.next(); records.at = records.end) appendExactly(descriptor, records.cells.subarray(0, records.end));
  } finally {
    closeSync(descriptor);
  }
}

export function readRun(descriptor: number, width: number, blockRecords: number = BLOCK_RECORDS): Cursor {
  const block = new Int32Array(blockRecords * width);
  const cells = fstatSync(descriptor).size / 4;
  let done = 0;
  return new Cursor(block, width, () => {
    const length = Math.min(block.length, cells - done);
    readExactly(descriptor, block.subarray(0, length), 4 * done);
    done += length;
    return length;
  });
}

/** Lends `work` the records of all files: their number, and a function that reads them in order from the first. */
export async function withRunFiles<Result>(
  paths: readonly string[],
  width: number,
  keyWidth: number,
  work: (records: { count: number; read(): Cursor }) => Promise<Result>,
): Promise<Result> {
  const descriptors: number[] = [];
  try {
    for (const path of paths) descriptors.push(openForReading(path));
    const count = descriptors.reduce((sum, descriptor) => sum + fstatSync(descriptor).size / 4 / width, 0);
    const runs = (): Cursor[] => descriptors.map((descriptor) => readRun(descriptor, width));
    return await work({ count, read: (): Cursor => mergeRecords(runs(), keyWidth) });
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}
