import { sharedArray } from '../../models/arrays.js';

/** An entry is a target id + 1 (0 where empty), then its forward and reverse counts as floats. */
export const ENTRY_CELLS = 3;

/**
 * Counts of source-target pairs. Each source id has a small hash table of its own, at most half full, so the
 * look-ups for one word stay close together, and threads fill different rows without locks.
 */
export interface PairTable {
  /** Row `id` may use the entries from `starts[id]` to `starts[id + 1]`, and now uses the first `sizes[id]`. */
  starts: Int32Array;
  sizes: Int32Array;
  cells: Int32Array;
}

export function createPairTable(rowEntries: Int32Array): PairTable {
  const starts = sharedArray(Int32Array, rowEntries.length + 1);
  for (let row = 0; row < rowEntries.length; row++) starts[row + 1] = starts[row] + rowEntries[row];
  return {
    starts,
    sizes: sharedArray(Int32Array, rowEntries.length),
    cells: sharedArray(Int32Array, starts[rowEntries.length] * ENTRY_CELLS),
  };
}

function home(size: number, id: number): number {
  return (((Math.imul(id, 0x9e3779b1) >>> 1) * size) / 0x80000000) | 0;
}

/**
 * Reads where the look-ups of `ids` will start. With no branch between them, the processor fetches them all at once.
 * The result means nothing, but must be kept, or the compiler drops the reads.
 */
export function prefetch({ starts, sizes, cells }: PairTable, row: number, ids: Int32Array, count: number): number {
  const start = starts[row];
  const size = sizes[row];
  let bits = 0;
  if (size > 0) for (let at = 0; at < count; at++) bits |= cells[(start + home(size, ids[at])) * ENTRY_CELLS];
  return bits;
}

/** The first cell of the entry for `id` in a row that is not empty, or of the free entry where it belongs. */
export function probe(cells: Int32Array, start: number, size: number, id: number): number {
  let entry = home(size, id);
  for (;;) {
    const cell = (start + entry) * ENTRY_CELLS;
    const key = cells[cell];
    if (key === 0 || key === id + 1) return cell;
    if (++entry === size) entry = 0;
  }
}

/** Closes the gaps between rows, in place. No row can grow afterwards. */
export function compact({ starts, sizes, cells }: PairTable): PairTable {
  let used = 0;
  for (let row = 0; row < sizes.length; row++) {
    cells.copyWithin(used * ENTRY_CELLS, starts[row] * ENTRY_CELLS, (starts[row] + sizes[row]) * ENTRY_CELLS);
    starts[row] = used;
    used += sizes[row];
  }
  starts[sizes.length] = used;
  return { starts, sizes, cells: cells.subarray(0, used * ENTRY_CELLS) };
}
