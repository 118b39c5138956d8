import { type Declarations, defaultsOf, type Given, stated } from './declaration.js';

const STACK_SEARCH_SIZE = 200;
export const USUAL_CHART_SPAN = 20;

const WAW_PRUNING_OPTIONS = {
  histogram: {
    type: 'integer',
    least: 0,
    served: { most: 100 },
    default: 2,
    flag: 'waw-histogram',
    help: 'WaW pruning: how many of the likeliest next words may be jumped to',
  },
  threshold: {
    type: 'number',
    least: 0,
    most: 1,
    default: 0.25,
    flag: 'waw-threshold',
    help: "WaW pruning: their least probability, as a share of the best word's",
  },
  zone: {
    type: 'integer',
    least: 0,
    served: { most: 100 },
    default: 5,
    flag: 'waw-zone',
    help: 'WaW pruning: what a distortion limit of this size allows is never pruned',
  },
} as const satisfies Declarations;

const CONTEXT_PRUNING_OPTIONS = {
  histogram: {
    ...WAW_PRUNING_OPTIONS.histogram,
    default: 4,
    flag: 'context-histogram',
    help: 'Context pruning: how many of the likeliest next words may be jumped to',
  },
  threshold: {
    ...WAW_PRUNING_OPTIONS.threshold,
    default: 0.02,
    flag: 'context-threshold',
    help: "Context pruning: their least probability, as a share of the best word's",
  },
  zone: {
    ...WAW_PRUNING_OPTIONS.zone,
    flag: 'context-zone',
    help: 'Context pruning: what a distortion limit of this size allows is never pruned',
  },
} as const satisfies Declarations;

export const SEARCH_OPTIONS = {
  algorithm: {
    type: 'choice',
    choices: ['cube', 'stack'],
    spellings: { 0: 'stack', 1: 'cube' },
    defaultHelp: 'cube; stack if only --stack or --beam-threshold is given',
    flag: 'search-algorithm',
    help: "Cube pruning (Moses's 1), or stack search (0), which scores every extension",
  },
  popLimit: {
    type: 'integer',
    least: 0,
    served: { least: 1, most: 5000 },
    default: 200,
    aliases: ['cube-pruning-pop-limit', 'cbp'],
    help: 'Hypotheses that cube pruning takes into each stack; 0 for all',
  },
  margin: {
    type: 'number',
    least: 0,
    served: { most: 15 },
    defaultHelp: 'none',
    help: "In place of a pop limit: keep what is this near to a stack's best, in the language model's log probability",
  },
  stackSize: {
    type: 'integer',
    least: 0,
    served: { most: 5000 },
    defaultHelp: `${STACK_SEARCH_SIZE} in stack search, else 0`,
    flag: 'stack',
    aliases: ['s'],
    help: 'Hypotheses kept in each stack; 0 for all',
  },
  beamThreshold: {
    type: 'number',
    least: 0,
    most: 1,
    default: 1e-5,
    aliases: ['b'],
    help: "Least probability kept in a stack, as a share of the best one's; 0 keeps all",
  },
  distortionLimit: {
    type: 'integer',
    least: -1,
    served: { most: 100 },
    default: -1,
    aliases: ['dl'],
    help: 'Longest jump in words; 0 is monotone, -1 unlimited',
  },
  earlyDistortion: {
    type: 'switch',
    default: false,
    flag: 'early-distortion-cost',
    aliases: ['edc'],
    help: 'Charge a jump as soon as it is unavoidable',
  },
  lookahead: {
    type: 'switch',
    defaultHelp: 'on with cube pruning',
    help: 'Rank hypotheses with the reordering costs still to come; no score changes',
  },
  tableLimit: {
    type: 'integer',
    least: 0,
    served: { least: 1, most: 200 },
    default: 20,
    aliases: ['ttable-limit', 'ttl'],
    help: 'Translations kept of each source phrase; 0 for all',
  },
  maxPhraseLength: {
    type: 'integer',
    least: 1,
    served: { most: 50 },
    default: 20,
    help: 'Longest source phrase in words',
  },
  maxChartSpan: {
    type: 'integer',
    least: 1,
    served: { most: 50 },
    defaultHelp: `${USUAL_CHART_SPAN}`,
    help: 'Hierarchical systems: most source words that a rule covers, with its gaps',
  },
  dropUnknown: {
    type: 'switch',
    default: false,
    aliases: ['du'],
    help: 'Drop unknown words instead of copying them, unless they hold a digit',
  },
  monotoneAtPunctuation: {
    type: 'switch',
    default: false,
    aliases: ['mp'],
    help: 'Reorder nothing across punctuation',
  },
  wawPruning: {
    type: 'group',
    switchable: true,
    options: WAW_PRUNING_OPTIONS,
    default: false,
    help: 'Try only the long jumps that the WaW model favours',
  },
  contextPruning: {
    type: 'group',
    switchable: true,
    options: CONTEXT_PRUNING_OPTIONS,
    default: false,
    help: 'Try only the long jumps that the context model favours',
  },
} as const satisfies Declarations;

const PRUNINGS = ['wawPruning', 'contextPruning'] as const;
type Pruning = (typeof PRUNINGS)[number];

/** The settings of either kind of pruning. */
export type WawPruning = Required<Given<typeof WAW_PRUNING_OPTIONS>>;

/** Settings that are left out keep those of the system, or their defaults. */
export type SearchOptions = Given<typeof SEARCH_OPTIONS>;

export type SearchSettings = Required<Omit<SearchOptions, Pruning | 'maxChartSpan' | 'margin'>> &
  Pick<SearchOptions, 'maxChartSpan' | 'margin'> &
  Record<Pruning, WawPruning | false>;

/** The later options win. A pop limit or a margin takes the other's place and, without an algorithm, asks for cube pruning. */
export function mergeSearchOptions(earlier: SearchOptions, later: SearchOptions): SearchOptions {
  const { popLimit: _popLimit, margin: _margin, ...anyWidth } = earlier;
  const givesWidth = (later.popLimit ?? later.margin) !== undefined;
  const merged: SearchOptions = { ...stated(givesWidth ? anyWidth : earlier), ...stated(later) };
  if (later.algorithm === undefined && givesWidth && earlier.algorithm) merged.algorithm = 'cube';
  for (const pruning of PRUNINGS) {
    const before = earlier[pruning];
    if (typeof before === 'object' && later[pruning]) merged[pruning] = pruningOver(before, later[pruning]);
  }
  return merged;
}

function pruningOver<Base extends Partial<WawPruning>>(base: Base, given: SearchOptions[Pruning]): Base | false {
  return given ? { ...base, ...(given === true ? {} : stated(given)) } : false;
}

/**
 * Fills in the defaults of options that were checked. Without an algorithm, a pop limit or a margin, a stack size or a beam
 * threshold asks for stack search, as it does in Moses.
 */
export function resolveSettings(options: SearchOptions): SearchSettings {
  const stackImplied =
    (options.stackSize ?? options.beamThreshold) !== undefined && (options.popLimit ?? options.margin) === undefined;
  const { algorithm = stackImplied ? 'stack' : 'cube' } = options;
  return {
    algorithm,
    stackSize: algorithm === 'stack' ? STACK_SEARCH_SIZE : 0,
    lookahead: algorithm === 'cube',
    ...defaultsOf(SEARCH_OPTIONS),
    ...stated(options),
    wawPruning: pruningOver(defaultsOf(WAW_PRUNING_OPTIONS), options.wawPruning),
    contextPruning: pruningOver(defaultsOf(CONTEXT_PRUNING_OPTIONS), options.contextPruning),
  };
}
