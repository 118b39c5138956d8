import { floatView } from '../../../models/arrays.js';
import type { Spellings } from '../../corpus/spellings.js';
import { type Cursor, compareCells } from '../../io/sort/cursor.js';
import type { Tape } from '../../io/tape.js';

/** Of the logarithms in an ARPA file. A model that never was text has them too, and so scores alike. */
export const LOGARITHM_DIGITS = 7;

/** Steps through the n-grams of one order, with their base-10 logarithms. */
export class Entries {
  readonly length: number;
  readonly hasBackoffs: boolean;
  probability: number = Number.NaN;
  backoff: number = Number.NaN;
  private readonly ngrams: Cursor;
  private readonly backoffs: Cursor | undefined;
  private readonly floats: Float32Array;
  private readonly backoffFloats: Float32Array;
  private moreBackoffs: boolean;

  /** Each context in `backoffs` is among the n-grams, in the same order. The highest order has none. */
  constructor(probabilities: Tape, backoffs: Tape | undefined) {
    this.length = probabilities.width - 1;
    this.hasBackoffs = backoffs !== undefined;
    this.ngrams = probabilities.read();
    this.backoffs = backoffs?.read();
    this.floats = floatView(probabilities.cells);
    this.backoffFloats = floatView((backoffs ?? probabilities).cells);
    this.moreBackoffs = this.backoffs?.next() ?? false;
  }

  next(): boolean {
    const { ngrams, backoffs, length } = this;
    if (!ngrams.next()) return false;
    this.probability = Math.min(0, Math.log10(this.floats[ngrams.at + length]));
    this.backoff = 0;
    if (
      backoffs &&
      this.moreBackoffs &&
      compareCells(backoffs.cells, backoffs.at, ngrams.cells, ngrams.at, length) === 0
    ) {
      this.backoff = Math.log10(this.backoffFloats[backoffs.at + length]);
      this.moreBackoffs = backoffs.next();
    }
    return true;
  }

  /** In reading order. */
  word(index: number): number {
    return this.ngrams.cells[this.ngrams.at + this.length - 1 - index];
  }
}

/** Takes a model as it is estimated: the number of n-grams of each order, and then each order from the lowest. */
export interface ModelSink {
  start(counts: readonly number[]): void | Promise<void>;
  addOrder(entries: Entries, spellings: Spellings): void | Promise<void>;
}
