import { sharedArray } from '../../../models/arrays.js';

/** A cell holds its weight plus this. Rivals always sum equally many cells, so it cancels. */
const ZERO = 0x8000;
/** Averaged weights are stored in steps of 1/32. */
const PRECISION = 32;
const clamp = (cell: number): number => Math.max(0, Math.min(0xffff, cell));

/** A linear model without stored keys: a key's low bits say where its row starts, and rows may overlap. */
export class Weights {
  readonly mask: number;

  /** `cells` holds a power of two of row starts, and room for the last row. */
  constructor(
    readonly cells: Uint16Array,
    readonly classes: number,
  ) {
    this.mask = cells.length - classes - 1;
  }

  best(keys: Int32Array, scores: Int32Array, forbidden: number): number {
    const { cells, mask, classes } = this;
    scores.fill(0);
    for (let index = 0; index < keys.length; index++) {
      const row = keys[index] & mask;
      for (let choice = 0; choice < classes; choice++) scores[choice] += cells[row + choice];
    }
    scores[forbidden] = -1;
    let best = 0;
    for (let choice = 1; choice < classes; choice++) if (scores[choice] > scores[best]) best = choice;
    return best;
  }
}

/** Trains weights as an averaged perceptron. */
export class Perceptron {
  readonly weights: Weights;
  /** Each cell's changes, times the step at which they came. */
  private readonly timedChanges: Float64Array;
  private step: number = 1;

  /** `rows` is rounded up to a power of two. */
  constructor(rows: number, classes: number) {
    const length = 2 ** Math.max(10, Math.ceil(Math.log2(rows))) + classes;
    this.weights = new Weights(new Uint16Array(length).fill(ZERO), classes);
    this.timedChanges = new Float64Array(length);
  }

  update(keys: Int32Array, choice: number, change: number): void {
    const { cells, mask } = this.weights;
    for (const key of keys) {
      const at = (key & mask) + choice;
      cells[at] = clamp(cells[at] + change);
      this.timedChanges[at] += change * this.step;
    }
  }

  nextStep(): void {
    this.step++;
  }

  averaged(): Uint16Array {
    const { cells } = this.weights;
    const averages = sharedArray(Uint16Array, cells.length);
    for (let at = 0; at < cells.length; at++) {
      averages[at] = clamp(ZERO + Math.round(PRECISION * (cells[at] - ZERO - this.timedChanges[at] / this.step)));
    }
    return averages;
  }
}
