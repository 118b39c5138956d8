import { closeSync, fstatSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { bytesOf, sharedArray } from '../../models/arrays.js';
import { damaged, type Packed } from '../../models/container.js';
import { Cells } from '../../models/phrases/pair.js';
import type { PageStore } from '../../models/phrases/table.js';
import { byteSlices, checksum, openForReading, readExactly, readInParallel } from '../io/binary.js';
import { fileError } from '../io/file-errors.js';

/** Pages in memory are kept in runs of about this many cells, so that no buffer limits a table. */
const SEGMENT_CELLS = 1 << 26;
const MAX_CACHE_BYTES = 1 << 26;

interface PageFile {
  path: string;
  descriptor: number;
  cacheBytes: number;
}

/** A phrase table's pages as data that a thread can be sent: in shared memory, or behind an open file. */
export type PageSource = { segments: Int32Array[]; segmentOf: Int32Array; startOf: Int32Array } | PageFile;

/** The index's two arrays: where each page starts in the file, in cells, and its checksum. */
class PageIndex {
  readonly starts: Float64Array;
  readonly count: number;
  private readonly checksums: Uint32Array;

  constructor(index: Packed) {
    this.starts = index.arrays.pageStarts as Float64Array;
    this.checksums = index.arrays.pageChecksums as Uint32Array;
    this.count = this.checksums.length;
  }

  length(page: number): number {
    return this.starts[page + 1] - this.starts[page];
  }

  verify(page: number, cells: Int32Array): void {
    if (checksum(cells) !== this.checksums[page]) throw damaged(`page ${page} fails its checksum`);
  }
}

/** Loads the pages if they fit in `budget` bytes; else keeps the file open, to read them on demand. */
export async function openPages(index: Packed, path: string, budget: number): Promise<PageSource> {
  const pages = new PageIndex(index);
  const bytes = 4 * pages.starts[pages.count];
  const descriptor = openForReading(path);
  let keptOpen = false;
  try {
    const { size } = fstatSync(descriptor);
    if (size !== bytes) throw damaged(`it has ${size} bytes instead of ${bytes}`);
    if (bytes <= budget) return await loadPages(pages, descriptor);
    keptOpen = true;
    return { path, descriptor, cacheBytes: Math.ceil(Math.min(Math.max(budget / 2, 1), MAX_CACHE_BYTES)) };
  } catch (error) {
    throw fileError(error, path);
  } finally {
    if (!keptOpen) closeSync(descriptor);
  }
}

async function loadPages(pages: PageIndex, descriptor: number): Promise<PageSource> {
  const segments: Int32Array[] = [];
  const segmentOf = sharedArray(Int32Array, pages.count);
  const startOf = sharedArray(Int32Array, pages.count);
  for (let first = 0, end = 0; first < pages.count; first = end) {
    const base = pages.starts[first];
    while (end < pages.count && pages.starts[end] - base < SEGMENT_CELLS) end++;
    const segment = sharedArray(Int32Array, pages.starts[end] - base);
    await readInParallel(descriptor, segment, 4 * base);
    for (let page = first; page < end; page++) {
      segmentOf[page] = segments.length;
      startOf[page] = pages.starts[page] - base;
      pages.verify(page, segment.subarray(startOf[page], startOf[page] + pages.length(page)));
    }
    segments.push(segment);
  }
  return { segments, segmentOf, startOf };
}

function readPage(pages: PageIndex, file: PageFile, page: number): Int32Array {
  const cells = new Int32Array(pages.length(page));
  try {
    readExactly(file.descriptor, cells, 4 * pages.starts[page]);
    pages.verify(page, cells);
  } catch (error) {
    throw fileError(error, file.path);
  }
  return cells;
}

class LoadedPages implements PageStore {
  start: number = 0;

  constructor(
    private readonly segments: Cells[],
    private readonly segmentOf: Int32Array,
    private readonly startOf: Int32Array,
  ) {}

  open(page: number): Cells {
    this.start = this.startOf[page];
    return this.segments[this.segmentOf[page]];
  }
}

class DiskPages implements PageStore {
  readonly start: number = 0;
  private readonly cache: LRUCache<number, Cells>;

  constructor(
    private readonly pages: PageIndex,
    private readonly file: PageFile,
  ) {
    this.cache = new LRUCache({ maxSize: file.cacheBytes, sizeCalculation: (cells): number => cells.ints.byteLength });
  }

  open(page: number): Cells {
    return this.cache.get(page) ?? this.read(page);
  }

  private read(page: number): Cells {
    const cells = new Cells(readPage(this.pages, this.file, page));
    this.cache.set(page, cells);
    return cells;
  }
}

export function pageStore(index: Packed, source: PageSource): PageStore {
  if ('descriptor' in source) return new DiskPages(new PageIndex(index), source);
  const segments = source.segments.map((segment) => new Cells(segment));
  return new LoadedPages(segments, source.segmentOf, source.startOf);
}

/** The content of a pages file, piece by piece. */
export function* pageBytes(index: Packed, source: PageSource): Generator<Uint8Array> {
  if (!('descriptor' in source)) {
    for (const segment of source.segments) yield* byteSlices(segment);
    return;
  }
  const pages = new PageIndex(index);
  for (let page = 0; page < pages.count; page++) yield bytesOf(readPage(pages, source, page));
}
