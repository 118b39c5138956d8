import { FIRST_ROOM, withRoom } from '../../models/arrays.js';

export const NONE = -1;

// A hypothesis's cells: these fields, then the features' state.
/** The hypothesis that this one extends, by one option of one span. */
export const PARENT = 0;
export const SPAN = 1;
export const OPTION = 2;
/** Starts or continues the chain of those that lost in recombination to one hypothesis. N-best lists follow it. */
export const NEXT_RECOMBINED = 3;
/** The cells from here on are all that later scores depend on. Hypotheses that agree in them are recombined. */
export const GROUP = 4;
export const STATE = 5;

/** Partial translations, as numbered records. */
export class Hypotheses {
  readonly stride: number;
  count: number = 0;
  cells: Int32Array;
  /** The weighted sum of the feature values so far. */
  score: Float64Array = new Float64Array(FIRST_ROOM);
  /** The score, plus what the features expect of this hypothesis's own state. It orders the hypotheses of a group. */
  priorityInGroup: Float64Array = new Float64Array(FIRST_ROOM);

  constructor(stateCells: number) {
    this.stride = STATE + stateCells;
    this.cells = new Int32Array(FIRST_ROOM * this.stride);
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
      this.priorityInGroup = withRoom(this.priorityInGroup, this.count + 1);
      this.cells = withRoom(this.cells, this.score.length * this.stride);
    }
    return this.count++;
  }

  addCopy(source: Hypotheses, original: number): number {
    const copy = this.add();
    const { cells, stride } = this;
    for (let cell = 0; cell < stride; cell++) cells[copy * stride + cell] = source.cells[original * stride + cell];
    this.score[copy] = source.score[original];
    this.priorityInGroup[copy] = source.priorityInGroup[original];
    return copy;
  }
}
