import { closeSync, openSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../../models/errors.js';
import { appendExactly, readExactly } from '../../io/binary.js';
import { fileError } from '../../io/file-errors.js';
import { DEFAULT_MEMORY } from '../../io/memory.js';
import { withScratchFolder } from '../../io/temporary.js';

export interface SpillOptions {
  /** The budget for the peak memory of the process, in bytes. Default: 2 GiB. */
  memory?: number;
  /** The folder for what does not fit. Default: the system's temporary folder. */
  tempDir?: string;
}

const MEBIBYTE: number = 2 ** 20;
/** Node itself, its young heap, and buffers on their way to and from files. A tiny budget cannot cover it. */
const RUNTIME_BYTES: number = 176 * MEBIBYTE;
const MIN_SORT_BYTES: number = 1 << 16;
/** Keeps every offset a small integer. */
const MAX_REGION_CELLS: number = 2 ** 29;

/** Integers on disk, in a file that is made on the first write. */
export class SpillFile {
  /** In cells. */
  length: number = 0;
  private descriptor: number = -1;

  constructor(
    private readonly folder: string,
    private readonly name: string,
  ) {}

  append(cells: Int32Array): void {
    try {
      if (this.descriptor < 0) {
        const path = join(this.folder, this.name);
        this.descriptor = openSync(path, 'w+');
        // Without a name, the file gives its space back even if the process is killed.
        unlinkSync(path);
      }
      appendExactly(this.descriptor, cells);
    } catch (error) {
      throw fileError(error, this.folder);
    }
    this.length += cells.length;
  }

  /** Reads from `start` until `into` is full or `end` is reached, and returns the number of cells. */
  read(into: Int32Array, start: number, end: number): number {
    const length = Math.min(into.length, end - start) | 0;
    if (length > 0) readExactly(this.descriptor, into.subarray(0, length), start * 4);
    return length;
  }

  clear(): void {
    if (this.descriptor >= 0) closeSync(this.descriptor);
    this.descriptor = -1;
    this.length = 0;
  }
}

/** The memory and the disk space of one job. */
export class Scratch {
  /** Sorted runs written so far. */
  spilledRuns: number = 0;
  private readonly files: SpillFile[] = [];

  constructor(
    private readonly folder: string,
    private readonly memory: number,
  ) {}

  file(): SpillFile {
    const file = new SpillFile(this.folder, String(this.files.length));
    this.files.push(file);
    return file;
  }

  /**
   * Splits what the budget leaves beside `heldBytes` in two: one sorter fills while the one before it drains.
   * The regions are allocated once and reused, so the peak does not depend on the garbage collector.
   */
  sortRegions(heldBytes: number, heldName: string): [Int32Array, Int32Array] {
    const free = this.memory - heldBytes - Math.min(RUNTIME_BYTES, 0.75 * this.memory);
    const least = Math.max(MIN_SORT_BYTES, heldBytes / 16);
    if (free < least) {
      const needed = heldBytes + least + Math.min(RUNTIME_BYTES, 3 * (heldBytes + least));
      throw new UsageError(
        `the memory budget is too small for ${heldName}; give --memory ${Math.ceil(needed / MEBIBYTE)}M or more`,
      );
    }
    const cells = Math.min(MAX_REGION_CELLS, Math.floor(free / 8));
    return [new Int32Array(cells), new Int32Array(cells)];
  }

  close(): void {
    for (const file of this.files) file.clear();
  }
}

export async function withScratch<T>(options: SpillOptions, work: (scratch: Scratch) => Promise<T>): Promise<T> {
  const { memory = DEFAULT_MEMORY } = options;
  if (!(memory > 0)) throw new UsageError(`the memory budget is a positive number of bytes, not ${memory}`);
  return withScratchFolder(async (folder) => {
    const scratch = new Scratch(folder, memory);
    try {
      return await work(scratch);
    } finally {
      scratch.close();
    }
  }, options.tempDir);
}
