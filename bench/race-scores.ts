import type { Lattice } from '../decoder/lattice/lattice.js';
import { splitTokens } from '../models/tokens.js';

/** The fields of each input's first entry. Moses2 prints two entries an input, even for a list of one. */
function bestEntries(nbest: string): string[][] {
  const entries = nbest
    .trimEnd()
    .split('\n')
    .map((line) => line.split('|||'));
  return entries.filter(([id], index) => id !== entries[index - 1]?.[0]);
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

export function meanScore(nbest: string): number {
  return mean(bestEntries(nbest).map(([, , , score]) => Number(score)));
}

/** The best sum of arc scores on a whole path with these words. */
function pathScore({ nodeCount, arcs }: Lattice, words: readonly string[]): number {
  let reached = new Map([[0, 0]]);
  for (const word of words) {
    const next = new Map<number, number>();
    for (const { from, to, scores } of arcs.filter((arc) => arc.word === word && reached.has(arc.from))) {
      next.set(to, Math.max(next.get(to) ?? -Infinity, (reached.get(from) as number) + scores[0]));
    }
    reached = next;
  }
  const score = reached.get(nodeCount - 1);
  if (score === undefined) throw new Error(`"${words.join(' ')}" is no path of its lattice`);
  return score;
}

/**
 * Moses leaves the arc of an unknown word out of its InputFeature, and so prints more than its derivation scores.
 * This is the mean with that feature taken from the path, which must be each entry's last field.
 */
export function meanScoreOnPaths(nbest: string, lattices: readonly Lattice[], weight: number): number {
  const scores = bestEntries(nbest).map(([id, , features, score, path]) => {
    const printed = Number(/InputFeature0= (\S+)/.exec(features)?.[1]);
    return Number(score) + weight * (pathScore(lattices[Number(id)], splitTokens(path)) - printed);
  });
  return mean(scores);
}
