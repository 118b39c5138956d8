import { describe, expect, it } from 'vitest';
import { Random } from '../../../../models/random.js';
import { Dataset } from '../../../../src/preorder/swap/ripper/dataset.js';
import { growRule, pruneRule, UNCONSTRAINED } from '../../../../src/preorder/swap/ripper/grow.js';
import { induceRules } from '../../../../src/preorder/swap/ripper/ripper.js';
import { range } from '../dependency/trees.js';

/** Feature 10c + v is the value v in column c. */
const CONCEPT = [
  [0, 11],
  [22, 33, 40],
  [1, 52],
];

function dataset(concept, noise, seed) {
  const random = new Random(seed);
  const rows = range(6001).map(() => range(8).map((column) => 10 * column + random.below(4)));
  const labels = Uint8Array.from(rows, (row) => Number(covers(concept, row) !== random.next() < noise));
  return { rows, data: new Dataset(Int32Array.from(rows.flat()), 8, labels, 80) };
}

const covers = (rules, row) => rules.some((rule) => rule.every((feature) => row.includes(feature)));
const errors = (rules, rows) => rows.filter((row) => covers(rules, row) !== covers(CONCEPT, row)).length;
const normal = (rules) => rules.map((rule) => rule.toSorted((one, other) => one - other).join()).sort();
const induce = (data, options = {}) => induceRules(data, { random: new Random(1), ...options });

describe('RIPPER', () => {
  it('covers the rows that a scan finds', () => {
    const { rows, data } = dataset(CONCEPT, 0.1, 1);
    const scanned = range(rows.length).filter((row) => rows[row].includes(0) && rows[row].includes(11));
    const positives = scanned.filter((row) => data.labels[row]).length;
    expect([...data.list(data.covered([0, 11]))]).toEqual(scanned);
    expect(data.count(data.covered([0, 11]))).toEqual({ positives, negatives: scanned.length - positives });
  });

  it.each([0, 0.05, 0.1])('recovers known rules under label noise of %d', (noise) => {
    for (const seed of [1, 2, 3]) {
      const { rows, data } = dataset(CONCEPT, noise, seed);
      const rules = induce(data);
      expect(normal(rules)).toEqual(noise === 0 ? normal(CONCEPT) : expect.arrayContaining(normal(CONCEPT)));
      expect(errors(rules, rows)).toBeLessThan(rows.length / 200);
    }
  });

  it('finds no rule in noise, or without positives', () => {
    expect(induce(dataset([], 0.3, 1).data)).toEqual([]);
    expect(induce(dataset([], 0, 1).data)).toEqual([]);
  });

  it('grows into the noise, and prunes back on other rows', () => {
    const [growing, pruning] = [1, 2].map((seed) => dataset([[0, 11]], 0.1, seed).data);
    const grown = growRule(growing, [], growing.all, UNCONSTRAINED);
    const saved = ({ positives, negatives }) => positives - negatives;
    expect(grown.length).toBeGreaterThan(2);
    expect(normal([pruneRule(pruning, grown, pruning.all, saved, UNCONSTRAINED)])).toEqual(['0,11']);
  });

  it('extends rules until they are usable', () => {
    const helps = (_, feature) => feature >= 70;
    const constraint = { helps, isUsable: (rule) => rule.some((feature) => helps(rule, feature)) };
    const rules = induce(dataset([[0]], 0, 1).data, { constraint });
    expect(normal(rules)).toEqual(['0,70', '0,71', '0,72', '0,73']);
  });

  it('comes nearer to the known rules by optimising, under heavy noise', () => {
    const sets = range(6).map((seed) => dataset(CONCEPT, 0.3, seed));
    const wrong = (passes) => sets.reduce((sum, { rows, data }) => sum + errors(induce(data, { passes }), rows), 0);
    expect(wrong(2)).toBeLessThan(wrong(0));
  });
});
