import { Cursor } from './cursor.js';
import type { Scratch, SpillFile } from './scratch.js';

const BLOCK_CELLS: number = 1 << 16;

/** Records that are read back in the order of writing. One block stays in memory; the rest goes to disk. */
export class Tape {
  readonly cells: Int32Array;
  private readonly file: SpillFile;
  private readonly cursor: Cursor;
  private filled: number = 0;
  private readPosition: number = 0;

  constructor(
    scratch: Scratch,
    readonly width: number,
  ) {
    this.cells = new Int32Array(BLOCK_CELLS - (BLOCK_CELLS % width));
    this.file = scratch.file();
    this.cursor = new Cursor(this.cells, width, () => this.readBlock());
  }

  /** The number of records. */
  get length(): number {
    return (this.file.length + this.filled) / this.width;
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
    if (this.file.length > 0) this.flush();
    this.readPosition = 0;
    return this.cursor.rewind(this.filled);
  }

  /** Moves all cells to an array of exactly their length. */
  drain(): Int32Array {
    const all = new Int32Array(this.file.length + this.filled);
    all.set(this.cells.subarray(0, this.filled), this.file.read(all, 0, this.file.length));
    this.clear();
    return all;
  }

  clear(): void {
    this.filled = 0;
    if (this.file.length > 0) this.file.clear();
  }

  private flush(): void {
    this.file.append(this.cells.subarray(0, this.filled));
    this.filled = 0;
  }

  private readBlock(): number {
    if (this.readPosition === this.file.length) return 0;
    const length = this.file.read(this.cells, this.readPosition, this.file.length);
    this.readPosition += length;
    return length;
  }
}
