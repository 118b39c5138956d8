import type { Declarations, Given } from '../../../decoder/declaration.js';
import { TAG_SLOTS } from '../../../models/waw/contexts.js';
import type { WawModel } from '../../../models/waw/model.js';
import { TRAIN_CLASSES_OPTIONS } from '../../annotate/options.js';
import type { IoOptions } from '../../io/reporter.js';
import { READ_FILE, SEED, WRITTEN_FILE } from '../../options/common.js';

/** A feature's occurrences are counted in one byte. */
export const MAX_CUTOFF = 255;

const WAW_FILES = {
  source: { ...READ_FILE, required: true, help: 'Tokenised source sentences' },
  links: { ...READ_FILE, required: true, help: 'Word links, source-target from 0' },
  tags: { ...READ_FILE, help: 'A tag for each source word' },
  chunks: { ...READ_FILE, help: 'A chunk label for each source word, such as B-NP' },
  target: { ...READ_FILE, help: 'Target sentences, read only to check the links' },
} as const satisfies Declarations;

export const TRAIN_WAW_OPTIONS = {
  ...WAW_FILES,
  output: { ...WRITTEN_FILE, aliases: ['o'], help: 'The model to write' },
  window: {
    type: 'integer',
    least: 1,
    default: 10,
    help: 'Distance within which every uncovered word is a negative sample; farther ones are thinned',
  },
  cutoff: { type: 'integer', least: 1, most: MAX_CUTOFF, default: 20, help: 'Features seen fewer times get no weight' },
  epochs: {
    type: 'integer',
    least: 1,
    defaultHelp: 'enough to see 2 million words, but at most 3',
    help: 'Passes over the corpus',
  },
  l1: { type: 'number', least: 0, default: 0.5, help: 'L1 penalty on the weights' },
  l2: { type: 'number', least: 0, default: 1, help: 'L2 penalty on the weights' },
  classes: {
    type: 'integer',
    least: 0,
    most: TAG_SLOTS - 1,
    default: TRAIN_CLASSES_OPTIONS.classes.default,
    help: 'Word classes to induce in place of tags; 0 for words only',
  },
  sampleWords: {
    type: 'integer',
    least: 1,
    help: 'Learn the weights from an even sample of sentences with about this many words',
  },
  maxSentences: { type: 'integer', least: 1, help: 'Use only this many sentences, from the start' },
  seed: { ...SEED, most: undefined },
} as const satisfies Declarations;

export interface TrainWawOptions extends Given<typeof TRAIN_WAW_OPTIONS>, IoOptions {}

/** All but the model, which a program may give as an object. */
export const WAW_TEST_OPTIONS = {
  ...WAW_FILES,
  context: { ...READ_FILE, help: 'A context model, whose ranking of the next open word is shown beside it' },
  distortionLimit: { type: 'integer', least: -1, default: 18, help: 'Longest jump considered; -1 for any' },
} as const satisfies Declarations;

export const EVALUATE_WAW_OPTIONS = {
  model: { ...READ_FILE, required: true, help: 'A model from waw train' },
  ...WAW_TEST_OPTIONS,
} as const satisfies Declarations;

export interface EvaluateWawOptions extends Given<typeof WAW_TEST_OPTIONS>, IoOptions {
  /** A model, or its file. */
  model: WawModel | string;
}
