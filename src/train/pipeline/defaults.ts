import type { SearchOptions } from '../../../decoder/settings.js';
import type { Casing } from '../../system/translate/preprocessing.js';
import type { PhraseOptions } from '../phrases/train-phrases.js';

interface TrainingDefaults {
  /** Of raw text. Tokenised text keeps its case. */
  case: Casing;
  splitCompounds: boolean;
  order: number;
  phrases: Required<Pick<PhraseOptions, 'smoothing' | 'orientation' | 'maxLength' | 'maxTranslations'>>;
  waw: boolean;
  /** Settings that are left out take the decoder's defaults. */
  search: SearchOptions;
  runs: number;
}

/** What `train` does unless told otherwise. */
export const DEFAULTS: Readonly<TrainingDefaults> = {
  case: 'lower',
  splitCompounds: false,
  order: 4,
  phrases: { smoothing: 'good-turing', orientation: 'hier-msd', maxLength: 7, maxTranslations: 30 },
  waw: true,
  search: { distortionLimit: 8 },
  runs: 1,
};
