import { withRoom } from '../../models/arrays.js';
import { TupleInterner } from '../../models/tuple-interner.js';
import type { Step } from './step.js';

/**
 * Hypotheses with the same coverage, last position and placement form a group: they may make the same moves, at the
 * same cost. A group's cells: the last phrase's end, the placement, then each open gap as two nodes, left to right.
 */
export class Groups {
  readonly tuples: TupleInterner = new TupleInterner();
  /** The depth covered, which is the number of the group's stack. */
  covered: Int32Array = new Int32Array(1024);
  /** The future cost of the gaps. */
  future: Float64Array = new Float64Array(1024);
  /** Its hypotheses, best first, once its stack is closed. */
  firstMember: Int32Array = new Int32Array(1024);
  endMember: Int32Array = new Int32Array(1024);
  private key: Int32Array = new Int32Array(64);

  constructor(private readonly placementCells: number) {}

  get count(): number {
    return this.tuples.size;
  }

  firstGapAt(group: number): number {
    return this.tuples.starts[group] + 1 + this.placementCells;
  }

  endOfGaps(group: number): number {
    return this.tuples.starts[group + 1];
  }

  /** Forgets all groups, and makes the one that has translated nothing. */
  start(latticeEnd: number, future: number): void {
    this.tuples.clear();
    const length = this.placementCells + (latticeEnd > 0 ? 3 : 1);
    this.key = withRoom(this.key, this.placementCells + 3).fill(0);
    this.key[this.placementCells + 2] = latticeEnd;
    this.intern(length, 0, future);
  }

  /** Sets what `step` says of the group itself. */
  load(group: number, step: Step): void {
    const { cells } = this.tuples;
    const own = this.tuples.starts[group];
    step.lastEnd = cells[own];
    for (let cell = 0; cell < this.placementCells; cell++) step.placement[cell] = cells[own + 1 + cell];
    step.firstGap = cells[own + 1 + this.placementCells];
  }

  /** The group that results from covering `start` to `end`. All complete hypotheses share one. */
  next(
    group: number,
    start: number,
    end: number,
    placement: Int32Array,
    placementAt: number,
    covered: number,
    future: number,
  ): number {
    const { cells } = this.tuples;
    const last = this.endOfGaps(group);
    this.key = withRoom(this.key, last - this.tuples.starts[group] + 2);
    const { key, placementCells } = this;
    let length = 1 + placementCells;
    for (let gap = this.firstGapAt(group); gap < last; gap += 2) {
      const holdsSpan = cells[gap] <= start && end <= cells[gap + 1];
      if (!holdsSpan || cells[gap] < start) {
        key[length++] = cells[gap];
        key[length++] = holdsSpan ? start : cells[gap + 1];
      }
      if (holdsSpan && end < cells[gap + 1]) {
        key[length++] = end;
        key[length++] = cells[gap + 1];
      }
    }
    const open = length > 1 + placementCells;
    key[0] = open ? end : 0;
    for (let cell = 0; cell < placementCells; cell++) key[1 + cell] = open ? placement[placementAt + cell] : 0;
    return this.intern(length, covered, future);
  }

  private intern(length: number, covered: number, future: number): number {
    const known = this.tuples.size;
    const group = this.tuples.intern(this.key, length);
    if (group < known) return group;
    if (group === this.covered.length) {
      this.covered = withRoom(this.covered, group + 1);
      this.future = withRoom(this.future, group + 1);
      this.firstMember = withRoom(this.firstMember, group + 1);
      this.endMember = withRoom(this.endMember, group + 1);
    }
    this.covered[group] = covered;
    this.future[group] = future;
    this.endMember[group] = 0;
    return group;
  }
}
