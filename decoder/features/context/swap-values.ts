import { FIRST_ROOM, withRoom } from '../../../models/arrays.js';
import type { ContextReading } from '../../../models/context/reading.js';
import { PRECEDENCE_WINDOW } from '../../../models/context/weights.js';

/** What a swapped pair adds to: the log odds of the swap, tanh(odds / 2), and a count. */
export const SWAP_VALUES = 3;

/** The values of swapping two words of one sentence. Words more than `PRECEDENCE_WINDOW` apart have none. */
export class SwapValues {
  length: number = 0;
  /** `SWAP_VALUES` cells for each pair. */
  private cells: Float64Array = new Float64Array(FIRST_ROOM);

  load(reading: ContextReading): void {
    this.length = reading.length;
    this.cells = withRoom(this.cells, reading.length * PRECEDENCE_WINDOW * SWAP_VALUES);
    for (let right = 1; right < reading.length; right++) {
      for (let left = Math.max(0, right - PRECEDENCE_WINDOW); left < right; left++) {
        const odds = reading.swapLogOdds(left, right);
        const at = cellOf(left, right);
        this.cells[at] = odds;
        this.cells[at + 1] = Math.tanh(odds / 2);
        this.cells[at + 2] = 1;
      }
    }
  }

  /** One value of translating the word at position `first` before that at `second`; 0 unless that swaps them. */
  get(first: number, second: number, value: number): number {
    return second < first && first - second <= PRECEDENCE_WINDOW ? this.cells[cellOf(second, first) + value] : 0;
  }
}

function cellOf(left: number, right: number): number {
  return (right * PRECEDENCE_WINDOW + right - left - 1) * SWAP_VALUES;
}
