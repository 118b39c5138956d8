import { countPhrases, countRuleWords, countUnknownWords, countWords } from '../../decoder/features/pair-features.js';
import type { FeatureDescriptor } from './descriptor.js';

export const unknownWordPenalty = {
  type: 'unknown-word-penalty',
  name: 'UnknownWordPenalty0',
  place: 10,
  createScorer: countUnknownWords,
  createChartScorer: countUnknownWords,
  fixed: true,
  moses: { classes: ['UnknownWordPenalty'], export: {} },
} as const satisfies FeatureDescriptor;

export const wordPenalty = {
  type: 'word-penalty',
  name: 'WordPenalty0',
  place: 20,
  createScorer: countWords,
  createChartScorer: countRuleWords,
  flatWeight: -1,
  usualWeight: -0.14,
  moses: { classes: ['WordPenalty'], export: {} },
} as const satisfies FeatureDescriptor;

export const phrasePenalty = {
  type: 'phrase-penalty',
  name: 'PhrasePenalty0',
  place: 30,
  createScorer: countPhrases,
  createChartScorer: countPhrases,
  usualWeight: 0.04,
  moses: { classes: ['PhrasePenalty'], export: {} },
} as const satisfies FeatureDescriptor;
