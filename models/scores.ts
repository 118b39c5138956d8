/** The floor of every phrase, orientation and arc score, and the penalty for an unknown word. */
export const LOWEST_SCORE = -100;

export function flooredLog(probability: number): number {
  return Math.max(Math.log(probability), LOWEST_SCORE);
}
