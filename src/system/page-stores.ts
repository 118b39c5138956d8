import { LRUCache } from 'lru-cache';
import type { Packed } from '../../models/container.js';
import { Cells } from '../../models/phrases/pair.js';
import type { PageStore } from '../../models/phrases/table.js';
import { PageReader, type PageSource, RESIDENT, type Residence, UNUSED, USED } from './pages.js';

/** Most pages of a large table are used once, and fresh memory costs more than a read. So a page is kept from its second use on. */
abstract class KeptPages implements PageStore {
  start: number = 0;
  isPassing: boolean = false;
  private passing: Cells = new Cells(new Int32Array(0));

  constructor(
    protected readonly reader: PageReader,
    protected readonly uses: Uint8Array,
  ) {}

  open(page: number): Cells {
    this.start = 0;
    this.isPassing = this.uses[page] === UNUSED && Atomics.compareExchange(this.uses, page, UNUSED, USED) === UNUSED;
    if (!this.isPassing) return this.keep(page);
    const length = this.reader.length(page);
    if (length > this.passing.ints.length) this.passing = new Cells(new Int32Array(2 * length));
    this.reader.read(page, this.passing.ints.subarray(0, length));
    return this.passing;
  }

  protected abstract keep(page: number): Cells;
}

class ResidentPages extends KeptPages {
  private readonly segments: Cells[];
  private readonly firstPages: readonly number[];
  private readonly isFilled: boolean;

  constructor(reader: PageReader, uses: Uint8Array, { segments, firstPages, isFilled }: Residence) {
    super(reader, uses);
    this.segments = segments.map((segment) => new Cells(segment));
    this.firstPages = firstPages;
    this.isFilled = isFilled;
  }

  protected keep(page: number): Cells {
    const { reader, firstPages } = this;
    let segment = firstPages.length - 1;
    while (firstPages[segment] > page) segment--;
    const cells = this.segments[segment];
    this.start = (reader.starts[page] - reader.starts[firstPages[segment]]) | 0;
    if (Atomics.load(this.uses, page) === RESIDENT) return cells;
    const own = cells.ints.subarray(this.start, this.start + reader.length(page));
    // Two threads may bring the same page at once; they write the same bytes.
    if (this.isFilled) reader.check(page, own);
    else reader.read(page, own);
    Atomics.store(this.uses, page, RESIDENT);
    return cells;
  }
}

class CachedPages extends KeptPages {
  private readonly cache: LRUCache<number, Cells>;

  constructor(reader: PageReader, uses: Uint8Array, cacheBytes: number) {
    super(reader, uses);
    this.cache = new LRUCache({
      maxSize: cacheBytes,
      sizeCalculation: (cells): number => cells.ints.byteLength,
      memoMethod: (page): Cells => new Cells(reader.read(page)),
    });
  }

  protected keep(page: number): Cells {
    return this.cache.memo(page);
  }
}

export function pageStore(index: Packed, source: PageSource): PageStore {
  const { uses, residence, cacheBytes } = source;
  const reader = new PageReader(index, source);
  return residence ? new ResidentPages(reader, uses, residence) : new CachedPages(reader, uses, cacheBytes);
}
