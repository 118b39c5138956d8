import type { Declarations } from '../../decoder/declaration.js';
import type { ChartFeature, Feature } from '../../decoder/features/feature.js';
import { UnlinkedWords } from '../../decoder/features/unlinked-words.js';
import type { FeatureDescriptor } from './descriptor.js';
import type { FeatureShape } from './training.js';

/** One score for each side. */
const SIZE = 2;

const OPTIONS = {
  countFeatures: { type: 'switch', default: false, help: 'Score phrase pairs by their counts and unlinked words' },
} as const satisfies Declarations;

export const unlinkedWords = {
  type: 'unlinked-words',
  name: 'UnlinkedWords0',
  place: 50,
  createScorer: (_spec, { slot }): Feature => new UnlinkedWords(slot),
  createChartScorer: (_spec, { slot }): ChartFeature => new UnlinkedWords(slot),
  flatWeight: 0.05,
  usualWeight: [0, -0.046],
  storedSize: (): number => SIZE,
  training: {
    options: OPTIONS,
    best: { countFeatures: true },
    isWanted: ({ countFeatures }): boolean => countFeatures,
    shape: (): Partial<FeatureShape> => ({ size: SIZE }),
  },
} as const satisfies FeatureDescriptor<typeof OPTIONS>;
