import { FIRST_ROOM, withRoom } from '../../models/arrays.js';

const BUCKETS = 128;
const EMPTY = -1;
// An entry's cells.
const NEXT_IN_BUCKET = 0;
const ITEM = 1;
const HYPOTHESIS = 2;
const OPTION = 3;
const CELLS = 4;

/**
 * The queue of cube pruning: highest priority first, in constant time, for priorities that mostly fall. They are parted
 * into buckets, and within one the order is arbitrary. Those below the last bucket wait in an overflow bucket, which is
 * spread out anew when it is reached.
 */
export class BucketQueue {
  /** After `pop`: the entry's move, edge or candidate, and for an edge the hypothesis and option that it is to join. */
  item: number = 0;
  hypothesis: number = 0;
  option: number = 0;
  private readonly heads: Int32Array = new Int32Array(BUCKETS + 1);
  private cells: Int32Array = new Int32Array(FIRST_ROOM * CELLS);
  private priorities: Float64Array = new Float64Array(FIRST_ROOM);
  private count: number = 0;
  private currentBucket: number = 0;
  private top: number = Number.NaN;
  private bucketsPerUnit: number = Number.NaN;

  /** Empties the queue, and lays its buckets over the priorities from `top` down to `top - width`. */
  reset(top: number, width: number): void {
    this.count = 0;
    this.layOut(top, width);
  }

  /** Whether an entry with this priority would be the next to come out. */
  wouldPopNext(priority: number): boolean {
    return (this.top - priority) * this.bucketsPerUnit < this.currentBucket + 1;
  }

  push(priority: number, item: number, hypothesis: number, option: number): void {
    const entry = this.count++;
    if (entry === this.priorities.length) this.grow();
    const { cells } = this;
    this.priorities[entry] = priority;
    cells[entry * CELLS + ITEM] = item;
    cells[entry * CELLS + HYPOTHESIS] = hypothesis;
    cells[entry * CELLS + OPTION] = option;
    this.putInBucket(entry, priority);
  }

  /** False if the queue is empty. */
  pop(): boolean {
    const { heads, cells } = this;
    while (this.currentBucket === BUCKETS || heads[this.currentBucket] === EMPTY) {
      if (this.currentBucket < BUCKETS) this.currentBucket++;
      else if (heads[BUCKETS] === EMPTY) return false;
      else this.spreadOverflow();
    }
    const recordAt = heads[this.currentBucket] * CELLS;
    heads[this.currentBucket] = cells[recordAt + NEXT_IN_BUCKET];
    this.item = cells[recordAt + ITEM];
    this.hypothesis = cells[recordAt + HYPOTHESIS];
    this.option = cells[recordAt + OPTION];
    return true;
  }

  private layOut(top: number, width: number): void {
    this.heads.fill(EMPTY);
    this.currentBucket = 0;
    this.top = top;
    this.bucketsPerUnit = BUCKETS / Math.max(width, 1e-6);
  }

  private putInBucket(entry: number, priority: number): void {
    const place = (this.top - priority) * this.bucketsPerUnit;
    let bucket = this.currentBucket;
    if (place >= BUCKETS) bucket = BUCKETS;
    else if (place > bucket) bucket = place | 0;
    this.cells[entry * CELLS + NEXT_IN_BUCKET] = this.heads[bucket];
    this.heads[bucket] = entry;
  }

  private spreadOverflow(): void {
    const { cells, priorities } = this;
    const overflow = this.heads[BUCKETS];
    let top = -Infinity;
    let sum = 0;
    let count = 0;
    for (let entry = overflow; entry !== EMPTY; entry = cells[entry * CELLS + NEXT_IN_BUCKET], count++) {
      top = Math.max(top, priorities[entry]);
      sum += priorities[entry];
    }
    this.layOut(top, top - sum / count);
    for (let entry = overflow; entry !== EMPTY; ) {
      const next = cells[entry * CELLS + NEXT_IN_BUCKET];
      this.putInBucket(entry, priorities[entry]);
      entry = next;
    }
  }

  private grow(): void {
    this.priorities = withRoom(this.priorities, this.count);
    this.cells = withRoom(this.cells, this.priorities.length * CELLS);
  }
}
