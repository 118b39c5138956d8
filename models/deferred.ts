import type { NumberArray } from './arrays.js';

/** An array of a stored model that holds only the stretches that were asked for. The rest reads as zeros. */
export interface DeferredArray<Cells extends NumberArray = NumberArray> {
  readonly cells: Cells;
  /** Makes the cells from `start` to before `end` readable. */
  bring(start: number, end: number): void;
  readonly isWhole: boolean;
}

type Arrays = Record<string, NumberArray>;

const deferred: WeakMap<Arrays, Record<string, DeferredArray>> = new WeakMap();

export function bringWhole<Cells extends NumberArray>(array: DeferredArray<Cells>): Cells {
  array.bring(0, array.cells.length);
  return array.cells;
}

/** Adds an array that is brought whole when it is taken from `arrays`, so only `byStretches` can ever see a gap in it. */
export function addDeferred(arrays: Arrays, name: string, array: DeferredArray): void {
  deferred.set(arrays, { ...deferred.get(arrays), [name]: array });
  Object.defineProperty(arrays, name, { enumerable: true, get: (): NumberArray => bringWhole(array) });
}

/** For a reader that asks for each stretch before it reads it. */
export function byStretches<Cells extends NumberArray>(arrays: Arrays, name: string): DeferredArray<Cells> {
  const array = deferred.get(arrays)?.[name] ?? { cells: arrays[name], bring: (): void => {}, isWhole: true };
  return array as DeferredArray<Cells>;
}
