import { quote, UsageError } from '../../models/errors.js';

export function checkOptimizer(optimizer: string): 'mert' | 'mira' {
  if (optimizer === 'mert' || optimizer === 'mira') return optimizer;
  throw new UsageError(`--optimizer takes mert or mira, not ${quote(String(optimizer))}`);
}
