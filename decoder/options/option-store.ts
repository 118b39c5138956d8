import { FIRST_ROOM, floatView, withRoom } from '../../models/arrays.js';

// An option's cells: the f32 weighted score of the pair alone, the f32 estimate of all that it will score, where its
// pair stands after the start of its entry, then the features' own cells.
export const OPTION_SCORE = 0;
export const OPTION_ESTIMATE = 1;
export const OPTION_PAIR = 2;
export const OPTION_HEAD = 3;

/** The options of the current input. An option is one translation of a span, and is named by its first cell. */
export class OptionStore {
  cells: Int32Array = new Int32Array(FIRST_ROOM);
  floats: Float32Array = floatView(this.cells);
  size: number = 0;

  /** Adds `count` cells of unknown content, and gives the first. */
  reserve(count: number): number {
    this.size += count;
    if (this.size > this.cells.length) {
      this.cells = withRoom(this.cells, this.size);
      this.floats = floatView(this.cells);
    }
    return this.size - count;
  }
}
