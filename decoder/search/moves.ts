import { FIRST_ROOM, withRoom } from '../../models/arrays.js';

/** The moves of one group: the spans that it may translate next. */
export class Moves {
  count: number = 0;
  span: Int32Array = new Int32Array(FIRST_ROOM);
  /** Where the gap that holds the span stands in the group's cells. */
  gap: Int32Array = new Int32Array(FIRST_ROOM);
  /** The words between the end of the group's last phrase and the span's start. */
  jump: Int32Array = new Int32Array(FIRST_ROOM);

  add(span: number, gap: number, jump: number): void {
    const move = this.count++;
    if (move === this.span.length) {
      this.span = withRoom(this.span, move + 1);
      this.gap = withRoom(this.gap, move + 1);
      this.jump = withRoom(this.jump, move + 1);
    }
    this.span[move] = span;
    this.gap[move] = gap;
    this.jump[move] = jump;
  }

  copy(from: number, to: number): void {
    this.span[to] = this.span[from];
    this.gap[to] = this.gap[from];
    this.jump[to] = this.jump[from];
  }
}
