import type { SearchOptions } from '../../decoder/settings.js';
import { BEST_FEATURES, type FeatureChoices } from '../features/options.js';
import type { MetricSettings } from '../metrics/metric.js';
import type { PreorderSettings } from '../preorder/options.js';
import { RELEASED_SETTINGS } from '../preorder/released.js';
import type { PhraseSettings } from '../train/phrases/step-settings.js';
import type { RuleSettings } from '../train/rules/settings.js';

/** `best` is the best that reweave knows, and may change between releases. `plain` is the usual baseline of Moses. */
export const PRESET_NAMES = ['best', 'plain'] as const;
export type Preset = (typeof PRESET_NAMES)[number];

/** From this many training pairs on, a grammar is pruned, since a whole one takes gigabytes of disk. */
export const LARGE_FOR_RULES = 20_000;

export interface TrainingDefaults {
  /** Whether raw text gets reversible tokens. */
  reversible: boolean;
  exactMatch: boolean;
  /** Whether the models get all pairs: none is held out without tuning, and those held out return after it. */
  keepsAllPairs: boolean;
  /** `auto` splits them if the training text has many. */
  splitCompounds: boolean | 'auto';
  rewriteUnknown: boolean;
  phrases: PhraseSettings;
  /** For a hierarchical system. */
  rules: RuleSettings;
  features: Partial<FeatureChoices>;
  /** In place of the defaults of the rule families and their lattice. */
  preorderSettings: PreorderSettings;
  /** Settings that are left out take the decoder's defaults. */
  search: SearchOptions;
  /** Whether `train` chooses the preordering, the distortion limit and the pruning that no option gives. */
  choosesOrder: boolean;
  /** Whether a text that is preordered for good is aligned afresh. */
  alignsAgain: boolean;
  /** Whether tuning starts from the weights that other corpora gave. */
  startsWell: boolean;
  /** The number of training pairs from which loose phrase pairs are pruned, and WaW and tuning use samples. */
  largeCorpus?: number;
  optimizer: 'mert' | 'mira';
  metric: MetricSettings;
}

const PLAIN: Readonly<TrainingDefaults> = {
  reversible: false,
  exactMatch: false,
  keepsAllPairs: false,
  splitCompounds: false,
  phrases: { smoothing: 'good-turing', orientation: 'hier-msd', maxLength: 7, maxTranslations: 30 },
  rules: { smoothing: 'good-turing', maxTranslations: 30, minPlaces: 1 },
  rewriteUnknown: false,
  features: {},
  preorderSettings: RELEASED_SETTINGS,
  search: { distortionLimit: 8 },
  choosesOrder: false,
  alignsAgain: false,
  startsWell: false,
  optimizer: 'mert',
  metric: { name: 'bleu' },
};

const BEST: Readonly<TrainingDefaults> = {
  ...PLAIN,
  reversible: true,
  exactMatch: true,
  keepsAllPairs: true,
  splitCompounds: 'auto',
  phrases: { ...PLAIN.phrases, smoothing: 'kneser-ney', maxLength: 5 },
  rules: { ...PLAIN.rules, minPlaces: 2 },
  rewriteUnknown: true,
  features: BEST_FEATURES,
  preorderSettings: { 'lattice.scores': 'family' },
  search: { distortionLimit: 8, popLimit: 100 },
  choosesOrder: true,
  alignsAgain: true,
  startsWell: true,
  largeCorpus: 250_000,
  optimizer: 'mira',
  // BLEU alone is nearly indifferent to jumps that spoil the word order.
  metric: { name: 'lrscore', reorderingWeight: 0.2 },
};

/** What `train` does unless told otherwise. */
export const PRESETS: Readonly<Record<Preset, TrainingDefaults>> = { plain: PLAIN, best: BEST };
