import { Distortion } from '../../decoder/features/distortion.js';
import type { Feature } from '../../decoder/features/feature.js';
import type { FeatureDescriptor } from './descriptor.js';

export const distortion = {
  type: 'distortion',
  name: 'Distortion0',
  place: 70,
  createScorer: (spec, context): Feature => new Distortion(spec, context),
  stateful: true,
  flatWeight: 0.3,
  usualWeight: 0.002,
  usualWeightAlone: -0.018,
  moses: { classes: ['Distortion'], export: {} },
} as const satisfies FeatureDescriptor;
