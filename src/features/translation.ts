import { readTableScores } from '../../decoder/features/pair-features.js';
import { DataError } from '../../models/errors.js';
import { phraseScoreCount } from '../train/phrases/step-settings.js';
import type { FeatureDescriptor } from './descriptor.js';
import type { FeatureShape } from './training.js';

export const translation = {
  type: 'translation',
  name: 'TranslationModel0',
  place: 40,
  createScorer: readTableScores,
  createChartScorer: readTableScores,
  usualWeight: [0.043, 0.042, 0.061, 0.001, 0.018],
  storedSize: (_feature, table): number => table.ownScoreCount,
  moses: {
    classes: ['PhraseDictionaryMemory'],
    hasPath: true,
    readArguments(given): FeatureShape & { tableLimit?: number } {
      if (given.statedSize === undefined) throw new DataError('the phrase table needs num-features=; add it');
      return { size: given.statedSize, settings: given.tableFactors(), tableLimit: given.count('table-limit') };
    },
    export: {
      file: 'phrase-table#.gz',
      arguments: ({ weights }, { tableLimit }): string[] => [
        `num-features=${weights.length}`,
        'input-factor=0 output-factor=0',
        `table-limit=${tableLimit}`,
      ],
    },
  },
  training: {
    shape: (_choices, { phrases }): Partial<FeatureShape> => ({ size: phraseScoreCount(phrases) }),
  },
} as const satisfies FeatureDescriptor;
