import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatPlf, parsePlf } from '../../../src/index.js';
import { parseOrders } from '../../../src/preorder/lattice/from-orders.js';
import {
  bestPath,
  buildLattice,
  latticeFromOrders,
  latticeToDot,
  latticeToSvg,
  oraclePath,
  reorderLinks,
} from '../../../src/stages.js';
import { allPaths } from './paths.js';

const range = (length, start = 0) => Array.from({ length }, (_, at) => start + at);
const permutation = (length, start = 0) => fc.shuffledSubarray(range(length, start), { minLength: length });
const probability = fc.integer({ min: 1, max: 100 }).map((percent) => percent / 100);
const cases = fc.integer({ min: 2, max: 8 }).chain((length) => {
  const reordering = fc
    .integer({ min: 0, max: length - 2 })
    .chain((start) =>
      fc
        .integer({ min: 2, max: length - start })
        .chain((size) => fc.record({ start: fc.constant(start), order: permutation(size, start), probability })),
    );
  return fc.record({
    words: fc.constant(range(length).map((at) => `w${at % 3}`)),
    reorderings: fc.array(reordering, { maxLength: 10 }),
    reference: permutation(length),
  });
});
const check = (arbitrary, holds) => fc.assert(fc.property(arbitrary, holds), { seed: 5, numRuns: 200 });
const orderOf = (path) => path.map(({ position }) => position);
const chanceOf = (path) => Math.exp(path.reduce((sum, { scores }) => sum + scores[0], 0));
const chances = (lattice) =>
  Object.fromEntries(allPaths(lattice).map((path) => [orderOf(path).join(''), Number(chanceOf(path).toFixed(6))]));

test('every path is a permutation, the probabilities sum to 1, and nodes are numbered by depth', () => {
  check(cases, ({ words, reorderings }) => {
    const lattice = parsePlf(formatPlf(buildLattice(words, reorderings, 100), ['word', 'position']), [
      'word',
      'position',
    ]);
    const paths = allPaths(lattice);
    const depths = [0];
    for (const path of paths) {
      expect(orderOf(path).toSorted()).toEqual(range(words.length));
      for (const [at, { word, position, to }] of path.entries()) {
        if (word !== words[position]) throw new Error('an arc has the wrong word');
        depths[to] = at + 1;
      }
    }
    expect(depths).toEqual(depths.toSorted());
    expect(paths.reduce((sum, path) => sum + chanceOf(path), 0)).toBeCloseTo(1, 4);
    const orders = paths.map((path) => orderOf(path).join());
    for (const { start, order } of reorderings)
      expect(orders).toContain(
        range(words.length)
          .toSpliced(start, order.length, ...order)
          .join(),
      );
  });
});

test('the best and the oracle path are those of an exhaustive search', () => {
  check(cases, ({ words, reorderings, reference }) => {
    const lattice = buildLattice(words, reorderings);
    const distance = (path) => {
      const ranks = orderOf(path).map((position) => reference.indexOf(position));
      return ranks.flatMap((rank, at) => ranks.slice(at).filter((later) => later < rank)).length;
    };
    expect(chanceOf(bestPath(lattice))).toBeCloseTo(Math.max(...allPaths(lattice).map(chanceOf)), 9);
    expect(distance(oraclePath(lattice, reference))).toBe(Math.min(...allPaths(lattice).map(distance)));
  });
});

test('a reordering takes its probability from the original order, and equal ones keep the highest', () => {
  const equal = [
    { start: 1, order: [2, 1], probability: 0.2 },
    { start: 0, order: [0, 2, 1], probability: 0.3 },
  ];
  expect(formatPlf(buildLattice(['a', 'b', 'c'], equal))).toBe(
    "((('a',1,1),),(('b',0.7,1),('c',0.3,2),),(('c',1,2),),(('b',1,1),),)",
  );
});

test('rules that sum past 1 are scaled, and the cap drops the least likely', () => {
  const rivals = [
    { start: 0, order: [2, 1, 0], probability: 0.6 },
    { start: 0, order: [1, 0], probability: 0.9 },
  ];
  expect(chances(buildLattice(['a', 'b', 'c'], rivals))).toEqual({ '012': 0.05, 102: 0.57, 210: 0.38 });
  expect(chances(buildLattice(['a', 'b', 'c'], rivals, 2))).toEqual({ '012': 0.1, 102: 0.9 });
  expect(() => buildLattice(['a', 'b'], [{ start: 0, order: [1, 1], probability: 1 }])).toThrow('permute');
});

test('a list of orders becomes exactly those paths', () => {
  check(
    fc.array(fc.record({ order: permutation(5), weight: probability }), { minLength: 1, maxLength: 8 }),
    (orders) => {
      const total = orders.reduce((sum, { weight }) => sum + weight, 0);
      const expected = {};
      for (const { order, weight } of orders)
        expected[order.join('')] = (expected[order.join('')] ?? 0) + weight / total;
      const found = chances(latticeFromOrders([...'abcde'], orders));
      expect(Object.keys(found).sort()).toEqual(Object.keys(expected).sort());
      for (const key of Object.keys(found)) expect(found[key]).toBeCloseTo(expected[key], 5);
    },
  );
  expect(latticeFromOrders([...'abcd'], parseOrders('3: 1 0 2 3 ||| 0 1 2 3')).arcs).toHaveLength(6);
  expect(() => latticeFromOrders([...'ab'], parseOrders('0 2'))).toThrow('is no order of 2 words');
});

test('the oracle refuses a lattice that is no preordering', () => {
  expect(() => oraclePath(parsePlf("((('a',1,1),),)"), [0])).toThrow('no positions');
  expect(() =>
    oraclePath(parsePlf("((('a|0',1,1),('b|1',1,1),),(('b|1',1,1),),)", ['word', 'position']), [0, 1]),
  ).toThrow('each position');
});

test('links follow their words', () => {
  expect(
    reorderLinks(
      [
        [0, 1],
        [1, 2],
        [2, 0],
      ],
      [2, 0, 1],
    ),
  ).toEqual([
    [0, 0],
    [1, 1],
    [2, 2],
  ]);
});

test('words stay text in pictures', async () => {
  const lattice = buildLattice(['<b>', '&amp;', '\\N', '"];'], []);
  expect(latticeToDot(lattice)).toContain('label="\\"];"');
  const texts = [...(await latticeToSvg(lattice)).matchAll(/>([^<]*)<\/text>/g)].map((match) => match[1]);
  expect(texts.filter((text) => !/^\d$/.test(text))).toEqual(['&lt;b&gt;', '&amp;amp;', '\\N', '&quot;];']);
});
