import type { Random } from '../../../../models/random.js';
import type { Conjunction, Coverage, Dataset, RowSet } from './dataset.js';
import { exceptionBits, ruleBits } from './description-length.js';
import { type Constraint, growRule, pruneRule, UNCONSTRAINED } from './grow.js';

/** Adding stops when the description is this much longer than the shortest so far. */
const SURPLUS_BITS = 64;
/** Or when this many splits in a row give a rule that is wrong on half of its pruning rows. */
const MAX_FAILURES = 8;
const MAX_RULES = 300;
/** Random words are dear, so splits take theirs from a pool, starting at a random place. */
const SPLIT_POOL = 1 << 14;

export interface RipperOptions {
  random: Random;
  /** Optimisation passes. Default: 2. */
  passes?: number;
  constraint?: Constraint;
}

interface Rule {
  features: Conjunction;
  rows: RowSet;
}

/** Cohen's (p - n) / (p + n), smoothed so that it is defined without coverage and wary of very little. */
const purity = ({ positives, negatives }: Coverage): number => (positives - negatives) / (positives + negatives + 2);

/** On rows that no other rule covers, this ranks rules by the error of the whole set. */
const errorsSaved = ({ positives, negatives }: Coverage): number => positives - negatives;

class Ripper {
  rules: Rule[] = [];
  private readonly thirds: Int32Array = new Int32Array(SPLIT_POOL);

  constructor(
    private readonly data: Dataset,
    private readonly random: Random,
    private readonly constraint: Constraint,
  ) {
    for (let bit = 0; bit < 32 * SPLIT_POOL; bit++)
      if (random.below(3) === 0) this.thirds[bit >>> 5] |= 1 << (bit & 31);
  }

  /** IREP*: adds rules for the positives that are still uncovered, then drops those that do not pay. */
  cover(): void {
    const { data, rules } = this;
    let open = this.uncovered();
    let theory = 0;
    let shortest = exceptionBits(data, data.count(open));
    for (let failures = 0; failures < MAX_FAILURES && rules.length < MAX_RULES && data.count(open).positives > 0; ) {
      const [growing, pruning] = this.split(open);
      const rule = this.induce([], [growing, pruning], purity);
      if (!this.accepts(rule) || errorsSaved(data.count(data.covered(rule.features, pruning))) <= 0) {
        failures++;
        continue;
      }
      failures = 0;
      rules.push(rule);
      open = data.without(open, [rule.rows]);
      theory += ruleBits(data, rule.features);
      const bits = theory + exceptionBits(data, data.count(open));
      if (bits > shortest + SURPLUS_BITS) break;
      shortest = Math.min(shortest, bits);
    }
    for (const rule of [...rules].reverse()) {
      const others = this.uncovered(rule);
      if (this.bitsWith(rule, others) > exceptionBits(data, data.count(others))) rules.splice(rules.indexOf(rule), 1);
    }
  }

  /** Each rule competes with a replacement grown from nothing and a revision grown from itself. */
  optimise(): void {
    for (const [index, rule] of this.rules.entries()) {
      const open = this.uncovered(rule);
      const split = this.split(open);
      for (const start of [[], rule.features]) {
        const rival = this.induce(start, split, errorsSaved);
        if (!this.accepts(rival)) continue;
        if (this.bitsWith(rival, open) < this.bitsWith(this.rules[index], open)) this.rules[index] = rival;
      }
    }
  }

  private accepts({ features }: Rule): boolean {
    return features.length > 0 && this.constraint.isUsable(features);
  }

  private uncovered(ignored?: Rule): RowSet {
    const sets = this.rules.filter((rule) => rule !== ignored).map((rule) => rule.rows);
    return this.data.without(this.data.all, sets);
  }

  /** The description length, less that of the other rules, which leave `open` uncovered. */
  private bitsWith({ features, rows }: Rule, open: RowSet): number {
    const { data } = this;
    return ruleBits(data, features) + exceptionBits(data, data.count(data.without(open, [rows])));
  }

  /** Two thirds of the rows to grow on, and one to prune on. */
  private split(rows: RowSet): [growing: RowSet, pruning: RowSet] {
    const offset = this.random.below(SPLIT_POOL);
    const pruning = rows.map((word, at) => word & this.thirds[(offset + at) % SPLIT_POOL]);
    return [this.data.without(rows, [pruning]), pruning];
  }

  private induce(start: Conjunction, [growing, pruning]: [RowSet, RowSet], worth: typeof purity): Rule {
    const { data, constraint } = this;
    const features = pruneRule(data, growRule(data, start, growing, constraint), pruning, worth, constraint);
    return { features, rows: data.covered(features) };
  }
}

/** Rules for the positive class, by RIPPER (Cohen 1995). A row that any of them covers is taken as positive. */
export function induceRules(data: Dataset, options: RipperOptions): Conjunction[] {
  const ripper = new Ripper(data, options.random, options.constraint ?? UNCONSTRAINED);
  ripper.cover();
  for (let pass = 0; pass < (options.passes ?? 2); pass++) {
    ripper.optimise();
    ripper.cover();
  }
  return ripper.rules.map((rule) => rule.features);
}
