import { withRoom } from '../../models/arrays.js';
import { EditTable } from './edit-table.js';

// The limits of sacreBLEU, on which scores depend. They also keep the work linear in the length of a line.
const LONGEST_PHRASE = 10;
const FURTHEST_MATCH = 50;
const MOST_TRIALS = 1000;

interface Shift {
  start: number;
  length: number;
  /** The word before which the phrase goes. */
  target: number;
  /** The edit distance after it. */
  distance: number;
}

function isBetter(shift: Shift, other: Shift): boolean {
  const lead =
    other.distance - shift.distance ||
    shift.length - other.length ||
    other.start - shift.start ||
    other.target - shift.target;
  return lead > 0;
}

/** Counts the edits of TER (Snover et al. 2006): it greedily shifts phrases for as long as the edit distance falls. */
export class ShiftSearch {
  private readonly table: EditTable = new EditTable();
  private words: Int32Array = new Int32Array(0);
  /** The words after a shift, from `changedFirst` up to `changedEnd` only. */
  private shifted: Int32Array = new Int32Array(0);
  private changedFirst: number = 0;
  private changedEnd: number = 0;
  private trials: number = 0;

  edits(output: Int32Array, reference: Int32Array): number {
    if (output.length === 0 || reference.length === 0) return output.length + reference.length;
    const { table } = this;
    this.words = output.slice();
    this.shifted = withRoom(this.shifted, output.length);
    this.trials = 0;
    table.reset(output.length, reference);
    let distance = table.align(this.words, 0, output.length);
    for (let shifts = 0; ; shifts++) {
      const best = this.bestShift(reference);
      if (!best || best.distance >= distance) return shifts + distance;
      this.move(best.start, best.length, best.target);
      for (let at = this.changedFirst; at < this.changedEnd; at++) this.words[at] = this.shifted[at];
      distance = table.align(this.words, this.changedFirst, this.changedEnd);
    }
  }

  /** Tries the phrases that the reference has elsewhere, with a wrong word at both places. Nothing once trials run out. */
  private bestShift(reference: Int32Array): Shift | undefined {
    const { words, table } = this;
    const { facing, outputErrors, referenceErrors } = table;
    let best: Shift | undefined;
    for (let start = 0; start < words.length; start++) {
      const lastMatch = Math.min(reference.length - 1, start + FURTHEST_MATCH);
      for (let match = Math.max(0, start - FURTHEST_MATCH); match <= lastMatch; match++) {
        if (words[start] !== reference[match]) continue;
        const longest = Math.min(LONGEST_PHRASE, words.length - start, reference.length - match);
        for (let length = 1; length <= longest; length++) {
          if (words[start + length - 1] !== reference[match + length - 1]) break;
          if (outputErrors[start + length] === outputErrors[start]) continue;
          if (referenceErrors[match + length] === referenceErrors[match]) continue;
          if (facing[match] >= start && facing[match] < start + length) continue;
          for (let before = match - 1, tried = -1; before < match + length; before++) {
            const target = before < 0 ? 0 : facing[before] + 1;
            if (target === tried) continue;
            tried = target;
            if (++this.trials >= MOST_TRIALS) return undefined;
            this.move(start, length, target);
            const distance = table.distanceOf(this.shifted, this.changedFirst, this.changedEnd);
            const shift: Shift = { start, length, target, distance };
            if (!best || isBetter(shift, best)) best = shift;
          }
        }
      }
    }
    return best;
  }

  private move(start: number, length: number, target: number): void {
    const { words, shifted } = this;
    // A target within the phrase, or just after it, is where the phrase then starts.
    const place = target > start + length ? target - length : Math.min(target, words.length - length);
    for (let at = place; at < start; at++) shifted[at + length] = words[at];
    for (let at = start; at < place; at++) shifted[at] = words[at + length];
    for (let at = 0; at < length; at++) shifted[place + at] = words[start + at];
    this.changedFirst = Math.min(start, place);
    this.changedEnd = Math.max(start, place) + length;
  }
}
