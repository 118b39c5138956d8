import { FIRST_ROOM, withRoom } from '../../models/arrays.js';
import type { Cells } from '../../models/phrases/pair.js';
import type { Arc } from '../lattice/lattice.js';
import type { LatticeShape } from '../lattice/shape.js';

/** The source phrases of the current input. A span is one path of arcs that has translation options. */
export class Spans {
  count: number = 0;
  /** The spans that start at `node` are `firstAt[node]` up to `firstAt[node + 1]`. */
  firstAt: Int32Array = new Int32Array(FIRST_ROOM);
  start: Int32Array = new Int32Array(FIRST_ROOM);
  end: Int32Array = new Int32Array(FIRST_ROOM);
  /** In words. */
  length: Int32Array = new Int32Array(FIRST_ROOM);
  /** Its options, best estimate first. */
  firstOption: Int32Array = new Int32Array(FIRST_ROOM);
  endOption: Int32Array = new Int32Array(FIRST_ROOM);
  /** Its entry in the phrase table. For an unknown word `cells` holds nothing. */
  entry: Int32Array = new Int32Array(FIRST_ROOM);
  cells: (Cells | undefined)[] = [];
  /** What its arcs score, and what more is expected of them. */
  pathScore: Float64Array = new Float64Array(FIRST_ROOM);
  pathEstimate: Float64Array = new Float64Array(FIRST_ROOM);
  /** All that it is expected to score, with its best option. */
  bestEstimate: Float64Array = new Float64Array(FIRST_ROOM);
  private firstWord: Int32Array = new Int32Array(FIRST_ROOM);
  private wordArcs: Int32Array = new Int32Array(FIRST_ROOM);
  private wordPositions: Int32Array = new Int32Array(FIRST_ROOM);
  private wordCount: number = 0;

  constructor(private readonly shape: LatticeShape) {}

  clear(): void {
    this.count = 0;
    this.wordCount = 0;
    this.cells.length = 0;
    this.firstAt = withRoom(this.firstAt, this.shape.end + 2);
  }

  add(path: Int32Array, length: number): number {
    const span = this.count++;
    if (span === this.start.length) this.grow();
    const { arcs } = this.shape;
    this.start[span] = arcs[path[0]].from;
    this.end[span] = arcs[path[length - 1]].to;
    this.length[span] = length;
    this.firstWord[span] = this.wordCount;
    this.wordArcs = withRoom(this.wordArcs, this.wordCount + length);
    this.wordPositions = withRoom(this.wordPositions, this.wordCount + length);
    for (let word = 0; word < length; word++) {
      this.wordArcs[this.wordCount] = path[word];
      this.wordPositions[this.wordCount++] = this.shape.positionOf(arcs[path[word]]);
    }
    return span;
  }

  arc(span: number, word: number): Arc {
    return this.shape.arcs[this.wordArcs[this.firstWord[span] + word]];
  }

  /** A word's place in the original sentence, as `LatticeShape.positionOf` gives it. */
  position(span: number, word: number): number {
    return this.wordPositions[this.firstWord[span] + word];
  }

  private grow(): void {
    for (const column of ['start', 'end', 'length', 'firstOption', 'endOption', 'entry', 'firstWord'] as const) {
      this[column] = withRoom(this[column], this.count);
    }
    for (const column of ['pathScore', 'pathEstimate', 'bestEstimate'] as const)
      this[column] = withRoom(this[column], this.count);
  }
}
