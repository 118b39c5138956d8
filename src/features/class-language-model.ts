import type { Declarations } from '../../decoder/declaration.js';
import type { ChartFeature, Feature } from '../../decoder/features/feature.js';
import { LanguageModelFeature } from '../../decoder/features/language-model.js';
import { TargetModel } from '../../decoder/features/target-model.js';
import { CLASS_MODEL_FORMAT } from '../../models/language/class-model.js';
import { roundNgramModel } from '../../models/rounding.js';
import { numbered } from '../steps/step.js';
import type { FeatureDescriptor } from './descriptor.js';

const OPTIONS = {
  classLm: { type: 'switch', default: false, help: 'Add a language model of word classes' },
} as const satisfies Declarations;

/** Dropping the long n-grams that occur once keeps the model small. */
const MODEL_SETTINGS = { classes: 150, order: 7, prune: [0, 0, 0, 1] } as const;

export const classLanguageModel = {
  type: 'class-language-model',
  name: 'ClassLM0',
  place: 90,
  createScorer: (spec, context): Feature => new LanguageModelFeature(spec, context),
  createChartScorer: (spec, context): ChartFeature => ({ language: new TargetModel(spec, context) }),
  stateful: true,
  usualWeight: 0.038,
  model: CLASS_MODEL_FORMAT,
  round: roundNgramModel,
  training: {
    options: OPTIONS,
    best: { classLm: true },
    isWanted: ({ classLm }): boolean => classLm,
    async makeModel(runner, { targetText }): Promise<string> {
      const { classModelStep } = await import('../train/language/class-step.js');
      return (await runner.run(classModelStep, MODEL_SETTINGS, numbered('text', targetText))).file('model');
    },
  },
} as const satisfies FeatureDescriptor<typeof OPTIONS>;
