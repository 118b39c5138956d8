import { declaredIn, defaultsOf } from '../../decoder/declaration.js';
import { mergeSearchOptions, resolveSettings, type SearchOptions } from '../../decoder/settings.js';
import { UsageError } from '../../models/errors.js';
import { FEATURE_OPTIONS, type FeatureChoices } from '../features/options.js';
import { type TextSettings, usualTokenizer } from '../input/preprocessing.js';
import { createMetric } from '../metrics/create.js';
import { checkOptions } from '../options/check.js';
import { hasCapitals, languageCode } from '../text/languages.js';
import type { CleaningLimits } from '../text/options.js';
import { CLEANING_LIMITS } from '../text/options.js';
import { compilePattern } from '../text/protection/spans.js';
import { patternsToProtect } from '../translate/text-job.js';
import { hierarchicalDefaults, refusePhraseBased } from './hierarchical.js';
import { type CorpusTrainOptions, TRAIN_OPTIONS, type TrainTuning, TUNING_OPTIONS } from './options.js';
import { type Preordering, preorderingOf } from './preordering.js';
import { PRESETS, type TrainingDefaults } from './presets.js';

/** The options that decide what system is made, with their defaults filled in. */
export interface TrainSettings {
  /** The letters of reversible tokens are still to be learnt. */
  text: TextSettings;
  /** As the user wrote them, since a corpus file may hold both `pt_BR` and `pt_PT`. */
  languageTags: { sourceLanguage: string; targetLanguage: string };
  exactMatch: boolean;
  keepsAllPairs: boolean;
  splitCompounds: TrainingDefaults['splitCompounds'];
  limits: CleaningLimits;
  features: FeatureChoices;
  rewriteUnknown: boolean;
  /** What is left to choose from the data. An open preordering is planned here, and may be dropped. */
  open: { preorder: boolean; distortionLimit: boolean; contextPruning: boolean; width: boolean };
  preordering: Preordering | undefined;
  search: SearchOptions;
  phrases: TrainingDefaults['phrases'];
  /** The number of training pairs from which loose phrase pairs are pruned; nothing for never. */
  prunesFrom?: number;
  /** Likewise, that from which WaW and the first steps of tuning learn from samples. */
  samplesFrom?: number;
  startsWell?: true;
  /** Only for a hierarchical system. */
  rules?: TrainingDefaults['rules'];
  tuning: (TrainTuning & { runs: number }) | false;
  seed: number;
}

/** Whether files are given that belong to the tokens as they stand. */
function isAnnotated({ links, tags, devTags, trees, devTrees }: CorpusTrainOptions): boolean {
  return (links ?? tags ?? devTags ?? trees ?? devTrees) !== undefined;
}

/** A preset's pop limit must not stand in the way of stack search. */
function searchOf({ search: usual }: TrainingDefaults, given: SearchOptions = {}): SearchOptions {
  const { popLimit: _popLimit, ...withoutPopLimit } = usual;
  return mergeSearchOptions(resolveSettings(given).algorithm === 'stack' ? withoutPopLimit : usual, given);
}

function textSettings(options: CorpusTrainOptions, defaults: TrainingDefaults): TextSettings {
  const { tokenized, reversible = defaults.reversible && !tokenized } = options;
  const sourceLanguage = languageCode(options.sourceLanguage);
  const targetLanguage = languageCode(options.targetLanguage);
  const protect = patternsToProtect(options, reversible ? [] : undefined);
  protect?.forEach(compilePattern);
  const lowersPlainTokens = (options.case ?? 'lower') === 'lower';
  return {
    sourceLanguage,
    targetLanguage,
    tokenizer: tokenized ? undefined : reversible ? { normalize: false } : usualTokenizer(sourceLanguage),
    reversible: reversible ? { sourceLetters: '', targetLetters: '', lowersPlainTokens } : undefined,
    protect,
    splitsSentences: (options.splitSentences ?? reversible) || undefined,
    case: options.case ?? (tokenized ? 'keep' : reversible && hasCapitals(targetLanguage) ? 'true' : 'lower'),
  };
}

function refuseClashes(
  options: CorpusTrainOptions,
  { text, features: { waw, context }, rules, splitCompounds, search, preordering, tuning }: TrainSettings,
): void {
  const { source, target, corpus = [], devCorpus = [] } = options;
  const { devSource, devTarget, tags, devTags, tagger, languageModel, monolingual = [] } = options;
  const positional = isAnnotated(options);
  const clashes: [unknown, string][] = [
    [
      (source === undefined) !== (target === undefined) || (source === undefined && corpus.length === 0),
      'give the training text: --source and --target, or --corpus',
    ],
    [
      positional && corpus.length + devCorpus.length > 0,
      'links, tags and trees go line for line with --source and --dev-source; give those, and no corpus file',
    ],
    [options.tokenized && text.reversible, '--reversible is a way to tokenise; leave it out, or --tokenized'],
    [
      positional && options.tokenized && text.protect,
      'a placeholder would move the words that links, tags and trees belong to; leave one out',
    ],
    [
      tuning && createMetric(tuning.metric).needsTags,
      'train cannot tune on a metric that needs tags; use reweave tune with --source-tags',
    ],
    [(devSource === undefined) !== (devTarget === undefined), 'give both --dev-source and --dev-target, or neither'],
    [
      positional && !options.tokenized,
      'links, tags and trees belong to given tokens; give those tokens, with --tokenized',
    ],
    [
      positional && splitCompounds,
      'splitting compounds would move the words that links, tags and trees belong to; split first',
    ],
    [devTags && !devSource, '--dev-tags needs --dev-source'],
    [devTags && !tags && !tagger, '--dev-tags needs the same tags in training; give --tags or --tagger'],
    [
      !waw && !preordering?.readsTags && (tags ?? tagger),
      'only the WaW model reads tags here; leave out --no-waw, or the tags and the tagger',
    ],
    [!waw && search.wawPruning, 'WaW pruning needs the WaW model; leave out --no-waw, or the pruning'],
    [
      !context && search.contextPruning,
      'context pruning needs the context model; leave out --no-context, or the pruning',
    ],
    [
      languageModel && (options.order !== undefined || monolingual.length > 0),
      '--lm is used as it is; leave out --order and --monolingual',
    ],
    [
      !rules && (options.minRuleCount ?? search.maxChartSpan),
      '--min-rule-count and --max-chart-span are for hierarchical systems; give --model hierarchical',
    ],
    [options.tuning === false && options.runs !== undefined, '--runs counts tuning runs; leave it out, or --no-tune'],
    [options.output === '-' || options.work === '-', 'a system and its work are folders; give a name other than -'],
  ];
  for (const [holds, problem] of clashes) if (holds) throw new UsageError(problem);
}

export function trainSettings(options: CorpusTrainOptions): TrainSettings {
  const { preset, seed, runs, tuning = {} } = checkOptions(TRAIN_OPTIONS, options);
  if (tuning) checkOptions(TUNING_OPTIONS, tuning);
  const hierarchical = options.model === 'hierarchical';
  const defaults = hierarchical ? hierarchicalDefaults(PRESETS[preset]) : PRESETS[preset];
  const features = { ...defaultsOf(FEATURE_OPTIONS), ...defaults.features, ...declaredIn(FEATURE_OPTIONS, options) };
  const given = preorderingOf(options, seed, defaults);
  const search = options.search ?? {};
  const open = {
    preorder: defaults.choosesOrder && features.context && options.preorder === undefined,
    distortionLimit: defaults.choosesOrder && search.distortionLimit === undefined,
    contextPruning: features.context && (search.contextPruning ?? search.wawPruning) === undefined,
    width:
      (search.popLimit ?? search.margin ?? search.algorithm ?? search.stackSize ?? search.beamThreshold) === undefined,
  };
  const settings: TrainSettings = {
    text: textSettings(options, defaults),
    languageTags: { sourceLanguage: options.sourceLanguage, targetLanguage: options.targetLanguage },
    exactMatch: options.exactMatch ?? defaults.exactMatch,
    keepsAllPairs: defaults.keepsAllPairs,
    splitCompounds: options.splitCompounds ?? (!isAnnotated(options) && defaults.splitCompounds),
    limits: declaredIn(CLEANING_LIMITS, options),
    features,
    search: hierarchical ? mergeSearchOptions(defaults.search, search) : searchOf(defaults, search),
    rewriteUnknown: options.rewriteUnknown ?? defaults.rewriteUnknown,
    phrases: { ...defaults.phrases, countScore: features.countFeatures || undefined },
    prunesFrom: options.pruneLoose === undefined ? defaults.largeCorpus : options.pruneLoose ? 0 : undefined,
    samplesFrom: hierarchical ? undefined : defaults.largeCorpus,
    startsWell: (tuning && defaults.startsWell) || undefined,
    tuning: tuning && {
      ...tuning,
      seed: tuning.seed ?? seed,
      metric: tuning.metric ?? defaults.metric,
      runs,
      optimizer: tuning.optimizer ?? (tuning.restarts === undefined ? defaults.optimizer : 'mert'),
    },
    seed,
    open,
    preordering: open.preorder ? preorderingOf({ ...options, preorder: ['learned'] }, seed, defaults) : given,
  };
  if (hierarchical) {
    const { minRuleCount: minPlaces = defaults.rules.minPlaces } = options;
    settings.rules = { ...defaults.rules, minPlaces, countScore: settings.phrases.countScore };
    refusePhraseBased(settings);
  }
  refuseClashes(options, settings);
  return settings;
}
