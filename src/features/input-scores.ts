import type { Feature } from '../../decoder/features/feature.js';
import { InputScores } from '../../decoder/features/input-scores.js';
import type { FeatureDescriptor } from './descriptor.js';
import type { FeatureShape } from './training.js';

export const inputScores = {
  type: 'input',
  name: 'InputFeature0',
  place: 200,
  usualWeight: 0.001,
  createScorer: (spec, context): Feature => new InputScores(spec, context),
  storedSize: ({ weights }): number => weights.length,
  moses: {
    classes: ['InputFeature'],
    readArguments(given): FeatureShape {
      const countsWords = (given.count('real-word-count') ?? 0) > 0;
      const arcScores = given.count('num-input-features') ?? (given.statedSize ?? 1) - Number(countsWords);
      return { size: arcScores + Number(countsWords), settings: { countsWords } };
    },
    export: {
      arguments({ weights: { length }, settings }): string[] {
        const countsWords = Number(settings.countsWords === true);
        return [
          `num-features=${length}`,
          `num-input-features=${length - countsWords}`,
          `real-word-count=${countsWords}`,
        ];
      },
    },
  },
  training: {
    isWanted: (_choices, { arcScores }): boolean => arcScores > 0,
    shape: (_choices, { arcScores }): Partial<FeatureShape> => ({
      size: arcScores,
      settings: arcScores > 1 ? { sharesOneScore: true } : {},
    }),
  },
} as const satisfies FeatureDescriptor;
