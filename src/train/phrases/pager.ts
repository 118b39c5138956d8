import { closeSync, openSync } from 'node:fs';
import { type NumberArray, sharedArray, withRoom } from '../../../models/arrays.js';
import type { Packed } from '../../../models/container.js';
import { PHRASE_TABLE_FORMAT, type PhraseTableMeta } from '../../../models/phrases/layout.js';
import { RECORD_HASH, RECORD_SIZE, type RecordSink } from '../../../models/phrases/records.js';
import { SourceFilter } from '../../../models/rules/filter.js';
import { RULE_PAGE_CELLS, RULE_TABLE_FORMAT } from '../../../models/rules/layout.js';
import { appendExactly, checksum } from '../../io/binary.js';
import { PageBuilder } from './page-builder.js';
import { PARTITION_BITS, RecordPartitions } from './record-partitions.js';

/** The records of one page. A look-up reads a whole page, so they are small for as long as the index stays small too. */
const PAGE_CELLS = { least: 1024, most: 4096 } as const;
const SMALL_INDEX_BITS = 17;
export const MAX_PAGE_BITS = 26;

/** Takes the records of a table in any order, and writes its pages. */
export class TablePager {
  readonly add: RecordSink = (record): void => this.partitions.add(record);
  private readonly partitions: RecordPartitions;
  private readonly shareCells: number;

  /** An eighth of the budget buffers the partitions, and another holds the records of the pages being made. */
  constructor(memory: number, scratchFolder: string) {
    this.shareCells = Math.min(Math.floor(memory / 8 / 4), 1 << 26);
    this.partitions = new RecordPartitions(scratchFolder, Math.min(this.shareCells >>> PARTITION_BITS, 1 << 14));
  }

  /** Gives the index of the pages, which also holds the vocabularies `words`. */
  write(
    { scoreCount, ownScoreCount, pairCount }: Omit<PhraseTableMeta, 'pageBits'>,
    words: Record<string, NumberArray>,
    path: string,
    hierarchical: boolean = false,
  ): Packed<PhraseTableMeta> {
    const { partitions } = this;
    const bitsFor = (pageCells: number): number => Math.ceil(Math.log2(partitions.totalCells / pageCells));
    const wantedBits = hierarchical
      ? bitsFor(RULE_PAGE_CELLS)
      : Math.max(bitsFor(PAGE_CELLS.most), Math.min(bitsFor(PAGE_CELLS.least), SMALL_INDEX_BITS));
    const pageBits = Math.min(Math.max(wantedBits, PARTITION_BITS), MAX_PAGE_BITS);
    const meta = { scoreCount, ownScoreCount, pageBits, pairCount };
    const filter = hierarchical ? SourceFilter.empty(pairCount) : undefined;
    const arrays = {
      ...words,
      ...writePages(buildPages(partitions, meta, this.shareCells), 2 ** pageBits, path, filter),
      ...(filter && { filter: filter.cells }),
    };
    return { ...(hierarchical ? RULE_TABLE_FORMAT : PHRASE_TABLE_FORMAT), meta, arrays };
  }

  close(): void {
    this.partitions.close();
  }
}

/** A partition that is too large to hold is read several times, each time for a range of its pages. */
function* buildPages(partitions: RecordPartitions, meta: PhraseTableMeta, maxCells: number): Generator<Int32Array> {
  const builder = new PageBuilder(meta.scoreCount, meta.pageBits);
  const pagesEach = 2 ** (meta.pageBits - PARTITION_BITS);
  let records: Int32Array = new Int32Array(0);
  for (let partition = 0; partition < 2 ** PARTITION_BITS; partition++) {
    const passes = 2 ** Math.ceil(Math.log2(Math.max(1, partitions.cellsIn(partition) / maxCells)));
    const stride = Math.max(1, pagesEach / passes);
    for (let first = partition * pagesEach; first < (partition + 1) * pagesEach; first += stride) {
      let size = 0;
      for (const run of partitions.read(partition)) {
        records = withRoom(records, size + run.length);
        for (let at = 0; at < run.length; at += run[at + RECORD_SIZE]) {
          const page = run[at + RECORD_HASH] >>> (32 - meta.pageBits);
          if (page < first || page >= first + stride) continue;
          for (let cell = at; cell < at + run[at + RECORD_SIZE]; cell++) records[size++] = run[cell];
        }
      }
      yield* builder.build(records.subarray(0, size), first, first + stride);
    }
  }
}

export function writePages(
  pages: Iterable<Int32Array>,
  count: number,
  path: string,
  filter: SourceFilter | undefined,
): { pageStarts: Float64Array; pageChecksums: Uint32Array } {
  const pageStarts = sharedArray(Float64Array, count + 1);
  const pageChecksums = sharedArray(Uint32Array, count);
  const descriptor = openSync(path, 'w');
  try {
    let index = 0;
    for (const page of pages) {
      appendExactly(descriptor, page);
      filter?.addPage(page);
      pageChecksums[index] = checksum(page);
      pageStarts[index + 1] = pageStarts[index++] + page.length;
    }
  } finally {
    closeSync(descriptor);
  }
  return { pageStarts, pageChecksums };
}
