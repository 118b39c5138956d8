import type { Swap } from './rule.js';

/** The weight of an edge that leaves the next word in place. */
export const STAY_WEIGHT = 0.01;

export interface ScoredSwap extends Swap {
  accuracy: number;
}

export function swappedPositions({ start, middle, end }: Swap): number[] {
  return Array.from({ length: end - start }, (_, at) => start + ((at + middle - start) % (end - start)));
}

/**
 * The best order in the lattice of the swaps. The first edge of a swap weighs its accuracy, the weights that leave a
 * node are normalised, and a path scores their product. A swap's later edges have no rival, and so score 1.
 */
export function bestOrder(length: number, swaps: readonly ScoredSwap[]): number[] {
  const leaving: ScoredSwap[][] = Array.from({ length }, () => []);
  for (const swap of swaps) leaving[swap.start].push(swap);
  const logScores = new Float64Array(length + 1);
  const taken: (Swap | undefined)[] = new Array(length);
  for (let node = length - 1; node >= 0; node--) {
    const total = leaving[node].reduce((sum, swap) => sum + swap.accuracy, STAY_WEIGHT);
    logScores[node] = Math.log(STAY_WEIGHT / total) + logScores[node + 1];
    for (const swap of leaving[node]) {
      const logScore = Math.log(swap.accuracy / total) + logScores[swap.end];
      if (logScore > logScores[node]) [logScores[node], taken[node]] = [logScore, swap];
    }
  }
  const order: number[] = [];
  while (order.length < length) {
    const swap = taken[order.length];
    order.push(...(swap ? swappedPositions(swap) : [order.length]));
  }
  return order;
}
