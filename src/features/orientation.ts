import type { Feature } from '../../decoder/features/feature.js';
import { Orientation } from '../../decoder/features/orientation.js';
import { DataError } from '../../models/errors.js';
import { parseOrientationScheme } from '../../models/orientation/scheme.js';
import { orientationType, phraseScoreCount } from '../train/phrases/step-settings.js';
import type { FeatureDescriptor } from './descriptor.js';
import type { FeatureShape } from './training.js';

/** Its scores are stored with each phrase pair, from the place that the setting `scoreOffset` gives. */
export const orientation = {
  type: 'orientation',
  name: 'LexicalReordering0',
  place: 60,
  createScorer: (spec, context): Feature => new Orientation(spec, context),
  stateful: true,
  flatWeight: 0.3,
  usualWeight: [0.019, 0.014, 0.023, 0.035, 0.013, 0.005],
  usualWeightAlone: [0.042, 0.02, 0.025, 0.037, -0.007, 0],
  storedSize({ name, settings }, table): number {
    const { scoreCount } = parseOrientationScheme(String(settings.type));
    const offset = settings.scoreOffset as number;
    if (Number.isInteger(offset) && offset >= table.ownScoreCount && offset + scoreCount <= table.scoreCount)
      return scoreCount;
    throw new DataError(`the phrase table has no scores at the scoreOffset of ${name}; undo the edit`);
  },
  moses: {
    classes: ['LexicalReordering'],
    hasPath: true,
    readArguments(given): FeatureShape {
      const settings = { ...given.tableFactors(), type: given.need('type') };
      return { size: parseOrientationScheme(settings.type).scoreCount, settings };
    },
    export: {
      file: 'reordering-table#.gz',
      arguments: ({ weights, settings }): string[] => [
        `num-features=${weights.length}`,
        'input-factor=0 output-factor=0',
        `type=${settings.type}`,
      ],
    },
  },
  training: {
    shape(_choices, { phrases }): FeatureShape {
      const type = orientationType(phrases.orientation);
      return {
        size: parseOrientationScheme(type).scoreCount,
        settings: { type, scoreOffset: phraseScoreCount(phrases) },
      };
    },
  },
} as const satisfies FeatureDescriptor;
