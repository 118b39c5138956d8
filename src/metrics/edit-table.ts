import { withRoom } from '../../models/arrays.js';

/** Cells further than this from the diagonal are left out, as in sacreBLEU. */
const BAND = 25;
const UNREACHABLE = 2 ** 29;

/**
 * Edit distance within a band, between a reference and orders of one output's words. Cell (i, j) stands for i output
 * words and j reference words. With the costs both from the start and to the end at hand, an order that differs in
 * a few words takes only their rows.
 */
export class EditTable {
  /** For each reference word, the output word that it faces or else follows; -1 before the first. */
  facing: Int32Array = new Int32Array(0);
  /** For each position, the number of wrong words before it. */
  outputErrors: Int32Array = new Int32Array(0);
  referenceErrors: Int32Array = new Int32Array(0);
  /** Counted from 1, with a spare cell at each end. */
  private reference: Int32Array = new Int32Array(0);
  private rows: number = 0;
  private columns: number = 0;
  /** Row i has the cells from `firsts[i]` up to `ends[i]`, cell j at `bases[i] + j`, and unreachable ones around them. */
  private firsts: Int32Array = new Int32Array(0);
  private ends: Int32Array = new Int32Array(0);
  private bases: Int32Array = new Int32Array(0);
  private fromStart: Int32Array = new Int32Array(0);
  private toEnd: Int32Array = new Int32Array(0);
  private trial: Int32Array = new Int32Array(0);

  /** Lays out the band. Neither side may be empty. */
  reset(outputLength: number, reference: Int32Array): void {
    const rows = outputLength;
    const columns = reference.length;
    this.rows = rows;
    this.columns = columns;
    this.reference = withRoom(this.reference, columns + 2);
    this.reference.set(reference, 1);
    this.facing = withRoom(this.facing, columns);
    this.referenceErrors = withRoom(this.referenceErrors, columns + 1);
    this.outputErrors = withRoom(this.outputErrors, rows + 1);
    this.firsts = withRoom(this.firsts, rows + 1);
    this.ends = withRoom(this.ends, rows + 1);
    this.bases = withRoom(this.bases, rows + 1);
    const { firsts, ends, bases } = this;
    const slope = columns / rows;
    // Under a steep diagonal, the rows must still overlap.
    const band = slope > 2 * BAND ? Math.ceil(slope / 2 + BAND) : BAND;
    for (let row = 0; row <= rows; row++) {
      const diagonal = Math.floor(row * slope);
      firsts[row] = Math.max(0, diagonal - band);
      ends[row] = row === 0 || row === rows ? columns + 1 : Math.min(columns + 1, diagonal + band);
    }
    let cells = 0;
    for (let row = 0; row <= rows; row++) {
      bases[row] = cells - (firsts[Math.max(0, row - 1)] - 1);
      cells = bases[row] + Math.max(ends[row], ends[Math.min(rows, row + 1)]) + 1;
    }
    this.fromStart = withRoom(this.fromStart, cells).fill(UNREACHABLE, 0, cells);
    this.toEnd = withRoom(this.toEnd, cells).fill(UNREACHABLE, 0, cells);
    this.trial = withRoom(this.trial, cells).fill(UNREACHABLE, 0, cells);
    for (let column = 0; column <= columns; column++) this.fromStart[bases[0] + column] = column;
    for (let column = firsts[rows]; column <= columns; column++) this.toEnd[bases[rows] + column] = columns - column;
  }

  /** Aligns an order that differs from the last one only from `first` up to `end`, and gives its distance. */
  align(words: Int32Array, first: number, end: number): number {
    this.fillForward(this.fromStart, words, first, this.rows);
    this.fillBackward(words, end);
    this.traceBack(words);
    return this.fromStart[this.bases[this.rows] + this.columns];
  }

  /** The distance of an order that differs from the aligned one only from `first` up to `end`. */
  distanceOf(words: Int32Array, first: number, end: number): number {
    const { trial, toEnd } = this;
    this.fillForward(trial, words, first, end);
    let distance = UNREACHABLE;
    for (let cell = this.bases[end] + this.firsts[end], last = this.bases[end] + this.ends[end]; cell < last; cell++) {
      distance = least(distance, trial[cell] + toEnd[cell]);
    }
    return distance;
  }

  private fillForward(costs: Int32Array, words: Int32Array, first: number, end: number): void {
    const { reference, firsts, ends, bases } = this;
    let before = this.fromStart;
    for (let row = first + 1; row <= end; row++, before = costs) {
      const word = words[row - 1];
      const above = bases[row - 1];
      const base = bases[row];
      let cost = UNREACHABLE;
      let diagonal = before[above + firsts[row] - 1];
      for (let column = firsts[row], last = ends[row]; column < last; column++) {
        const up = before[above + column];
        cost = least(least(up, cost) + 1, diagonal + +(reference[column] !== word));
        costs[base + column] = cost;
        diagonal = up;
      }
    }
  }

  private fillBackward(words: Int32Array, end: number): void {
    const { reference, firsts, ends, bases, toEnd } = this;
    for (let row = end - 1; row > 0; row--) {
      const word = words[row];
      const below = bases[row + 1];
      const base = bases[row];
      let cost = UNREACHABLE;
      let diagonal = toEnd[below + ends[row]];
      for (let column = ends[row] - 1, last = firsts[row]; column >= last; column--) {
        const down = toEnd[below + column];
        cost = least(least(down, cost) + 1, diagonal + +(reference[column + 1] !== word));
        toEnd[base + column] = cost;
        diagonal = down;
      }
    }
  }

  /** Of equal paths it takes a pair of words first, then a spare output word. Which shifts are tried depends on that. */
  private traceBack(words: Int32Array): void {
    const { reference, bases, fromStart, facing, outputErrors, referenceErrors, rows, columns } = this;
    for (let row = rows, column = columns; row > 0 || column > 0; ) {
      const cost = fromStart[bases[row] + column];
      const wrong = row > 0 && words[row - 1] === reference[column] ? 0 : 1;
      if (row > 0 && fromStart[bases[row - 1] + column - 1] + wrong === cost) {
        facing[column - 1] = row - 1;
        outputErrors[row--] = wrong;
        referenceErrors[column--] = wrong;
      } else if (row > 0 && fromStart[bases[row - 1] + column] + 1 === cost) {
        outputErrors[row--] = 1;
      } else {
        facing[column - 1] = row - 1;
        referenceErrors[column--] = 1;
      }
    }
    for (let row = 1; row <= rows; row++) outputErrors[row] += outputErrors[row - 1];
    for (let column = 1; column <= columns; column++) referenceErrors[column] += referenceErrors[column - 1];
  }
}

/** Without a branch, which the processor would often guess wrong here. */
function least(one: number, other: number): number {
  const difference = (one - other) | 0;
  return (other + (difference & (difference >> 31))) | 0;
}
