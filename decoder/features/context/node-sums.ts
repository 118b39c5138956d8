import { FIRST_ROOM, withRoom } from '../../../models/arrays.js';
import { PRECEDENCE_WINDOW } from '../../../models/context/weights.js';
import { LimitError } from '../../../models/errors.js';
import type { LatticeShape } from '../../lattice/shape.js';

const MAX_CELLS = 1 << 25;

/**
 * Prefix sums over a lattice: for a word and a node, the sum of the word's pairs with all words before that node.
 * The difference between two nodes is thus the sum over a gap. Each pair has `columns` numbers.
 *
 * Where all paths are permutations of one sentence, every path to a node holds the same words. In any other lattice, a
 * node stands for the words of one longest path to it.
 */
export class NodeSums {
  sums: Float64Array = new Float64Array(FIRST_ROOM);
  /** By position: the sums change only between these nodes, and are kept only there, from cell `row + columns × first` on. */
  private first: Int32Array = new Int32Array(FIRST_ROOM);
  private last: Int32Array = new Int32Array(FIRST_ROOM);
  private row: Int32Array = new Int32Array(FIRST_ROOM);
  /** By node: the last arc of the path that it stands for. */
  private arcTo: Int32Array = new Int32Array(FIRST_ROOM);
  /** The pairs of one word, for the positions from `PRECEDENCE_WINDOW` before it to as many after it. */
  private readonly pairs: Float64Array;

  constructor(
    private readonly shape: LatticeShape,
    private readonly columns: number,
  ) {
    this.pairs = new Float64Array((2 * PRECEDENCE_WINDOW + 1) * columns);
  }

  /** `describePair` writes the numbers of a word and another in its window, which may be itself, from `at` on. */
  load(length: number, describePair: (word: number, other: number, cells: Float64Array, at: number) => void): void {
    this.layOut(length);
    const { columns, pairs, sums, arcTo } = this;
    for (let word = 0; word < length; word++) {
      const windowStart = word - PRECEDENCE_WINDOW;
      for (let other = Math.max(0, windowStart); other < length && other <= word + PRECEDENCE_WINDOW; other++) {
        describePair(word, other, pairs, (other - windowStart) * columns);
      }
      const firstAt = this.cellOf(word, 0);
      sums.fill(0, firstAt, firstAt + columns);
      for (let node = this.first[word] + 1; node <= this.last[word]; node++) {
        const arc = this.shape.arcs[arcTo[node]];
        const at = this.cellOf(word, node);
        const before = this.cellOf(word, arc.from);
        const pairAt = (this.shape.positionOf(arc) - windowStart) * columns;
        const inWindow = pairAt >= 0 && pairAt < pairs.length;
        for (let column = 0; column < columns; column++) {
          sums[at + column] = sums[before + column] + (inWindow ? pairs[pairAt + column] : 0);
        }
      }
    }
  }

  /** Where the columns of a word and a node start in `sums`. */
  cellOf(word: number, node: number): number {
    return this.row[word] + this.columns * Math.min(Math.max(node, this.first[word]), this.last[word]);
  }

  private layOut(length: number): void {
    const { arcs, depth, end } = this.shape;
    this.first = withRoom(this.first, length).fill(end, 0, length);
    this.last = withRoom(this.last, length).fill(0, 0, length);
    this.row = withRoom(this.row, length);
    // A node that no arc reaches is never asked for, so any arc will do.
    this.arcTo = withRoom(this.arcTo, end + 1).fill(0, 0, end + 1);
    const { first, last, row, arcTo, columns } = this;
    for (let index = arcs.length - 1; index >= 0; index--) {
      const { from, to } = arcs[index];
      const position = this.shape.positionOf(arcs[index]);
      if (depth[from] + 1 === depth[to]) arcTo[to] = index;
      const windowEnd = Math.min(length, position + PRECEDENCE_WINDOW + 1);
      for (let word = Math.max(0, position - PRECEDENCE_WINDOW); word < windowEnd; word++) {
        first[word] = Math.min(first[word], from);
        last[word] = Math.max(last[word], to);
      }
    }
    let cells = 0;
    for (let word = 0; word < length; word++) {
      row[word] = cells - columns * first[word];
      cells += columns * (last[word] - first[word] + 1);
    }
    if (cells > MAX_CELLS) throw new LimitError('the lattice is too wide for the context model; prune it');
    this.sums = withRoom(this.sums, cells);
  }
}
