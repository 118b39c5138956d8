import { withRoom } from '../../models/arrays.js';

/** The moves that lead into one stack, each with the rank expected of its best hypothesis and option. */
export class Arrivals {
  count: number = 0;
  group: Int32Array = new Int32Array(256);
  span: Int32Array = new Int32Array(256);
  promise: Float64Array = new Float64Array(256);

  /** The caller fills in the promise. */
  add(group: number, span: number): number {
    const move = this.count++;
    if (move === this.group.length) {
      this.group = withRoom(this.group, move + 1);
      this.span = withRoom(this.span, move + 1);
      this.promise = withRoom(this.promise, move + 1);
    }
    this.group[move] = group;
    this.span[move] = span;
    return move;
  }
}

/** Moves waiting for their stack. Only a few stacks wait at a time, so their lists are used again and again. */
export class Agenda {
  private waiting: (Arrivals | undefined)[] = [];
  private readonly spare: Arrivals[] = [];

  start(stackCount: number): void {
    this.waiting = new Array(stackCount).fill(undefined);
  }

  into(stack: number): Arrivals {
    return this.waiting[stack] ?? this.begin(stack);
  }

  /** The list is valid until the next call of `into`. */
  take(stack: number): Arrivals | undefined {
    const arrivals = this.waiting[stack];
    if (arrivals) this.spare.push(arrivals);
    return arrivals;
  }

  private begin(stack: number): Arrivals {
    const arrivals = this.spare.pop() ?? new Arrivals();
    arrivals.count = 0;
    this.waiting[stack] = arrivals;
    return arrivals;
  }
}
