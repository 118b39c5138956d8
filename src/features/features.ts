import type { BoundFeature, FeatureSpec } from '../../decoder/features/feature.js';
import type { Packed } from '../../models/container.js';
import { DataError, quote } from '../../models/errors.js';
import type { FeatureDescriptor } from './descriptor.js';
import * as registry from './registry.js';
import type { FeatureShape } from './training.js';

const USUAL_FLAT_WEIGHT = 0.2;
const USUAL_SCALE = 0.1;

/** In the order of a trained system. */
export const FEATURES: readonly FeatureDescriptor[] = Object.values<FeatureDescriptor>(registry).sort(
  (one, other) => one.place - other.place,
);

export function descriptorOf(type: string): FeatureDescriptor {
  const descriptor = FEATURES.find((each) => each.type === type);
  if (descriptor) return descriptor;
  throw new DataError(`this release has no feature of type ${quote(type)}; upgrade reweave`);
}

/** Gives each feature the scorers of its type, as the decoder needs it. */
export function bindFeatures(specs: readonly FeatureSpec[]): BoundFeature[] {
  return specs.map((spec) => {
    const { createScorer, createChartScorer } = descriptorOf(spec.type);
    return { ...spec, createScorer, createChartScorer };
  });
}

/** Where tuning starts, for a feature of `size` scores. A descriptor that lists its weights knows their number. */
export function flatWeightsOf({ flatWeight = USUAL_FLAT_WEIGHT }: FeatureDescriptor, size: number = 1): number[] {
  return typeof flatWeight === 'number' ? new Array(size).fill(flatWeight) : [...flatWeight];
}

/** A feature that has no usual weights gets its flat ones, brought to the scale of the others. */
export function usualWeightsOf(descriptor: FeatureDescriptor, size: number, hasContext: boolean): number[] {
  const usualWeight = (hasContext ? undefined : descriptor.usualWeightAlone) ?? descriptor.usualWeight;
  if (usualWeight === undefined) return flatWeightsOf(descriptor, size).map((weight) => weight * USUAL_SCALE);
  return typeof usualWeight === 'number' ? new Array(size).fill(usualWeight) : usualWeight.slice(0, size);
}

/** A new feature under its usual name. */
export function newFeature(
  descriptor: FeatureDescriptor,
  { size = 1, settings = {} }: Partial<FeatureShape> = {},
  model?: Packed,
  weight: number | undefined = descriptor.fixed ? 1 : undefined,
): FeatureSpec {
  const { type, name, fixed } = descriptor;
  const weights = weight === undefined ? flatWeightsOf(descriptor, size) : new Array(size).fill(weight);
  return { type, name, weights, tunable: !fixed, settings, model };
}
