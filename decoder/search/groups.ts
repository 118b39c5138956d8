import { FIRST_ROOM, withRoom } from '../../models/arrays.js';
import { TupleInterner } from '../../models/tuple-interner.js';
import type { Step } from './step.js';

/**
 * Hypotheses form a group if they have the same gaps, the same end of the last phrase and the same placement (the
 * features' state that depends on source spans alone). They may make the same moves, at the same cost.
 * A group's cells: the last phrase's end, the placement, then each gap as two nodes, left to right.
 */
export class Groups {
  readonly records: TupleInterner = new TupleInterner();
  /** The words covered (in a lattice, the depth), which is the number of the group's stack. */
  covered: Int32Array = new Int32Array(FIRST_ROOM);
  /** The future cost of the gaps. */
  futureCost: Float64Array = new Float64Array(FIRST_ROOM);
  /** Once its stack is closed, its hypotheses are those from the first up to the end, best first. */
  firstHypothesis: Int32Array = new Int32Array(FIRST_ROOM);
  endHypothesis: Int32Array = new Int32Array(FIRST_ROOM);
  private key: Int32Array = new Int32Array(64);

  constructor(private readonly placementCells: number) {}

  get count(): number {
    return this.records.size;
  }

  /** A place in `records.cells`, as is `endOfGaps`. */
  firstGapAt(group: number): number {
    return this.records.starts[group] + 1 + this.placementCells;
  }

  endOfGaps(group: number): number {
    return this.records.starts[group + 1];
  }

  /** Forgets all groups, and makes the one that has translated nothing. */
  start(latticeEnd: number, futureCost: number): void {
    this.records.clear();
    const length = this.placementCells + (latticeEnd > 0 ? 3 : 1);
    this.key = withRoom(this.key, this.placementCells + 3).fill(0);
    this.key[this.placementCells + 2] = latticeEnd;
    this.intern(length, 0, futureCost);
  }

  /** Sets what `step` says of the group itself. */
  load(group: number, step: Step): void {
    const { cells } = this.records;
    const recordAt = this.records.starts[group];
    step.lastEnd = cells[recordAt];
    for (let cell = 0; cell < this.placementCells; cell++) step.placement[cell] = cells[recordAt + 1 + cell];
    step.gaps = cells;
    step.firstGapAt = this.firstGapAt(group);
    step.endOfGaps = this.endOfGaps(group);
    step.firstGap = cells[step.firstGapAt];
  }

  /** The group that results from covering `start` to `end`. All complete hypotheses share one. */
  groupAfter(
    group: number,
    start: number,
    end: number,
    placement: Int32Array,
    placementAt: number,
    covered: number,
    futureCost: number,
  ): number {
    const { cells } = this.records;
    const gapsEnd = this.endOfGaps(group);
    this.key = withRoom(this.key, gapsEnd - this.records.starts[group] + 2);
    const { key, placementCells } = this;
    let length = 1 + placementCells;
    for (let gap = this.firstGapAt(group); gap < gapsEnd; gap += 2) {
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
    const hasGaps = length > 1 + placementCells;
    key[0] = hasGaps ? end : 0;
    for (let cell = 0; cell < placementCells; cell++) key[1 + cell] = hasGaps ? placement[placementAt + cell] : 0;
    return this.intern(length, covered, futureCost);
  }

  private intern(length: number, covered: number, futureCost: number): number {
    const known = this.records.size;
    const group = this.records.intern(this.key, length);
    if (group < known) return group;
    if (group === this.covered.length) {
      this.covered = withRoom(this.covered, group + 1);
      this.futureCost = withRoom(this.futureCost, group + 1);
      this.firstHypothesis = withRoom(this.firstHypothesis, group + 1);
      this.endHypothesis = withRoom(this.endHypothesis, group + 1);
    }
    this.covered[group] = covered;
    this.futureCost[group] = futureCost;
    this.endHypothesis[group] = 0;
    return group;
  }
}
