export type NumberArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export interface NumberArrayType<T extends NumberArray> {
  new (buffer: ArrayBufferLike, byteOffset?: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A zeroed array that threads can share without a copy. */
export function sharedArray<T extends NumberArray>(type: NumberArrayType<T>, length: number): T {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
}

export function toShared<T extends NumberArray>(array: T): T {
  const copy = sharedArray(array.constructor as unknown as NumberArrayType<T>, array.length);
  copy.set(array);
  return copy;
}

/**
 * The first size of a working array that grows. V8 throws away compiled code when a field changes for the first time, so
 * such an array is to grow at once, before the code that reads it is compiled.
 */
export const FIRST_ROOM = 4;

/** The array itself if it holds `length` elements, else a copy at least twice as long. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}

/** The same cells read as 32-bit floats, for records that mix both kinds of number. */
export function floatView(cells: Int32Array): Float32Array {
  return new Float32Array(cells.buffer, cells.byteOffset, cells.length);
}

export function bytesOf(array: NumberArray): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** The first place below `length` at which `holds` does, or else `length`. Once it holds, it must keep holding. */
export function firstPlace(length: number, holds: (place: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
