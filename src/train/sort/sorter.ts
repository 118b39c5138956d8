import { Heap } from 'heap-js';
import { Cursor, compareCells, copyCells } from './cursor.js';
import { RadixSort } from './radix.js';
import type { Scratch, SpillFile } from './scratch.js';

const MIN_BLOCK_RECORDS = 16;
const MAX_BLOCK_RECORDS: number = 1 << 13;

/**
 * An external sort of records of `width` integers by their first `keyWidth`, which must not be negative.
 * It works inside the region that it is lent. Equal keys come in no promised order.
 */
export class Sorter {
  readonly cells: Int32Array;
  private readonly radix: RadixSort;
  private readonly file: SpillFile;
  private readonly runEnds: number[] = [];
  private filled: number = 0;

  constructor(
    private readonly scratch: Scratch,
    region: Int32Array,
    readonly width: number,
    private readonly keyWidth: number,
  ) {
    this.cells = region.subarray(0, region.length - (region.length % width));
    this.radix = new RadixSort(this.cells, width, keyWidth);
    this.file = scratch.file();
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
    if (this.runEnds.length === 0) {
      this.radix.sort(0, this.filled);
      return new Cursor(this.cells, this.width).rewind(this.filled);
    }
    this.spill();
    return this.merge();
  }

  private spill(): void {
    this.radix.sort(0, this.filled);
    this.file.append(this.cells.subarray(0, this.filled));
    this.runEnds.push(this.file.length);
    this.filled = 0;
    this.scratch.spilledRuns++;
  }

  private runCursors(): Cursor[] {
    const { width, file, runEnds } = this;
    const share = Math.floor(this.cells.length / width / runEnds.length);
    const blockCells = width * Math.max(MIN_BLOCK_RECORDS, Math.min(MAX_BLOCK_RECORDS, share));
    const blocks = share < MIN_BLOCK_RECORDS ? new Int32Array(blockCells * runEnds.length) : this.cells;
    return runEnds.map((end, run) => {
      const block = blocks.subarray(run * blockCells, (run + 1) * blockCells);
      let position = run === 0 ? 0 : runEnds[run - 1];
      return new Cursor(block, width, () => {
        const length = file.read(block, position, end);
        position += length;
        return length;
      });
    });
  }

  private merge(): Cursor {
    const { width, keyWidth } = this;
    const compare = (a: Cursor, b: Cursor): number => compareCells(a.cells, a.at, b.cells, b.at, keyWidth);
    const waiting = new Heap<Cursor>(compare);
    for (const run of this.runCursors()) if (run.next()) waiting.push(run);
    // The leading run stays out of the heap for as long as it leads.
    let leader = waiting.pop();
    const block = new Int32Array(width * MAX_BLOCK_RECORDS);
    return new Cursor(block, width, () => {
      let filled = 0;
      for (; leader !== undefined && filled < block.length; filled += width) {
        copyCells(leader.cells, leader.at, block, filled, width);
        const rival = waiting.peek();
        if (!leader.next()) leader = waiting.pop();
        else if (rival !== undefined && compare(rival, leader) < 0) leader = waiting.replace(leader);
      }
      if (leader === undefined) this.file.clear();
      return filled;
    });
  }
}
