import { FIRST_ROOM, withRoom } from '../../models/arrays.js';

/** The moves that lead into one stack, from all earlier stacks. */
export class IncomingMoves {
  count: number = 0;
  group: Int32Array = new Int32Array(FIRST_ROOM);
  span: Int32Array = new Int32Array(FIRST_ROOM);
  /** The priority expected of the group's best hypothesis, extended with the span's best option. */
  expectedPriority: Float64Array = new Float64Array(FIRST_ROOM);

  /** The caller fills in the expected priority. */
  add(group: number, span: number): number {
    const move = this.count++;
    if (move === this.group.length) {
      this.group = withRoom(this.group, move + 1);
      this.span = withRoom(this.span, move + 1);
      this.expectedPriority = withRoom(this.expectedPriority, move + 1);
    }
    this.group[move] = group;
    this.span[move] = span;
    return move;
  }
}

/** Moves waiting for their stack. Only a few stacks wait at a time, so their lists are used again and again. */
export class Agenda {
  private waiting: (IncomingMoves | undefined)[] = [];
  private readonly spare: IncomingMoves[] = [];

  start(stackCount: number): void {
    this.waiting = new Array(stackCount).fill(undefined);
  }

  movesInto(stack: number): IncomingMoves {
    return this.waiting[stack] ?? this.begin(stack);
  }

  /** The list is valid until the next call of `movesInto`. */
  take(stack: number): IncomingMoves | undefined {
    const incoming = this.waiting[stack];
    if (incoming) this.spare.push(incoming);
    return incoming;
  }

  private begin(stack: number): IncomingMoves {
    const incoming = this.spare.pop() ?? new IncomingMoves();
    incoming.count = 0;
    this.waiting[stack] = incoming;
    return incoming;
  }
}
