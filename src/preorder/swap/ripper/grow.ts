import { type Conjunction, type Coverage, type Dataset, NO_FEATURE, type RowSet } from './dataset.js';

/** What makes a rule fit for its use, beyond its accuracy. */
export interface Constraint {
  isUsable(rule: Conjunction): boolean;
  /** Whether a feature brings a rule nearer to being usable. */
  helps(rule: Conjunction, feature: number): boolean;
}

export const UNCONSTRAINED: Constraint = { isUsable: (): boolean => true, helps: (): boolean => false };

/** The feature whose coverage of the rows has the highest score, if any is above 0. */
function bestFeature(
  data: Dataset,
  rows: RowSet,
  score: (positives: number, negatives: number, feature: number) => number,
): number {
  const { cells, width, labels, featureCount } = data;
  // Negatives, then positives, of each feature. The first pair takes NO_FEATURE, which saves a branch.
  const counts = new Int32Array(2 * featureCount + 2);
  const list = data.list(rows);
  for (let index = 0; index < list.length; index++) {
    const row = list[index];
    const offset = 2 + labels[row];
    for (let at = row * width, end = at + width; at < end; at++) counts[2 * cells[at] + offset]++;
  }
  let best = NO_FEATURE;
  let bestScore = 1e-9;
  for (let feature = 0; feature < featureCount; feature++) {
    const positives = counts[2 * feature + 3];
    const value = positives === 0 ? 0 : score(positives, counts[2 * feature + 2], feature);
    if (value > bestScore) [best, bestScore] = [feature, value];
  }
  return best;
}

/**
 * Adds the features with the highest FOIL information gain until the rule covers no negative row, or none gains. A
 * rule that is not yet usable then takes the helpful features that keep the most positives.
 */
export function growRule(data: Dataset, start: Conjunction, rows: RowSet, constraint: Constraint): Conjunction {
  const rule = [...start];
  let covered = data.covered(rule, rows);
  for (;;) {
    const before = data.count(covered);
    const precision = before.positives / (before.positives + before.negatives);
    let feature = bestFeature(data, covered, (kept, wrong) => kept * Math.log2(kept / (kept + wrong) / precision));
    if (feature === NO_FEATURE && !constraint.isUsable(rule)) {
      feature = bestFeature(data, covered, (kept, _, candidate) => (constraint.helps(rule, candidate) ? kept : 0));
    }
    if (feature === NO_FEATURE) return rule;
    rule.push(feature);
    covered = data.covered([feature], covered);
  }
}

/** Keeps the usable prefix of a rule that is worth most on held-out rows; of equals, the shortest. */
export function pruneRule(
  data: Dataset,
  rule: Conjunction,
  rows: RowSet,
  worth: (coverage: Coverage) => number,
  constraint: Constraint,
): Conjunction {
  let best = rule;
  let bestWorth = -Infinity;
  let covered = rows;
  for (let length = 1; length <= rule.length; length++) {
    covered = data.covered([rule[length - 1]], covered);
    const prefix = rule.slice(0, length);
    const value = worth(data.count(covered));
    if (value > bestWorth && constraint.isUsable(prefix)) [best, bestWorth] = [prefix, value];
  }
  return best;
}
