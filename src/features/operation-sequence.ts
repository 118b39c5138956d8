import type { Declarations } from '../../decoder/declaration.js';
import type { Feature } from '../../decoder/features/feature.js';
import { OperationSequence } from '../../decoder/features/operation-sequence.js';
import { OPERATION_MODEL_FORMAT } from '../../models/operations/sequence.js';
import { roundNgramModel } from '../../models/rounding.js';
import type { FeatureDescriptor } from './descriptor.js';

const OPTIONS = {
  operationModel: { type: 'switch', default: false, help: 'Add an operation sequence model' },
} as const satisfies Declarations;

/** Dropping the long n-grams that occur once keeps the model small. */
const MODEL_SETTINGS = { order: 4, prune: [0, 0, 1] } as const;

export const operationSequence = {
  type: 'operation-sequence',
  name: 'OperationSequence0',
  place: 100,
  createScorer: (spec, context): Feature => new OperationSequence(spec, context),
  stateful: true,
  flatWeight: 0.1,
  usualWeight: 0.02,
  model: OPERATION_MODEL_FORMAT,
  round: roundNgramModel,
  training: {
    options: OPTIONS,
    best: { operationModel: true },
    isWanted: ({ operationModel }): boolean => operationModel,
    async makeModel(runner, { reordered }): Promise<string> {
      const { operationModelStep } = await import('../train/operations/step.js');
      return (await runner.run(operationModelStep, MODEL_SETTINGS, reordered)).file('model');
    },
  },
} as const satisfies FeatureDescriptor<typeof OPTIONS>;
