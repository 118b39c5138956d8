import { FIRST_ROOM, withRoom } from '../../models/arrays.js';

/** The scores of translating one word right after another, each computed when first asked for. Positions are the original ones. */
export class JumpScores {
  /** The words of the original sentence. */
  length: number = 0;
  /** Row `from + 1`, column `to`; NaN until computed. */
  private known: Float32Array = new Float32Array(FIRST_ROOM);

  constructor(private readonly compute: (from: number, to: number) => number) {}

  startSentence(length: number): void {
    this.length = length;
    const cells = (length + 1) * length;
    this.known = withRoom(this.known, cells).fill(Number.NaN, 0, cells);
  }

  /** `from` is -1 at the sentence's start. Two parts of one word, as of a split compound, follow each other freely. */
  get(from: number, to: number): number {
    const at = (from + 1) * this.length + to;
    if (Number.isNaN(this.known[at])) this.known[at] = from === to ? 0 : this.compute(from, to);
    return this.known[at];
  }
}
