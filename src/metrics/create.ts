import { quote, UsageError } from '../../models/errors.js';
import { Bleu } from './bleu.js';
import { KendallReordering } from './krs.js';
import type { Metric, MetricSettings } from './metric.js';

const METRICS: ReadonlyMap<string, new (settings: MetricSettings) => Metric> = new Map(
  Object.entries({ bleu: Bleu, krs: KendallReordering, 'krs-v': KendallReordering }),
);

/** A built-in metric. It takes from the settings those that concern it. */
export function createMetric(settings: MetricSettings = { name: 'bleu' }): Metric {
  const name = settings.name.toLowerCase();
  const type = METRICS.get(name);
  if (!type) throw new UsageError(`--metric takes ${[...METRICS.keys()].join(', ')}, not ${quote(settings.name)}`);
  return new type({ ...settings, name });
}
