import { withRoom } from '../../models/arrays.js';

export const NONE = -1;

// A hypothesis's cells: these fields, then the features' state.
export const PARENT = 0;
export const SPAN = 1;
export const OPTION = 2;
/** The next hypothesis with the same state and a lower score, kept for n-best lists. */
export const RIVAL = 3;
export const GROUP = 4;
export const STATE = 5;

/** Partial translations, as records. */
export class Hypotheses {
  readonly stride: number;
  count: number = 0;
  cells: Int32Array;
  score: Float64Array = new Float64Array(1024);
  /** The score with what is expected of this hypothesis beyond the others of its group. */
  merit: Float64Array = new Float64Array(1024);

  constructor(stateCells: number) {
    this.stride = STATE + stateCells;
    this.cells = new Int32Array(1024 * this.stride);
  }

  field(hypothesis: number, field: number): number {
    return this.cells[hypothesis * this.stride + field];
  }

  setField(hypothesis: number, field: number, value: number): void {
    this.cells[hypothesis * this.stride + field] = value;
  }

  add(): number {
    if (this.count === this.score.length) {
      this.score = withRoom(this.score, this.count + 1);
      this.merit = withRoom(this.merit, this.count + 1);
      this.cells = withRoom(this.cells, this.score.length * this.stride);
    }
    return this.count++;
  }

  addCopy(source: Hypotheses, original: number): number {
    const copy = this.add();
    const { cells, stride } = this;
    for (let cell = 0; cell < stride; cell++) cells[copy * stride + cell] = source.cells[original * stride + cell];
    this.score[copy] = source.score[original];
    this.merit[copy] = source.merit[original];
    return copy;
  }
}
