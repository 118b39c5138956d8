import type { FeatureSpec } from './feature.js';

const NGRAM_MODELS: readonly string[] = ['language-model', 'class-language-model', 'operation-sequence'];
/** Those models count for at least this share of the tuned weights, so that a beam never closes. */
const LEAST_SHARE = 0.1;

function sumOfSizes(specs: readonly FeatureSpec[]): number {
  return specs.flatMap(({ weights }) => weights).reduce((total, weight) => total + Math.abs(weight), 0);
}

/** The score that stands for one unit of log probability of the n-gram models, which is what estimates mostly misjudge. */
export function languageUnit(specs: readonly FeatureSpec[]): number {
  const own = sumOfSizes(specs.filter(({ type }) => NGRAM_MODELS.includes(type)));
  return Math.max(own, LEAST_SHARE * sumOfSizes(specs.filter(({ tunable }) => tunable))) || 1;
}
