import type { Declarations } from '../../decoder/declaration.js';
import { scoreWordAfterWord } from '../../decoder/features/word-after-word.js';
import { WAW_FORMAT } from '../../models/waw/model.js';
import type { FeatureDescriptor } from './descriptor.js';

const OPTIONS = {
  waw: { type: 'switch', default: false, help: 'Add a word-after-word (WaW) model' },
} as const satisfies Declarations;

export const waw = {
  type: 'waw',
  name: 'WaW0',
  place: 110,
  createScorer: scoreWordAfterWord,
  stateful: true,
  usualWeight: 0.003,
  usualWeightAlone: 0.07,
  model: WAW_FORMAT,
  moses: { classes: ['WordAfterWord'], hasPath: true },
  training: {
    options: OPTIONS,
    best: { waw: true },
    isWanted: (choices): boolean => choices.waw,
    async makeModel(runner, { corpus: { source, links }, tags, seed, sampleWords }): Promise<string> {
      const { wawStep } = await import('../train/waw/step.js');
      return (await runner.run(wawStep, { seed, sampleWords }, { source, links, tags })).file('model');
    },
  },
} as const satisfies FeatureDescriptor<typeof OPTIONS>;
