import type { Declarations, Given } from '../../decoder/declaration.js';
import { FEATURE_OPTIONS } from '../features/options.js';
import { CASINGS, PREORDER_INPUTS } from '../input/preprocessing.js';
import type { IoOptions } from '../io/reporter.js';
import { SEARCH_GROUP } from '../options/check.js';
import { FORCE, LANGUAGE, MEMORY, READ_FILE, SEED, THREADS } from '../options/common.js';
import { FAMILY_LIST, FAMILY_SETTINGS, MAX_ARCS } from '../preorder/options.js';
import { CLUSTER_OPTIONS } from '../steps/options.js';
import { CLEANING_LIMITS } from '../text/options.js';
import { TEXT_HANDLING } from '../translate/options.js';
import { RUN_OPTIONS, TUNE_OPTIONS } from '../tune/options.js';
import { LARGE_FOR_RULES, PRESET_NAMES, PRESETS } from './presets.js';

export const TRAINING_FILES = {
  source: { ...READ_FILE, help: 'Source text, one sentence a line' },
  target: { ...READ_FILE, help: 'Its translation, line for line' },
  corpus: { ...READ_FILE, list: 'repeated', help: 'Both sides in one file: TSV, CSV, JSON lines, TMX, XLIFF or PO' },
  devSource: { ...READ_FILE, defaultHelp: 'held out from training', help: 'Source text to tune on' },
  devTarget: { ...READ_FILE, help: 'Its translation' },
  devCorpus: { ...READ_FILE, list: 'repeated', help: 'Both sides to tune on, in a file as for --corpus' },
  monolingual: { ...READ_FILE, list: 'repeated', help: 'More target text for the language model' },
  languageModel: { ...READ_FILE, flag: 'lm', help: 'An ARPA model to use instead of estimating one' },
  links: { ...READ_FILE, help: 'Word links of tokenised text, to use instead of aligning' },
  tags: { ...READ_FILE, help: 'Tags of the source tokens, to use instead of word classes' },
  devTags: { ...READ_FILE, help: 'Tags of the dev source' },
  tagger: { ...READ_FILE, help: 'A tagger for whatever has no tags; it is stored with the system' },
  trees: { ...READ_FILE, help: 'A tree for each source line that is not empty, in CoNLL-U or Penn brackets' },
  devTrees: { ...READ_FILE, help: 'Trees of the dev source' },
  parser: { ...READ_FILE, help: 'A parser for whatever has no trees; it is stored with the system' },
} as const satisfies Declarations;

export const PREORDER_CHOICES = {
  preorder: {
    ...FAMILY_LIST,
    choices: ['none', ...FAMILY_LIST.choices] as readonly string[],
    defaultHelp: 'learned where it pays, in the preset best; else none',
    help: 'The families of rules that reorder the source',
  },
  preorderInput: {
    type: 'choice',
    choices: PREORDER_INPUTS,
    default: 'lattice',
    help: 'Whether to decode the whole lattice, or only its best order',
  },
  maxArcs: MAX_ARCS,
  realign: {
    type: 'integer',
    least: 0,
    most: 100,
    default: 0,
    help: 'Times to learn swap rules, reorder and align again, before the rules are learnt for good',
  },
} as const satisfies Declarations;

/** What kind of system is made of the files. Each is also a key of studies. */
export const SYSTEM_CHOICES = {
  preset: {
    type: 'choice',
    choices: PRESET_NAMES,
    default: 'best',
    help: 'Where the options that are left out come from; plain is the usual baseline of Moses',
  },
  model: {
    type: 'choice',
    choices: ['phrase-based', 'hierarchical'],
    default: 'phrase-based',
    help: 'Translate with phrases, or with rules that have gaps',
  },
  minRuleCount: {
    type: 'integer',
    least: 1,
    most: 1000,
    defaultHelp: `${PRESETS.best.rules.minPlaces}; ${PRESETS.plain.rules.minPlaces} in the preset plain`,
    help: 'Hierarchical systems: keep only the rules with gaps that occur this often',
  },
  pruneLoose: {
    type: 'switch',
    defaultHelp: `from ${PRESETS.best.largeCorpus} sentence pairs on in the preset best; for rules, from ${LARGE_FOR_RULES}`,
    help: 'Make the table smaller by dropping most pairs that have unlinked words at their edges',
  },
  case: {
    type: 'choice',
    choices: CASINGS,
    defaultHelp: 'true with reversible tokens, if the target language has capitals; keep with --tokenized; else lower',
    help: 'Put words in lower case, in their usual case, or leave them',
  },
  splitCompounds: {
    type: 'switch',
    defaultHelp: 'if it has many, in the preset best',
    help: 'Split the compounds of the source',
  },
  rewriteUnknown: {
    type: 'switch',
    defaultHelp: 'on in the preset best',
    help: 'Replace unknown words by other inflections or by their parts',
  },
  ...CLEANING_LIMITS,
  ...FEATURE_OPTIONS,
  ...PREORDER_CHOICES,
  memory: MEMORY,
} as const satisfies Declarations;

/** As for `tuneSystem`. The seed here is for tuning alone, so that several runs can share their models. */
export const TUNING_OPTIONS = {
  optimizer: {
    ...RUN_OPTIONS.optimizer,
    defaultHelp: `${PRESETS.best.optimizer}; ${PRESETS.plain.optimizer} in the preset plain`,
  },
  metric: { ...TUNE_OPTIONS.metric, flag: 'tune-metric', defaultHelp: 'BLEU with some KRS; BLEU in the preset plain' },
  iterations: RUN_OPTIONS.iterations,
  nbest: RUN_OPTIONS.nbest,
  restarts: RUN_OPTIONS.restarts,
  seed: RUN_OPTIONS.seed,
} as const satisfies Declarations;

export const TRAIN_OPTIONS = {
  sourceLanguage: { ...LANGUAGE, required: true, flag: 'source-lang', help: 'Language code, such as de' },
  targetLanguage: { ...LANGUAGE, required: true, flag: 'target-lang', help: 'Language code, such as en' },
  output: { type: 'folder', use: 'write', required: true, aliases: ['o'], help: 'Folder of the system' },
  force: FORCE,
  ...TRAINING_FILES,
  tokenized: { type: 'switch', help: 'All text is tokens already, and the system takes and gives tokens' },
  reversible: {
    type: 'switch',
    defaultHelp: 'on for raw text in the preset best',
    help: "Mark where tokens touch, so that the models learn spacing and typography; else follow Moses's conventions",
  },
  placeholders: { ...TEXT_HANDLING.placeholders, defaultHelp: 'on with reversible tokens' },
  protect: TEXT_HANDLING.protect,
  splitSentences: { ...TEXT_HANDLING.splitSentences, defaultHelp: 'on with reversible tokens' },
  exactMatch: { ...TEXT_HANDLING.exactMatch, defaultHelp: 'on in the preset best' },
  ...SYSTEM_CHOICES,
  preorderSettings: FAMILY_SETTINGS,
  runs: RUN_OPTIONS.runs,
  work: {
    type: 'folder',
    use: 'write',
    defaultHelp: 'work, in the system',
    help: 'Folder of cached steps, which several systems may share',
  },
  seed: SEED,
  threads: {
    ...THREADS,
    defaultHelp: 'all cores; on Slurm, 1',
    help: 'Threads to use; on Slurm, those of each job that can use several',
  },
  ...CLUSTER_OPTIONS,
  ...SEARCH_GROUP,
} as const satisfies Declarations;

export type TrainTuning = Given<typeof TUNING_OPTIONS>;

/** The training text is `source` and `target`, or `corpus`, or both. */
export interface CorpusTrainOptions extends Given<typeof TRAIN_OPTIONS>, IoOptions {
  /** `false` leaves the weights flat. */
  tuning?: TrainTuning | false;
}

export interface TrainOptions extends CorpusTrainOptions {
  source: string;
  target: string;
}
