import { closeSync, existsSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { floatView } from '../../../models/arrays.js';
import { appendExactly, openForReading } from '../../io/binary.js';
import { readRun } from '../../io/sort/run-files.js';

const BLOCK_CELLS: number = 1 << 16;

/** Records in `2 ** bits` files of a folder, parted by the top bits of their first cell, which has 31. */
export interface Partitions {
  folder: string;
  name: string;
  bits: number;
  width: number;
}

/** Each writer has files of its own. */
function pathOf({ folder, name }: Partitions, partition: number, writer: number): string {
  return join(folder, `${name}-${partition}-${writer}`);
}

export class PartitionWriter {
  readonly cells: Int32Array;
  readonly floats: Float32Array;
  private readonly bufferCells: number;
  private readonly filled: Int32Array;

  /** It buffers about `cells` in all. */
  constructor(
    private readonly partitions: Partitions,
    private readonly writer: number,
    cells: number,
  ) {
    const { bits, width } = partitions;
    this.bufferCells = width * Math.ceil(cells / 2 ** bits / width);
    this.cells = new Int32Array(this.bufferCells << bits);
    this.floats = floatView(this.cells);
    this.filled = new Int32Array(1 << bits);
  }

  /** Adds a record with this first cell, and gives the offset in `cells` at which to fill in the others. */
  add(key: number): number {
    const { bits, width } = this.partitions;
    const partition = key >> (31 - bits);
    if (this.filled[partition] === this.bufferCells) this.write(partition);
    const at = partition * this.bufferCells + this.filled[partition];
    this.filled[partition] += width;
    this.cells[at] = key;
    return at;
  }

  flush(): void {
    for (const [partition, filled] of this.filled.entries()) if (filled > 0) this.write(partition);
  }

  private write(partition: number): void {
    const start = partition * this.bufferCells;
    const descriptor = openSync(pathOf(this.partitions, partition, this.writer), 'a');
    try {
      appendExactly(descriptor, this.cells.subarray(start, start + this.filled[partition]));
    } finally {
      closeSync(descriptor);
    }
    this.filled[partition] = 0;
  }
}

/** The cells of a file in blocks of whole records. The file is removed, and each block is valid until the next. */
export function* drainFile(path: string, width: number): Generator<Int32Array> {
  const descriptor = openForReading(path);
  try {
    const records = readRun(descriptor, width, Math.floor(BLOCK_CELLS / width));
    for (; records.next(); records.at = records.end) yield records.cells.subarray(0, records.end);
  } finally {
    closeSync(descriptor);
    rmSync(path);
  }
}

export function* drainPartition(partitions: Partitions, partition: number, writers: number): Generator<Int32Array> {
  for (let writer = 0; writer < writers; writer++) {
    const path = pathOf(partitions, partition, writer);
    if (existsSync(path)) yield* drainFile(path, partitions.width);
  }
}
