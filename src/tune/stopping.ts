// When a run of MIRA ends.
import { type Metric, merit } from '../metrics/metric.js';
import type { Iteration } from './checkpoint.js';

const MIRA_LEAST_GAIN = 0.05;
const MIRA_PATIENCE = 2;
/** Weights learnt from the first, narrow pools often decode worse than the start. */
const MIRA_LEAST_ITERATIONS = 5;
/** From a good start, what counts is how an iteration scores against the best before it. */
const FROM_GOOD_START = { leastIterations: 3, settledWithin: 0.1, recoveringBelow: -0.5 } as const;

export function bestOf(metric: Metric, iterations: readonly Iteration[]): Iteration {
  return iterations.reduce((best, iteration) => (merit(metric, iteration.score - best.score) > 0 ? iteration : best));
}

/** MIRA does not maximise the pool's score, which so promises little. Its runs end when decoding stops gaining. */
export function hasStalled(metric: Metric, history: readonly Iteration[]): boolean {
  if (history.length < MIRA_LEAST_ITERATIONS) return false;
  const earlier = bestOf(metric, history.slice(0, -MIRA_PATIENCE));
  return merit(metric, bestOf(metric, history).score - earlier.score) < MIRA_LEAST_GAIN;
}

/** A good start may stay the best for some iterations, while the pool still learns which weights fail. That is no stall. */
export function hasSettled(metric: Metric, history: readonly Iteration[]): boolean {
  const { leastIterations, settledWithin, recoveringBelow } = FROM_GOOD_START;
  if (history.length < leastIterations) return false;
  const best = bestOf(metric, history.slice(0, -1));
  const gain = merit(metric, history[history.length - 1].score - best.score);
  if (best === history[0] && gain < recoveringBelow) return false;
  return Math.abs(gain) < settledWithin || hasStalled(metric, history);
}

/** After a warm-up, what is left between iterations is mostly chance, so the first that brings no gain is the last. */
export function hasPeaked(metric: Metric, history: readonly Iteration[]): boolean {
  const { leastIterations, settledWithin } = FROM_GOOD_START;
  if (history.length < leastIterations) return false;
  return merit(metric, history[history.length - 1].score - bestOf(metric, history.slice(0, -1)).score) < settledWithin;
}
