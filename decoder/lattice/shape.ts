import { FIRST_ROOM, withRoom } from '../../models/arrays.js';
import { DataError, LimitError } from '../../models/errors.js';
import { type Arc, checkLatticeSize, checkPathWords, type Lattice } from './lattice.js';

/** The distance between nodes that no path joins, or that lie beyond the distortion limit. */
export const FAR = 0x7fff;

const MAX_BAND_CELLS = 1 << 25;

/**
 * Depths and distances of the current lattice. Distances are kept in a band: from each node only as far as its
 * horizon, the last node that a jump or a gap starting there can reach under the distortion limit.
 */
export class LatticeShape {
  arcs: readonly Arc[] = [];
  end: number = 0;
  /** The arcs of `node` are `firstArc[node]` up to `firstArc[node + 1]`. */
  firstArc: Int32Array = new Int32Array(FIRST_ROOM);
  /** The longest path from the start, in words. */
  depth: Int32Array = new Int32Array(FIRST_ROOM);
  /** Never falls from one node to the next. */
  horizon: Int32Array = new Int32Array(FIRST_ROOM);
  /** The pair (u, v) is cell `row[u] + v` of any table over the band. */
  row: Int32Array = new Int32Array(FIRST_ROOM);
  bandCells: number = 0;
  private hasPositions: boolean = true;
  private distances: Uint16Array = new Uint16Array(FIRST_ROOM);

  load(lattice: Lattice, limit: number): void {
    const { nodeCount, arcs } = lattice;
    checkLatticeSize(nodeCount, arcs.length);
    this.arcs = arcs;
    this.hasPositions = arcs.every(({ position }) => position !== undefined);
    this.end = arcs.length > 0 ? nodeCount - 1 : 0;
    this.firstArc = withRoom(this.firstArc, nodeCount + 1);
    this.depth = withRoom(this.depth, nodeCount);
    this.horizon = withRoom(this.horizon, nodeCount);
    this.row = withRoom(this.row, nodeCount);
    this.indexArcs();
    this.findHorizons(limit);
    this.measureDistances();
  }

  /** The fewest arcs from one node on to another, or `FAR`. */
  distance(from: number, to: number): number {
    return to <= this.horizon[from] ? this.distances[this.row[from] + to] : FAR;
  }

  /** An arc's place in the original sentence. Without positions, that is its place beside a longest path. */
  positionOf(arc: Arc): number {
    return this.hasPositions ? (arc.position as number) : this.depth[arc.from];
  }

  private indexArcs(): void {
    const { arcs, firstArc, depth, end } = this;
    depth.fill(0, 0, end + 1);
    let index = 0;
    for (let node = 0; node <= end; node++) {
      firstArc[node] = index;
      const reached = node === 0 || depth[node] > 0;
      for (; index < arcs.length && arcs[index].from === node; index++) {
        const { to } = arcs[index];
        if (!(reached && Number.isInteger(to) && to > node && to <= end)) throw malformed();
        depth[to] = Math.max(depth[to], depth[node] + 1);
      }
      if (reached && node < end && index === firstArc[node]) throw malformed();
    }
    firstArc[end + 1] = index;
    if (index < arcs.length) throw malformed();
    checkPathWords(depth[end]);
  }

  private findHorizons(limit: number): void {
    const { arcs, firstArc, horizon, row, end } = this;
    // `row` first holds the last node that one arc reaches from any node up to this one.
    for (let node = 0, last = 0; node <= end; node++) {
      last = Math.max(last, node);
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) last = Math.max(last, arcs[arc].to);
      row[node] = last;
    }
    for (let node = 0; node <= end; node++) {
      let last = limit >= this.depth[end] ? end : node;
      for (let step = 0; step < limit && last < end; step++) last = row[last];
      horizon[node] = last;
    }
    this.bandCells = 0;
    for (let node = 0; node <= end; node++) {
      row[node] = this.bandCells - node;
      this.bandCells += horizon[node] - node + 1;
    }
    if (this.bandCells > MAX_BAND_CELLS) {
      throw new LimitError('the lattice is too wide for this distortion limit; prune it, or lower the limit');
    }
  }

  private measureDistances(): void {
    this.distances = withRoom(this.distances, this.bandCells).fill(FAR, 0, this.bandCells);
    const { arcs, firstArc, horizon, row, distances } = this;
    for (let node = this.end; node >= 0; node--) {
      const own = row[node];
      distances[own + node] = 0;
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        const { to } = arcs[arc];
        for (let last = to; last <= horizon[node]; last++) {
          distances[own + last] = Math.min(distances[own + last], distances[row[to] + last] + 1);
        }
      }
    }
  }
}

function malformed(): DataError {
  return new DataError('arcs must be sorted by their start, lead forward, and each lie on a path from start to end');
}
