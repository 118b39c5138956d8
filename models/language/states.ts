import { floatView, sharedArray } from '../arrays.js';
import { filterBit, filterCell, ROOT, STATE_CELLS, SUFFIX } from './layout.js';

/** The states of a model that is being built. */
export class GrowingStates {
  readonly pages: Int32Array[] = [];
  count: number = 0;
  private readonly pageFloats: Float32Array[] = [];

  constructor(
    private readonly expected: number,
    private readonly pageBits: number,
  ) {}

  add(backoff: number): number {
    const state = this.count++;
    const page = state >>> this.pageBits;
    const record = this.record(state);
    if (page === this.pages.length || record === this.pages[page].length) {
      const pageStates = 2 ** this.pageBits;
      const wanted = Math.max(this.expected - page * pageStates, Math.ceil((1.25 * record) / STATE_CELLS) + 1);
      const cells = sharedArray(Int32Array, STATE_CELLS * Math.min(wanted, pageStates));
      cells.set(this.pages[page] ?? []);
      this.pages[page] = cells;
      this.pageFloats[page] = floatView(cells);
    }
    this.pageFloats[page][record] = backoff;
    return state;
  }

  backoff(state: number): number {
    return this.pageFloats[state >>> this.pageBits][this.record(state)];
  }

  suffix(state: number): number {
    return this.pages[state >>> this.pageBits][this.record(state) + SUFFIX];
  }

  setSuffix(state: number, suffix: number): void {
    this.pages[state >>> this.pageBits][this.record(state) + SUFFIX] = suffix;
  }

  addSuccessor(state: number, word: number): void {
    this.pages[state >>> this.pageBits][this.record(state) + filterCell(word)] |= filterBit(word);
  }

  /** Skips states that nothing follows and that cost nothing to leave, so that more hypotheses recombine. */
  shortest(longest: number): number {
    let state = longest;
    while (state !== ROOT && this.backoff(state) === 0 && this.hasNoSuccessor(state)) state = this.suffix(state);
    return state;
  }

  private hasNoSuccessor(state: number): boolean {
    const page = this.pages[state >>> this.pageBits];
    return (page[this.record(state) + filterCell(0)] | page[this.record(state) + filterCell(32)]) === 0;
  }

  private record(state: number): number {
    return (state & ((1 << this.pageBits) - 1)) * STATE_CELLS;
  }
}
