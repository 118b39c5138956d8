import { wholeNumber } from '../models/checks.js';
import { UsageError } from '../models/errors.js';

export interface WawPruning {
  /** How many of the reachable words, best first, may be jumped to. */
  histogram: number;
  /** Their least probability, as a share of the best one's. */
  threshold: number;
  /** What a distortion limit of this size allows is never pruned. */
  zone: number;
}

export interface SearchSettings {
  algorithm: 'cube' | 'stack';
  /** Hypotheses that cube pruning takes into each stack; 0 for all. */
  popLimit: number;
  /** Hypotheses kept in each stack; 0 for all. */
  stackSize: number;
  /** The least probability kept in a stack, as a share of the best one's; 0 keeps all. */
  beamThreshold: number;
  /** 0 is monotone, -1 unlimited. */
  distortionLimit: number;
  earlyDistortion: boolean;
  /** Whether hypotheses are ranked with the reordering costs that they still have to pay. No score changes. */
  lookahead: boolean;
  /** Translations kept of each source phrase; 0 for all. */
  tableLimit: number;
  /** In source words. */
  maxPhraseLength: number;
  /** Leaves unknown words out instead of copying them, unless they hold a digit. */
  dropUnknown: boolean;
  /** Reorders nothing across punctuation. */
  monotoneAtPunctuation: boolean;
  wawPruning: WawPruning | false;
}

/** Settings that are left out keep those of the system, or their defaults. */
export type SearchOptions = Partial<Omit<SearchSettings, 'wawPruning'>> & {
  wawPruning?: Partial<WawPruning> | boolean;
};

const DEFAULT_POP_LIMIT = 200;
const DEFAULT_STACK_SIZE = 200;
const DEFAULT_WAW_PRUNING: WawPruning = { histogram: 2, threshold: 0.25, zone: 5 };

function given<T extends object>(options: T): T {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as T;
}

/** The later options win. A pop limit, given without an algorithm, asks for cube pruning. */
export function mergeSearchOptions(earlier: SearchOptions, later: SearchOptions): SearchOptions {
  const merged = { ...given(earlier), ...given(later) };
  if (later.algorithm === undefined && later.popLimit !== undefined && earlier.algorithm) merged.algorithm = 'cube';
  if (typeof earlier.wawPruning === 'object' && later.wawPruning) {
    merged.wawPruning = { ...earlier.wawPruning, ...(later.wawPruning === true ? {} : given(later.wawPruning)) };
  }
  return merged;
}

/** Without an algorithm or a pop limit, a stack size or a beam threshold asks for stack search, as it does in Moses. */
export function resolveSettings(options: SearchOptions): SearchSettings {
  const stackImplied = (options.stackSize ?? options.beamThreshold) !== undefined && options.popLimit === undefined;
  const algorithm = options.algorithm ?? (stackImplied ? 'stack' : 'cube');
  const { wawPruning = false, ...rest } = given(options);
  const settings: SearchSettings = {
    algorithm,
    popLimit: DEFAULT_POP_LIMIT,
    stackSize: algorithm === 'stack' ? DEFAULT_STACK_SIZE : 0,
    beamThreshold: 1e-5,
    distortionLimit: -1,
    earlyDistortion: false,
    lookahead: algorithm === 'cube',
    tableLimit: 20,
    maxPhraseLength: 20,
    dropUnknown: false,
    monotoneAtPunctuation: false,
    wawPruning: wawPruning && { ...DEFAULT_WAW_PRUNING, ...(wawPruning === true ? {} : given(wawPruning)) },
  };
  const stranger = Object.keys(rest).find((name) => !Object.hasOwn(settings, name));
  if (stranger) throw new UsageError(`there is no search setting ${stranger}`);
  return checked({ ...settings, ...rest });
}

function checked(settings: SearchSettings): SearchSettings {
  if (settings.algorithm !== 'cube' && settings.algorithm !== 'stack') {
    throw new UsageError(`the search algorithm is cube or stack, not ${settings.algorithm}`);
  }
  for (const name of ['earlyDistortion', 'lookahead', 'dropUnknown', 'monotoneAtPunctuation'] as const) {
    if (typeof settings[name] !== 'boolean') throw new UsageError(`${name} is true or false, not ${settings[name]}`);
  }
  wholeNumber('the pop limit', settings.popLimit, 0);
  wholeNumber('the stack size', settings.stackSize, 0);
  checkShare('the beam threshold', settings.beamThreshold);
  wholeNumber('the distortion limit', settings.distortionLimit, -1);
  wholeNumber('the table limit', settings.tableLimit, 0);
  wholeNumber('the maximum phrase length', settings.maxPhraseLength, 1);
  if (settings.wawPruning) {
    wholeNumber('the WaW histogram', settings.wawPruning.histogram, 0);
    checkShare('the WaW threshold', settings.wawPruning.threshold);
    wholeNumber('the WaW zone', settings.wawPruning.zone, 0);
  }
  return settings;
}

function checkShare(name: string, value: number): void {
  if (!(value >= 0 && value <= 1)) throw new UsageError(`${name} must lie between 0 and 1, not ${value}`);
}
