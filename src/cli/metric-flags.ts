import type { MetricSettings } from '../metrics/metric.js';
import type { BleuTokenizer } from '../metrics/tokenizers.js';
import { numberFlag, repeatedFlag, textFlag, valueFlag } from './flags.js';

export const METRIC_NAMES: string =
  'bleu (default), chrf, chrf++, ter, per, f-measure, meteor (exact and English stem matches only), meteor-exact, ' +
  'krs, krs-v or lrscore';

/** The settings and files of metrics, in every command that scores. */
export const METRIC_FLAGS = {
  tokenize: valueFlag('Metrics on words: none (default), 13a, zh or char', (name) => name as BleuTokenizer),
  lowercase: { type: 'boolean', describe: 'Ignore case (TER does, unless given --no-lowercase)' },
  'run-exponent': numberFlag('run-exponent', 'F-measure: above 1, it rewards runs of words (default: 1)'),
  'reordering-weight': numberFlag('reordering-weight', 'LRscore: the share of KRS (default: 0.5)'),
  'reference-alignment': repeatedFlag('KRS, LRscore: source-reference links, in the order of the references'),
  'source-tags': textFlag('KRS-V: one tag for each source word'),
  'verb-tags': valueFlag('KRS-V: comma list of tags, such as WW*,AUX (default: STTS, Penn and UD verbs)', (list) =>
    list.split(',').map((tag) => tag.trim()),
  ),
} as const;

/** The flags of the commands that score files of translations. */
export const TEST_SET_FLAGS = {
  reference: { ...repeatedFlag('Reference translations; repeat it for several'), demandOption: true },
  metric: repeatedFlag(`${METRIC_NAMES}; repeat it, or give a comma list`),
  source: textFlag('KRS, LRscore: the tokenised source sentences'),
  ...METRIC_FLAGS,
} as const;

type Settings = Omit<MetricSettings, 'name'>;

export function metricSettings({ tokenize, lowercase, verbTags, runExponent, reorderingWeight }: Settings): Settings {
  return { tokenize, lowercase, verbTags, runExponent, reorderingWeight };
}

export function metricNames(given: readonly string[] = ['bleu']): string[] {
  return given.flatMap((names) => names.split(',')).map((name) => name.trim().toLowerCase());
}

/** JSON with a key for each metric. */
export function jsonByMetric(names: readonly string[], reports: readonly object[]): string {
  return JSON.stringify(Object.fromEntries(names.map((name, index) => [name, reports[index]])), null, 2);
}
