import { floatView } from '../arrays.js';
import type { Packed } from '../container.js';
import { byStretches, type DeferredArray } from '../deferred.js';
import type { LanguageModelMeta } from './layout.js';

/** Records of equal size in the arrays `name.0`, `name.1` and so on, so that no one buffer limits a model. */
export class PagedRecords {
  readonly stored: DeferredArray<Int32Array>[] = [];
  readonly pages: Int32Array[];
  readonly floatPages: Float32Array[];
  readonly pageBits: number;
  readonly mask: number;

  constructor(
    { arrays, meta }: Packed,
    name: string,
    private readonly cells: number,
  ) {
    while (`${name}.${this.stored.length}` in arrays)
      this.stored.push(byStretches(arrays, `${name}.${this.stored.length}`));
    this.pages = this.stored.map(({ cells }) => cells);
    this.floatPages = this.pages.map(floatView);
    this.pageBits = (meta as LanguageModelMeta).pageBits;
    this.mask = (1 << this.pageBits) - 1;
  }

  /** Makes so many records readable, which must share a page. */
  bring(record: number, count: number): void {
    const start = (record & this.mask) * this.cells;
    this.stored[record >> this.pageBits].bring(start, start + count * this.cells);
  }

  int(record: number, field: number): number {
    return this.pages[record >> this.pageBits][(record & this.mask) * this.cells + field];
  }

  float(record: number, field: number): number {
    return this.floatPages[record >> this.pageBits][(record & this.mask) * this.cells + field];
  }

  setInt(record: number, field: number, value: number): void {
    this.pages[record >> this.pageBits][(record & this.mask) * this.cells + field] = value;
  }

  setFloat(record: number, field: number, value: number): void {
    this.floatPages[record >> this.pageBits][(record & this.mask) * this.cells + field] = value;
  }
}
