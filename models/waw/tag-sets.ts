import { withRoom } from '../arrays.js';

/** Sets are kept for runs of 1, 2, 4, 8 and 16 positions, in two cells each. */
const LEVELS = 5;
const CELLS: number = 2 * LEVELS;

/** Which of 64 tags occur in a stretch of a sentence, in constant time. */
export class TagSets {
  private runs: Int32Array = new Int32Array(0);

  set(tagSlots: Int32Array, size: number): void {
    this.runs = withRoom(this.runs, size * CELLS);
    const { runs } = this;
    for (let position = size - 1; position >= 0; position--) {
      const at = position * CELLS;
      const slot = tagSlots[position];
      runs[at] = slot < 32 ? 1 << slot : 0;
      runs[at + 1] = slot < 32 ? 0 : 1 << (slot - 32);
      for (let level = 1; level < LEVELS && position + (1 << level) <= size; level++) {
        const firstHalf = at + 2 * (level - 1);
        const secondHalf = firstHalf + (CELLS << (level - 1));
        runs[firstHalf + 2] = runs[firstHalf] | runs[secondHalf];
        runs[firstHalf + 3] = runs[firstHalf + 1] | runs[secondHalf + 1];
      }
    }
  }

  /** A bit for each tag of one half (0 or 1) of the 64. Of a stretch longer than 32, the 16 at each end count. */
  bits(first: number, last: number, half: number): number {
    const level = Math.min(31 - Math.clz32(last - first + 1), LEVELS - 1);
    const cell = 2 * level + half;
    return this.runs[first * CELLS + cell] | this.runs[(last + 1 - (1 << level)) * CELLS + cell];
  }
}
