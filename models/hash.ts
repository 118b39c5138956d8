// Stored tables are laid out by these functions: changing one means a new version of every binary format.

/** Folds one more integer into a running hash. High and low bits are both usable. */
export function mixHash(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) ^ (mixed >>> 17);
}

export const HASH_SEED: number = 0x2545f491;

export function hashCells(cells: ArrayLike<number>, start: number, end: number): number {
  let hash = HASH_SEED;
  for (let at = start; at < end; at++) hash = mixHash(hash, cells[at]);
  return hash;
}

export function hashText(text: string, start: number = 0, end: number = text.length): number {
  let hash = HASH_SEED;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return mixHash(hash, end - start);
}
