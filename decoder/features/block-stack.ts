import { JUMP_LEFT, JUMP_RIGHT, MONOTONE, SWAP } from '../../models/orientation/scheme.js';
import { TupleInterner } from '../../models/tuple-interner.js';

const BELOW = 0;
const START = 1;
const END = 2;
const CELLS = 3;

/** The empty block at the lattice's start. */
export const NO_BLOCKS = 0;

/**
 * The shift-reduce stacks of hierarchical orientation (Galley and Manning 2008): blocks of source nodes that were
 * translated as one piece. Equal stacks have one id.
 */
export class BlockStacks {
  private readonly blocks: TupleInterner = new TupleInterner();
  private readonly key: Int32Array = new Int32Array(CELLS);

  clear(): void {
    this.blocks.clear();
    this.push(-1, 0, 0);
  }

  orientation(stack: number, start: number, end: number): number {
    const { cells } = this.blocks;
    const top = stack * CELLS;
    if (start >= cells[top + END]) return start === cells[top + END] ? MONOTONE : JUMP_RIGHT;
    return end === cells[top + START] ? SWAP : JUMP_LEFT;
  }

  endOfTop(stack: number): number {
    return this.blocks.cells[stack * CELLS + END];
  }

  /** The stack after a phrase, merged with each block on top that it touches. */
  shift(stack: number, phraseStart: number, phraseEnd: number): number {
    const { cells } = this.blocks;
    let below = stack;
    let start = phraseStart;
    let end = phraseEnd;
    for (; below > NO_BLOCKS; below = cells[below * CELLS + BELOW]) {
      if (cells[below * CELLS + END] === start) start = cells[below * CELLS + START];
      else if (cells[below * CELLS + START] === end) end = cells[below * CELLS + END];
      else break;
    }
    return this.push(below, start, end);
  }

  /** The stack of one block that covers all up to `end`. */
  prefix(end: number): number {
    return this.push(NO_BLOCKS, 0, end);
  }

  private push(below: number, start: number, end: number): number {
    const { key } = this;
    key[BELOW] = below;
    key[START] = start;
    key[END] = end;
    return this.blocks.intern(key, CELLS);
  }
}
