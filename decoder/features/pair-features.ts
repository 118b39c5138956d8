import { LOWEST_SCORE } from '../../models/scores.js';
import type { Feature, FeatureContext, FeatureSpec, FeatureType, PairInHand } from './feature.js';
import type { Tally } from './tally.js';

class PairFeature implements Feature {
  constructor(
    private readonly slot: number,
    private readonly size: number,
    private readonly value: (inHand: PairInHand, index: number) => number,
  ) {}

  scorePair(inHand: PairInHand, tally: Tally): void {
    for (let index = 0; index < this.size; index++) tally.add(this.slot + index, this.value(inHand, index));
  }
}

function pairFeature(value: (inHand: PairInHand, index: number) => number): FeatureType {
  return {
    stateful: false,
    create: (spec: FeatureSpec, { slot }: FeatureContext): Feature => new PairFeature(slot, spec.weights.length, value),
  };
}

export const translationScores: FeatureType = pairFeature(({ pair }, index) => pair.score(index));
export const wordPenalty: FeatureType = pairFeature(({ pair }) => -pair.targetLength);
export const phrasePenalty: FeatureType = pairFeature(() => 1);
export const unknownWordPenalty: FeatureType = pairFeature(({ unknownWord }) =>
  unknownWord === undefined ? 0 : LOWEST_SCORE,
);
