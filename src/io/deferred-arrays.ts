import { closeSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type { NumberArray } from '../../models/arrays.js';
import { BLOCK_BYTES, damaged, type Packed } from '../../models/container.js';
import { bringWhole, type DeferredArray } from '../../models/deferred.js';
import { readExactly } from './binary.js';
import { fileError } from './file-errors.js';

/** The most blocks in one read. */
const RUN_BLOCKS = 128;

/** Where an array is in its open file. */
export interface StoredArray {
  name: string;
  path: string;
  descriptor: number;
  position: number;
  blockChecksums: NumberArray;
}

class BlockReader implements DeferredArray {
  isWhole: boolean = false;
  private readonly present: Uint8Array;
  private readonly blockCells: number;
  private missing: number;

  constructor(
    readonly cells: NumberArray,
    private readonly stored: StoredArray,
  ) {
    this.missing = stored.blockChecksums.length;
    this.present = new Uint8Array(this.missing);
    this.blockCells = BLOCK_BYTES / cells.BYTES_PER_ELEMENT;
  }

  bring(start: number, end: number): void {
    const { present, blockCells } = this;
    for (let block = Math.floor(start / blockCells); block * blockCells < end; block++) {
      if (present[block] !== 0) continue;
      let count = 1;
      while (count < RUN_BLOCKS && (block + count) * blockCells < end && present[block + count] === 0) count++;
      this.read(block, count);
    }
  }

  private read(first: number, count: number): void {
    const { buffer, byteOffset, byteLength } = this.cells;
    const { name, path, descriptor, position, blockChecksums } = this.stored;
    const start = first * BLOCK_BYTES;
    const bytes = new Uint8Array(buffer, byteOffset + start, Math.min(count * BLOCK_BYTES, byteLength - start));
    try {
      readExactly(descriptor, bytes, position + start);
      for (let block = 0; block < count; block++) {
        const own = count === 1 ? bytes : bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES);
        if (crc32(own) !== blockChecksums[first + block]) throw damaged(`${name} fails its checksum`);
        this.present[first + block] = 1;
        this.isWhole = --this.missing === 0;
      }
    } catch (error) {
      throw fileError(error, path);
    }
  }
}

/** Keeps the files of models open, so that their large arrays are read only where they are used. */
export class Deferral {
  /** The one under which this thread opens models now. */
  static current: Deferral | undefined;
  /** By absolute path, so that a model with two jobs is opened once. */
  readonly models: Map<string, Packed> = new Map();
  private readonly arrays: DeferredArray[] = [];
  private readonly descriptors: number[] = [];

  /** For a program that owns its process: the models that `work` opens must not be used after it. */
  static async during<Result>(work: () => Promise<Result>): Promise<Result> {
    const deferral = new Deferral();
    Deferral.current = deferral;
    try {
      return await work();
    } finally {
      Deferral.current = undefined;
      for (const descriptor of deferral.descriptors) closeSync(descriptor);
    }
  }

  /** Reads all that is left, which is quicker than doing so block by block. Later models are read whole. */
  static end(): void {
    Deferral.current?.arrays.forEach(bringWhole);
    Deferral.current = undefined;
  }

  keepOpen(descriptor: number): void {
    this.descriptors.push(descriptor);
  }

  add(cells: NumberArray, stored: StoredArray): DeferredArray {
    const array = new BlockReader(cells, stored);
    this.arrays.push(array);
    return array;
  }
}
