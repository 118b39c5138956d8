import { closeSync, fstatSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { bytesOf, type NumberArray, sharedArray } from '../../models/arrays.js';
import { damaged, type Packed } from '../../models/container.js';
import { UsageError } from '../../models/errors.js';
import { Cells } from '../../models/phrases/pair.js';
import type { PageStore } from '../../models/phrases/table.js';
import { checksum, openForReading, readExactly } from '../io/binary.js';
import { expand } from '../io/compression.js';
import { fileError } from '../io/file-errors.js';

/** Pages in memory are kept in runs of about this many cells, so that no buffer limits a table. */
const SEGMENT_CELLS = 1 << 26;
const MAX_CACHE_BYTES = 1 << 26;
/** How a page is compressed. */
export const PAGE_RECORD_BYTES = 4;
const CLOSED = -1;

/** Room for every page, shared by all threads. A page takes memory only once it is read. */
interface Residence {
  segments: Int32Array[];
  segmentOf: Int32Array;
  /** 1 + where a page starts in its segment; negated until the page is there. */
  startOf: Int32Array;
}

/** A phrase table's open pages file, as data that a thread can be sent. */
export interface PageSource {
  path: string;
  /** One shared cell, so that every copy sees when the file is closed. */
  descriptor: Int32Array;
  /** Absent if the table is over the budget; each thread then keeps `cacheBytes` of recent pages. */
  residence: Residence | undefined;
  cacheBytes: number;
  /** What it was opened with. */
  budget: number;
}

const forgotten: FinalizationRegistry<Int32Array> = new FinalizationRegistry((descriptor) =>
  closePages({ descriptor }),
);

function makeResidence(starts: Float64Array): Residence {
  const count = starts.length - 1;
  const residence: Residence = {
    segments: [],
    segmentOf: sharedArray(Int32Array, count),
    startOf: sharedArray(Int32Array, count),
  };
  for (let first = 0, page = 0; first < count; first = page) {
    for (; page < count && starts[page] - starts[first] < SEGMENT_CELLS; page++) {
      residence.segmentOf[page] = residence.segments.length;
      residence.startOf[page] = -(1 + starts[page] - starts[first]);
    }
    residence.segments.push(sharedArray(Int32Array, starts[page] - starts[first]));
  }
  return residence;
}

/** In bytes. */
function storedStart({ compression, arrays }: Packed, page: number): number {
  return compression ? arrays.pageBytes[page] : 4 * arrays.pageStarts[page];
}

/** Opens a table of any size at once: pages are read and checked when first used, and stay if all fit in `budget`. */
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
    budget,
  };
  forgotten.register(source, descriptor);
  return source;
}

export function closePages({ descriptor }: Pick<PageSource, 'descriptor'>): void {
  const open = Atomics.exchange(descriptor, 0, CLOSED);
  if (open !== CLOSED) closeSync(open);
}

/** Reads pages by the index's two arrays: where each starts in the file, in cells, and its checksum. */
export class PageReader {
  readonly count: number;
  private readonly starts: Float64Array;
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
    try {
      if (this.index.compression) expand(this.stored(page), PAGE_RECORD_BYTES, cells);
      else this.readStored(page, cells);
      if (checksum(cells) !== this.checksums[page]) throw damaged(`page ${page} fails its checksum`);
    } catch (error) {
      throw fileError(error, this.source.path);
    }
    return cells;
  }

  /** As the file has them, unchecked. */
  stored(page: number): Uint8Array {
    const bytes = new Uint8Array(storedStart(this.index, page + 1) - storedStart(this.index, page));
    this.readStored(page, bytes);
    return bytes;
  }

  private readStored(page: number, into: NumberArray): void {
    const [descriptor] = this.source.descriptor;
    if (descriptor === CLOSED) throw new UsageError('the system is closed; load it again');
    readExactly(descriptor, into, storedStart(this.index, page));
  }
}

class ResidentPages implements PageStore {
  start: number = 0;
  private readonly segments: Cells[];

  constructor(
    private readonly reader: PageReader,
    private readonly residence: Residence,
  ) {
    this.segments = residence.segments.map((segment) => new Cells(segment));
  }

  open(page: number): Cells {
    const { segmentOf, startOf } = this.residence;
    const cells = this.segments[segmentOf[page]];
    const mark = Atomics.load(startOf, page);
    this.start = Math.abs(mark) - 1;
    if (mark > 0) return cells;
    // Two threads may bring the same page at once; they write the same bytes.
    this.reader.read(page, cells.ints.subarray(this.start, this.start + this.reader.length(page)));
    Atomics.store(startOf, page, -mark);
    return cells;
  }
}

class CachedPages implements PageStore {
  readonly start: number = 0;
  private readonly cache: LRUCache<number, Cells>;

  constructor(reader: PageReader, cacheBytes: number) {
    this.cache = new LRUCache({
      maxSize: cacheBytes,
      sizeCalculation: (cells): number => cells.ints.byteLength,
      memoMethod: (page): Cells => new Cells(reader.read(page)),
    });
  }

  open(page: number): Cells {
    return this.cache.memo(page);
  }
}

export function pageStore(index: Packed, source: PageSource): PageStore {
  const reader = new PageReader(index, source);
  return source.residence ? new ResidentPages(reader, source.residence) : new CachedPages(reader, source.cacheBytes);
}

/** The content of a pages file, piece by piece. */
export function* pageBytes(index: Packed, source: PageSource): Generator<Uint8Array> {
  const reader = new PageReader(index, source);
  for (let page = 0; page < reader.count; page++) {
    const checked = reader.read(page);
    yield index.compression ? reader.stored(page) : bytesOf(checked);
  }
}
