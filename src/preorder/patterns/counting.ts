import { withRoom } from '../../../models/arrays.js';
import { TupleInterner } from '../../../models/tuple-interner.js';
import type { Examples } from '../family.js';
import { formatRule, type PatternRule } from './rule.js';
import type { Symbols } from './symbols.js';
import { PatternTrie } from './trie.js';

/** Counts extracted rules. A key is the left context's length, the number of symbols, the symbols, and the order. */
export class RuleCounter {
  private readonly keys: TupleInterner = new TupleInterner();
  private counts: Int32Array = new Int32Array(1024);
  private key: Int32Array = new Int32Array(64);

  /** Gives the rule's id. */
  add(symbols: readonly number[], left: number, order: readonly number[]): number {
    const length = 2 + symbols.length + order.length;
    this.key = withRoom(this.key, length);
    const { key } = this;
    key[0] = left;
    key[1] = symbols.length;
    for (let at = 0; at < symbols.length; at++) key[2 + at] = symbols[at];
    for (let at = 0; at < order.length; at++) key[2 + symbols.length + at] = order[at];
    const id = this.keys.intern(key, length);
    this.counts = withRoom(this.counts, id + 1);
    this.counts[id]++;
    return id;
  }

  /** By id, the rules that were seen often enough. Their totals are still to be counted. */
  frequent(minCount: number): Map<number, PatternRule> {
    const { cells, starts, size } = this.keys;
    const rules = new Map<number, PatternRule>();
    for (let id = 0; id < size; id++) {
      if (this.counts[id] < minCount) continue;
      const [left, length, ...rest] = cells.subarray(starts[id], starts[id + 1]);
      rules.set(id, {
        symbols: rest.slice(0, length),
        left,
        order: rest.slice(length),
        count: this.counts[id],
        total: 0,
      });
    }
    return rules;
  }
}

/** The second pass: counts every match of the rules' patterns, and spells the rules, the most often seen first. */
export async function scoreRules(
  rules: readonly PatternRule[],
  names: Symbols,
  examples: Examples,
  readsWords: boolean,
): Promise<string[]> {
  const trie = new PatternTrie(rules, readsWords);
  for await (const { sentence } of examples()) trie.match(names.rows(sentence, false), (node) => node.matches++);
  for (const node of trie.ends) for (const rule of node.rules ?? []) rule.total = node.matches;
  return rules.toSorted((one, other) => other.count - one.count).map((rule) => formatRule(rule, names));
}
