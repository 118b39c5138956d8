import { sharedArray } from '../../../models/arrays.js';
import type { Packed } from '../../../models/container.js';
import type { Random } from '../../../models/random.js';
import { PoolColumns, type PoolShape } from '../pool.js';
import type { SlopeOrder } from './envelope.js';

/** A weight that the search may move. */
export interface Axis {
  feature: number;
  /** How much the feature differs within a sentence. A weight's effect is its size times this. */
  spread: number;
  /** Filled by `Climber.sortAxis`. */
  order: SlopeOrder;
}

/** What all climbs share, as plain data on shared arrays. */
export interface SearchSpace {
  pool: Packed<PoolShape>;
  axes: Axis[];
  /** Features that are the same in all candidates of each sentence. */
  constant: number[];
  /** Whether the free weights are kept at an L1 norm of 1. A fixed weight that affects the ranking sets the scale itself. */
  normalized: boolean;
}

/** The root mean square of a feature's distance from its sentence's mean. It is exactly 0 for a constant feature. */
function spreadOf(values: Float32Array, starts: Int32Array): number {
  let total = 0;
  for (let sentence = 0; sentence + 1 < starts.length; sentence++) {
    const start = starts[sentence];
    const end = starts[sentence + 1];
    let sum = 0;
    let squares = 0;
    for (let at = start; at < end; at++) {
      const difference = values[at] - values[start];
      sum += difference;
      squares += difference * difference;
    }
    if (end > start) total += squares - (sum * sum) / (end - start);
  }
  return Math.sqrt(total / values.length);
}

export function searchSpace(
  pool: Packed<PoolShape>,
  weights: readonly number[],
  fixed: readonly number[],
): SearchSpace {
  const { features, starts, size, mostCandidates } = new PoolColumns(pool);
  const spreads = features.map((values) => spreadOf(values, starts));
  const all = [...spreads.keys()];
  const newOrder = (): SlopeOrder =>
    mostCandidates <= 2 ** 16 ? sharedArray(Uint16Array, size) : sharedArray(Uint32Array, size);
  return {
    pool,
    axes: all
      .filter((feature) => spreads[feature] > 0 && !fixed.includes(feature))
      .map((feature) => ({ feature, spread: spreads[feature], order: newOrder() })),
    constant: all.filter((feature) => spreads[feature] === 0),
    normalized: fixed.every((feature) => spreads[feature] === 0 || weights[feature] === 0),
  };
}

/** Rescales the free weights in place, if the space asks for it, and returns the factor. */
export function normalize({ axes, normalized }: SearchSpace, weights: number[]): number {
  const norm = axes.reduce((sum, { feature }) => sum + Math.abs(weights[feature]), 0);
  if (!normalized || norm === 0) return 1;
  for (const { feature } of axes) weights[feature] /= norm;
  return 1 / norm;
}

/** The mean effect of a free weight on the model score, or 1 where all are 0. */
export function typicalEffect({ axes }: SearchSpace, weights: readonly number[]): number {
  return axes.reduce((sum, { feature, spread }) => sum + Math.abs(weights[feature]) * spread, 0) / axes.length || 1;
}

/** A start point around `weights`, at which each feature's effect differs by up to `radius` typical effects. */
export function randomStart(space: SearchSpace, weights: readonly number[], radius: number, random: Random): number[] {
  const reach = radius * typicalEffect(space, weights);
  const start = [...weights];
  for (const { feature, spread } of space.axes) start[feature] += ((2 * random.next() - 1) * reach) / spread;
  return start;
}
