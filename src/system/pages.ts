import { closeSync, fstatSync } from 'node:fs';
import { bytesOf, firstPlace, type NumberArray, sharedArray } from '../../models/arrays.js';
import { damaged, type Packed } from '../../models/container.js';
import { UsageError } from '../../models/errors.js';
import { checksum, openForReading, readExactly } from '../io/binary.js';
import { expand } from '../io/compression.js';
import { Deferral } from '../io/deferred-arrays.js';
import { fileError } from '../io/file-errors.js';

/** Pages in memory are kept in runs of about this many cells, so that no buffer limits a table. */
const SEGMENT_CELLS = 1 << 26;
const MAX_CACHE_BYTES = 1 << 26;
/** How a page is compressed. */
export const PAGE_RECORD_BYTES = 4;
// How far a page has been used. A resident one is in its segment, and checked.
export const UNUSED = 0;
export const USED = 1;
export const RESIDENT = 2;
const CLOSED = -1;
/** A table of up to this size is read in one go, which a few hundred sentences repay. */
const SMALL_TABLE_BYTES = 1 << 26;

/** Room for every page, shared by all threads. A page takes memory only once it is read. */
export interface Residence {
  segments: Int32Array[];
  /** The first page of each. */
  firstPages: number[];
  /** Whether all pages are there from the start, unchecked. */
  isFilled: boolean;
}

/** A phrase table's open pages file, as data that a thread can be sent. */
export interface PageSource {
  path: string;
  /** One shared cell, so that every copy sees when the file is closed. */
  descriptor: Int32Array;
  /** Absent if the table is over the budget; each thread then keeps `cacheBytes` of recent pages. */
  residence: Residence | undefined;
  cacheBytes: number;
  /** For each page, how far it has been used. All threads share this. */
  uses: Uint8Array;
  /** What it was opened with. */
  budget: number;
}

const forgotten: FinalizationRegistry<Int32Array> = new FinalizationRegistry((descriptor) =>
  closePages({ descriptor }),
);

function makeResidence(starts: Float64Array): Residence {
  const count = starts.length - 1;
  const residence: Residence = { segments: [], firstPages: [], isFilled: false };
  for (let first = 0; first < count; ) {
    const end = firstPlace(count, (page) => starts[page] - starts[first] >= SEGMENT_CELLS);
    residence.firstPages.push(first);
    residence.segments.push(sharedArray(Int32Array, starts[end] - starts[first]));
    first = end;
  }
  return residence;
}

/** In bytes. */
function storedStart({ compression, arrays }: Packed, page: number): number {
  return compression ? arrays.pageBytes[page] : 4 * arrays.pageStarts[page];
}

/** Opens a table of any size at once: pages are read and checked when first used, and may stay if all fit in `budget`. */
export function openPages(index: Packed, path: string, budget: number): PageSource {
  const starts = index.arrays.pageStarts as Float64Array;
  const bytes = 4 * starts[starts.length - 1];
  const expected = storedStart(index, starts.length - 1);
  const descriptor = sharedArray(Int32Array, 1).fill(openForReading(path));
  const { size } = fstatSync(descriptor[0]);
  if (size !== expected) {
    closePages({ descriptor });
    throw fileError(damaged(`it has ${size} bytes instead of ${expected}`), path);
  }
  const cacheBytes = Math.ceil(Math.min(Math.max(budget / 2, 1), MAX_CACHE_BYTES));
  const source = {
    path,
    descriptor,
    residence: bytes <= budget ? makeResidence(starts) : undefined,
    cacheBytes,
    uses: sharedArray(Uint8Array, starts.length - 1),
    budget,
  };
  forgotten.register(source, descriptor);
  if (source.residence && bytes <= SMALL_TABLE_BYTES && !index.compression && !Deferral.current) {
    try {
      readExactly(descriptor[0], source.residence.segments[0], 0);
    } catch (error) {
      throw fileError(error, path);
    }
    source.residence.isFilled = true;
    source.uses.fill(USED);
  }
  return source;
}

export function closePages({ descriptor }: Pick<PageSource, 'descriptor'>): void {
  const open = Atomics.exchange(descriptor, 0, CLOSED);
  if (open !== CLOSED) closeSync(open);
}

/** Reads pages by the index's two arrays: where each starts in the file, in cells, and its checksum. */
export class PageReader {
  readonly count: number;
  readonly starts: Float64Array;
  private readonly checksums: Uint32Array;

  constructor(
    private readonly index: Packed,
    private readonly source: PageSource,
  ) {
    this.starts = index.arrays.pageStarts as Float64Array;
    this.checksums = index.arrays.pageChecksums as Uint32Array;
    this.count = this.checksums.length;
  }

  length(page: number): number {
    return this.starts[page + 1] - this.starts[page];
  }

  read(page: number, cells: Int32Array = new Int32Array(this.length(page))): Int32Array {
    this.readInto(page, cells);
    return cells;
  }

  /** Fills `cells` and checks them. Gives the page as the file has it. */
  readInto(page: number, cells: Int32Array): NumberArray {
    const { index } = this;
    const stored = index.compression ? new Uint8Array(storedStart(index, page + 1) - storedStart(index, page)) : cells;
    try {
      readExactly(this.openDescriptor(), stored, storedStart(index, page));
      if (index.compression) expand(stored as Uint8Array, PAGE_RECORD_BYTES, cells);
    } catch (error) {
      throw fileError(error, this.source.path);
    }
    this.check(page, cells);
    return stored;
  }

  check(page: number, cells: Int32Array): void {
    this.openDescriptor();
    if (checksum(cells) !== this.checksums[page])
      throw fileError(damaged(`page ${page} fails its checksum`), this.source.path);
  }

  private openDescriptor(): number {
    const descriptor = this.source.descriptor[0];
    if (descriptor === CLOSED) throw new UsageError('the system is closed; load it again');
    return descriptor;
  }
}

/** The content of a pages file, piece by piece. */
export function* pageBytes(index: Packed, source: PageSource): Generator<Uint8Array> {
  const reader = new PageReader(index, source);
  for (let page = 0; page < reader.count; page++)
    yield bytesOf(reader.readInto(page, new Int32Array(reader.length(page))));
}
