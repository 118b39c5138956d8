import { type Scratch, TAPE_BLOCK_CELLS } from './scratch.js';
import { Cursor } from './sort/cursor.js';
import type { SpillFile } from './spill-file.js';

/** A full block of a tape: in memory that was borrowed, or else at a position of the tape's file. */
interface Block {
  length: number;
  place: Int32Array | number;
}

/** Records that are read back in the order of writing. One block stays in memory; the rest may go to disk. */
export class Tape {
  readonly cells: Int32Array;
  private readonly file: SpillFile;
  private readonly cursor: Cursor;
  private readonly blocks: Block[] = [];
  private filled: number = 0;
  private flushedCells: number = 0;
  private nextBlock: number = 0;

  constructor(
    private readonly scratch: Scratch,
    readonly width: number,
  ) {
    this.cells = new Int32Array(TAPE_BLOCK_CELLS - (TAPE_BLOCK_CELLS % width));
    this.file = scratch.file();
    this.cursor = new Cursor(this.cells, width, () =>
      this.nextBlock < this.blocks.length ? this.copyBlock(this.blocks[this.nextBlock++], this.cells) : 0,
    );
  }

  /** The number of records. */
  get length(): number {
    return (this.flushedCells + this.filled) / this.width;
  }

  /** Appends a record, and returns the offset in `cells` at which to fill it in. */
  add(): number {
    if (this.filled === this.cells.length) this.flush();
    const at = this.filled;
    this.filled += this.width;
    return at;
  }

  /** Appends a record of one cell. */
  push(value: number): void {
    this.cells[this.add()] = value;
  }

  /** The tape's one cursor, before the first record. Adding more ends its use. */
  read(): Cursor {
    if (this.flushedCells > 0 && this.filled > 0) this.flush();
    this.nextBlock = 0;
    return this.cursor.rewind(this.filled);
  }

  /** Moves all cells to an array of exactly their length. */
  drain(): Int32Array {
    const all = new Int32Array(this.flushedCells + this.filled);
    let at = 0;
    for (const block of this.blocks) at += this.copyBlock(block, all.subarray(at));
    all.set(this.cells.subarray(0, this.filled), at);
    this.clear();
    return all;
  }

  clear(): void {
    this.filled = 0;
    if (this.flushedCells === 0) return;
    for (const { place } of this.blocks.splice(0)) if (typeof place !== 'number') this.scratch.returnBlock(place);
    this.file.clear();
    this.flushedCells = 0;
  }

  private flush(): void {
    const own = this.cells.subarray(0, this.filled);
    const borrowed = this.scratch.borrowBlock();
    this.blocks.push({ length: own.length, place: borrowed ?? this.file.byteLength });
    if (borrowed) borrowed.set(own);
    else this.file.append(own);
    this.flushedCells += this.filled;
    this.filled = 0;
  }

  private copyBlock({ length, place }: Block, into: Int32Array): number {
    if (typeof place === 'number') this.file.read(into.subarray(0, length), place);
    else into.set(place.subarray(0, length));
    return length;
  }
}
