import { Distortion } from './distortion.js';
import type { Feature, FeatureContext, FeatureSpec, FeatureType } from './feature.js';
import { InputScores } from './input-scores.js';
import { LanguageModelFeature } from './language-model.js';
import { OperationSequence } from './operation-sequence.js';
import { Orientation } from './orientation.js';
import { phrasePenalty, translationScores, unknownWordPenalty, wordPenalty } from './pair-features.js';
import { unlinkedWords } from './unlinked-words.js';
import { WordAfterWord } from './word-after-word.js';

function featureClass(
  type: new (spec: FeatureSpec, context: FeatureContext) => Feature,
  stateful: boolean,
): FeatureType {
  return { stateful, create: (spec: FeatureSpec, context: FeatureContext): Feature => new type(spec, context) };
}

/** Stored systems name their features by these keys. */
export const FEATURE_TYPES: ReadonlyMap<string, FeatureType> = new Map([
  ['translation', translationScores],
  ['word-penalty', wordPenalty],
  ['phrase-penalty', phrasePenalty],
  ['unknown-word-penalty', unknownWordPenalty],
  ['input', featureClass(InputScores, false)],
  ['distortion', featureClass(Distortion, true)],
  ['orientation', featureClass(Orientation, true)],
  ['language-model', featureClass(LanguageModelFeature, true)],
  ['class-language-model', featureClass(LanguageModelFeature, true)],
  ['operation-sequence', featureClass(OperationSequence, true)],
  ['unlinked-words', unlinkedWords],
  ['waw', featureClass(WordAfterWord, true)],
]);
