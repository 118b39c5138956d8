import type { Scratch } from '../scratch.js';
import { Cursor, compareCells, copyCells } from './cursor.js';
import { Merge, SpilledRuns } from './external-sort.js';
import { RadixSort } from './radix.js';

const MIN_BLOCK_RECORDS = 16;
const MAX_BLOCK_RECORDS: number = 1 << 13;

/** The records of one or more sorted runs, in order. */
export function mergeRecords(runs: readonly Cursor[], keyWidth: number, afterLast?: () => void): Cursor {
  const [{ width }] = runs;
  const merge = new Merge(runs, (a, b) => compareCells(a.cells, a.at, b.cells, b.at, keyWidth));
  const block = new Int32Array(width * MAX_BLOCK_RECORDS);
  return new Cursor(block, width, () => {
    let filled = 0;
    for (; merge.leader !== undefined && filled < block.length; filled += width) {
      copyCells(merge.leader.cells, merge.leader.at, block, filled, width);
      merge.advance();
    }
    if (merge.leader === undefined) afterLast?.();
    return filled;
  });
}

/**
 * Sorts records of `width` integers by their first `keyWidth`, which must not be negative.
 * It works inside the region that it is lent. Equal keys come in no promised order.
 */
export class RecordSorter {
  readonly cells: Int32Array;
  private readonly radix: RadixSort;
  private readonly runs: SpilledRuns;
  private filled: number = 0;

  constructor(
    private readonly scratch: Scratch,
    region: Int32Array,
    readonly width: number,
    private readonly keyWidth: number,
  ) {
    this.cells = region.subarray(0, region.length - (region.length % width));
    this.radix = new RadixSort(this.cells, width, keyWidth);
    this.runs = new SpilledRuns(scratch.file());
  }

  /** Adds a record, and returns the offset in `cells` at which to fill it in. */
  add(): number {
    if (this.filled === this.cells.length) this.spill();
    const at = this.filled;
    this.filled += this.width;
    return at;
  }

  /** Ends the input. The records can be read once; after the last, the region and the disk space are free. */
  sorted(): Cursor {
    return this.sortedRepeatedly(() => this.runs.clear())();
  }

  /** Ends the input. Each call of the result reads the records from the first, and ends the use of the call before. */
  sortedRepeatedly(afterLast?: () => void): () => Cursor {
    if (this.runs.count === 0) {
      this.radix.sort(0, this.filled);
      return (): Cursor => new Cursor(this.cells, this.width).rewind(this.filled);
    }
    this.spill();
    return (): Cursor => mergeRecords(this.runCursors(), this.keyWidth, afterLast);
  }

  private spill(): void {
    this.radix.sort(0, this.filled);
    this.runs.add([this.cells.subarray(0, this.filled)]);
    this.filled = 0;
    this.scratch.spilledRuns++;
  }

  private runCursors(): Cursor[] {
    const { width, runs } = this;
    const share = Math.floor(this.cells.length / width / runs.count);
    const blockCells = width * Math.max(MIN_BLOCK_RECORDS, Math.min(MAX_BLOCK_RECORDS, share));
    const blocks = share < MIN_BLOCK_RECORDS ? new Int32Array(blockCells * runs.count) : this.cells;
    return runs.readers().map((read, run) => {
      const block = blocks.subarray(run * blockCells, (run + 1) * blockCells);
      return new Cursor(block, width, () => read(block));
    });
  }
}
