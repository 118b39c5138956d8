/** The distortion of a step: 0 to the next word, 2 to the one before. */
export function jumpLength(from: number, to: number): number {
  return Math.abs(to - from - 1);
}

export const LONGEST_SHORT_JUMP = 6;
export const JUMP_KINDS = 5;

/** 0 to the next word; 1 and 2 for a short and a long jump forward; 3 and 4 backward. */
export function jumpKind(from: number, to: number): number {
  const length = jumpLength(from, to);
  return length === 0 ? 0 : (to > from ? 1 : 3) + (length > LONGEST_SHORT_JUMP ? 1 : 0);
}
