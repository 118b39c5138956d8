import { UsageError } from '../../models/errors.js';
import { DEFAULT_MEMORY } from './memory.js';
import { SpillFile } from './spill-file.js';
import { withScratchFolder } from './temporary.js';

export interface SpillOptions {
  /** The budget for the peak memory of the process, in bytes. */
  memory?: number;
  /** The folder for what does not fit, if not the system's temporary folder. */
  tempDir?: string;
}

export const TAPE_BLOCK_CELLS: number = 1 << 16;

const MEBIBYTE: number = 2 ** 20;
/** Node itself, its young heap, and buffers on their way to and from files. A tiny budget cannot cover it. */
const RUNTIME_BYTES: number = 176 * MEBIBYTE;
const MIN_SORT_BYTES: number = 1 << 16;
/** Keeps every offset a small integer. */
export const MAX_REGION_CELLS: number = 2 ** 29;

/** The memory and the disk space of one job. */
export class Scratch {
  /** Sorted runs written so far. */
  spilledRuns: number = 0;
  private readonly files: SpillFile[] = [];
  private readonly spareBlocks: Int32Array[] = [];
  private blocksLeft: number = 0;

  constructor(
    private readonly folder: string,
    private memory: number,
  ) {}

  file(): SpillFile {
    const file = new SpillFile(this.folder, String(this.files.length));
    this.files.push(file);
    return file;
  }

  /** Takes a share of the budget for blocks that tapes would otherwise write to disk. */
  lendToTapes(share: number): void {
    this.blocksLeft = Math.floor((share * this.memory) / 4 / TAPE_BLOCK_CELLS);
    this.memory -= 4 * TAPE_BLOCK_CELLS * this.blocksLeft;
  }

  /** Nothing once that share is in use. */
  borrowBlock(): Int32Array | undefined {
    return this.spareBlocks.pop() ?? (this.blocksLeft-- > 0 ? new Int32Array(TAPE_BLOCK_CELLS) : undefined);
  }

  returnBlock(block: Int32Array): void {
    this.spareBlocks.push(block);
  }

  /**
   * Splits what the budget leaves beside `heldBytes` in two: one sorter fills while the one before it drains.
   * The regions are allocated once and reused, so the peak does not depend on the garbage collector.
   */
  sortRegions(heldBytes: number, heldName: string): [Int32Array, Int32Array] {
    const cells = Math.floor(this.freeCells(heldBytes, heldName) / 2);
    return [new Int32Array(cells), new Int32Array(cells)];
  }

  /** The 32-bit cells that the budget leaves beside `heldBytes`. */
  freeCells(heldBytes: number, heldName: string): number {
    const free = this.memory - heldBytes - Math.min(RUNTIME_BYTES, 0.75 * this.memory);
    const least = Math.max(MIN_SORT_BYTES, heldBytes / 16);
    if (free < least) {
      const needed = heldBytes + least + Math.min(RUNTIME_BYTES, 3 * (heldBytes + least));
      throw new UsageError(
        `the memory budget is too small for ${heldName}; give --memory ${Math.ceil(needed / MEBIBYTE)}M or more`,
      );
    }
    return Math.min(2 * MAX_REGION_CELLS, Math.floor(free / 4));
  }

  close(): void {
    for (const file of this.files) file.clear();
  }
}

export async function withScratch<T>(options: SpillOptions, work: (scratch: Scratch) => Promise<T>): Promise<T> {
  const { memory = DEFAULT_MEMORY } = options;
  return withScratchFolder(async (folder) => {
    const scratch = new Scratch(folder, memory);
    try {
      return await work(scratch);
    } finally {
      scratch.close();
    }
  }, options.tempDir);
}
