import type { Declarations } from '../../decoder/declaration.js';
import type { Feature } from '../../decoder/features/feature.js';
import { CONTEXT_FORMAT } from '../../models/context/format.js';
import { loadNow } from '../io/load-now.js';
import type { FeatureDescriptor } from './descriptor.js';
import type { FeatureShape } from './training.js';

const OPTIONS = {
  context: { type: 'switch', default: false, help: 'Add a context model, which reads the whole source sentence' },
} as const satisfies Declarations;

/** For the summed log odds of the swapped pairs, their summed tanh(odds / 2), and their count. */
const SWAP_WEIGHTS = [0.05, 0.1, 0] as const;
/** Next word, next open word, word choice, the swaps between phrases, and those inside them. */
const FLAT_WEIGHTS = [0.1, 0.1, 0.4, ...SWAP_WEIGHTS, ...SWAP_WEIGHTS] as const;

const SIZE = FLAT_WEIGHTS.length;

export const context = {
  type: 'context',
  name: 'Context0',
  place: 120,
  // Only a system that has the feature loads the network's code.
  createScorer: (spec, featureContext): Feature[] =>
    loadNow<typeof import('./context-scorer.js')>(new URL('./context-scorer.js', import.meta.url)).createScorer(
      spec,
      featureContext,
    ),
  stateful: true,
  flatWeight: FLAT_WEIGHTS,
  usualWeight: [0.019, 0.032, 0.088, 0.026, -0.011, -0.002, -0.006, 0.001, 0.024],
  model: CONTEXT_FORMAT,
  storedSize: (): number => SIZE,
  moses: {
    classes: ['ContextModel'],
    hasPath: true,
    readArguments: (): FeatureShape => ({ size: SIZE, settings: {} }),
  },
  training: {
    options: OPTIONS,
    best: { context: true },
    isWanted: (choices): boolean => choices.context,
    shape: (): Partial<FeatureShape> => ({ size: SIZE }),
    threaded: true,
    async makeModel(runner, { givenContextModel, corpus, seed }): Promise<string> {
      const { contextStep } = await import('../train/context/step.js');
      return givenContextModel ?? (await runner.run(contextStep, { seed }, corpus)).file('model');
    },
  },
} as const satisfies FeatureDescriptor<typeof OPTIONS>;
