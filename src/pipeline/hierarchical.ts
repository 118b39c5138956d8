// How the options of `train` differ for a hierarchical system.
import { checkKindOfSearch, phraseBasedOnly } from '../../decoder/chart/settings.js';
import { kebabCase } from '../../decoder/declaration.js';
import { resolveSettings, SEARCH_OPTIONS, type SearchOptions } from '../../decoder/settings.js';
import { FEATURES } from '../features/features.js';
import type { FeatureChoices } from '../features/options.js';
import type { Preordering } from './preordering.js';
import { LARGE_FOR_RULES, type TrainingDefaults } from './presets.js';

/** The options that ask for features without a scorer in the chart. */
const PHRASE_BASED_OPTIONS: readonly string[] = FEATURES.flatMap(({ createChartScorer, training }) =>
  createChartScorer ? [] : Object.keys(training?.options ?? {}),
);

/** A preset without all that a chart cannot use. The pop limit is stated, so that no other setting asks for stack search. */
export function hierarchicalDefaults(preset: TrainingDefaults): TrainingDefaults {
  const features = Object.entries(preset.features).filter(([key]) => !PHRASE_BASED_OPTIONS.includes(key));
  const search = { popLimit: SEARCH_OPTIONS.popLimit.default };
  const largeCorpus = preset.largeCorpus && LARGE_FOR_RULES;
  return {
    ...preset,
    features: Object.fromEntries(features),
    search,
    choosesOrder: false,
    startsWell: false,
    largeCorpus,
  };
}

export function refusePhraseBased(settings: {
  features: FeatureChoices;
  preordering: Preordering | undefined;
  search: SearchOptions;
}): void {
  const asked = PHRASE_BASED_OPTIONS.find((key) => settings.features[key as keyof FeatureChoices]);
  if (asked) throw phraseBasedOnly(`--${kebabCase(asked)}`);
  if (settings.preordering?.use.input === 'lattice')
    throw phraseBasedOnly('a lattice of orders', 'give --preorder-input best, or leave out --preorder');
  checkKindOfSearch(resolveSettings(settings.search), true);
}
