import type { Declarations } from '../../decoder/declaration.js';
import type { ChartFeature, Feature, FeatureSpec } from '../../decoder/features/feature.js';
import { LanguageModelFeature } from '../../decoder/features/language-model.js';
import { TargetModel } from '../../decoder/features/target-model.js';
import type { Packed } from '../../models/container.js';
import { LANGUAGE_MODEL_FORMAT, type LanguageModelMeta } from '../../models/language/layout.js';
import { roundNgramModel } from '../../models/rounding.js';
import { reporterOf } from '../io/reporter.js';
import { numbered } from '../steps/step.js';
import type { FeatureDescriptor, TextModelContext } from './descriptor.js';
import type { FeatureShape } from './training.js';

/** The orders that KenLM loads, as Moses builds it by default. */
const KENLM_ORDERS = { least: 2, most: 6 } as const;

function orderOf(model: Packed | undefined): number {
  return ((model as Packed).meta as LanguageModelMeta).order;
}

async function readModel(path: string, feature: FeatureSpec, context: TextModelContext): Promise<Packed> {
  const { readArpa } = await import('../train/language/read-arpa.js');
  const reporter = reporterOf(context);
  reporter.info(`Reading ${path}`);
  const model = await readArpa(path, context, context.keepWord);
  const order = orderOf(model);
  if ((feature.settings.order ?? order) !== order) {
    reporter.notice(
      `${feature.name} says order=${feature.settings.order}, but its model has order ${order}, which is used`,
    );
  }
  const bytes = Object.values(model.arrays).reduce((sum, array) => sum + array.byteLength, 0);
  if (bytes > context.memory) {
    reporter.notice(
      `${feature.name} is held in memory whole, and takes ${Math.ceil(bytes / 2 ** 20)} MB: more than the budget`,
    );
  }
  return model;
}

const OPTIONS = {
  order: {
    type: 'integer',
    least: 1,
    most: 32,
    default: 4,
    help: 'Length of the longest n-grams of the language model',
  },
} as const satisfies Declarations;

export const languageModel = {
  type: 'language-model',
  name: 'LM0',
  place: 80,
  createScorer: (spec, context): Feature => new LanguageModelFeature(spec, context),
  createChartScorer: (spec, context): ChartFeature => ({ language: new TargetModel(spec, context) }),
  stateful: true,
  flatWeight: 0.5,
  usualWeight: 0.061,
  model: LANGUAGE_MODEL_FORMAT,
  round: roundNgramModel,
  moses: {
    classes: ['KENLM', 'SRILM', 'IRSTLM'],
    hasPath: true,
    readArguments(given): FeatureShape {
      given.onlyFirstFactor('factor');
      // These say how KenLM maps a binary file into memory, which has no bearing on ARPA text.
      for (const key of ['lazyken', 'load']) given.take(key);
      const order = given.count('order');
      return { size: 1, settings: order === undefined ? {} : { order } };
    },
    readModel,
    export: {
      file: 'lm#.arpa.gz',
      arguments: ({ model }): string[] => ['factor=0', `order=${orderOf(model)}`],
      async writeModel(model, output, spell): Promise<void> {
        await (await import('../train/language/write-arpa.js')).writeArpa(model, output, spell);
      },
      caution({ name, model }): string | undefined {
        const { least, most } = KENLM_ORDERS;
        const order = orderOf(model);
        if (order >= least && order <= most) return undefined;
        return `${name} has order ${order}, but a usual build of Moses loads ${least} to ${most}`;
      },
    },
  },
  training: {
    options: OPTIONS,
    async makeModel(runner, { givenLanguageModel, targetText }, { order }): Promise<string> {
      const { languageModelStep } = await import('../train/language/step.js');
      return (
        givenLanguageModel ??
        (await runner.run(languageModelStep, { order }, numbered('text', targetText))).file('model')
      );
    },
  },
} as const satisfies FeatureDescriptor<typeof OPTIONS>;
