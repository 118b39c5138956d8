import { describe, expect, it } from 'vitest';
import { Random } from '../../../../models/random.js';
import { measureDistances } from '../../../../src/preorder/dependency/distances.js';
import { dependencyFamily } from '../../../../src/preorder/dependency/family.js';
import { minimalOrder, squaredDistances } from '../../../../src/preorder/dependency/minimise.js';
import { describeShared, scratchFolder, sharedPath } from '../../../support/files.js';
import { orderOf, randomSentence, range, reorder, sentenceOf } from './trees.js';

const scratch = scratchFolder();
const proposer = (model, threshold = 0.9) =>
  dependencyFamily.proposer([], { settings: { model, threshold, probability: 1 }, seed: 1 });

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

/** Lays out the words, and measures. */
function rank({ sizes, head }, order) {
  const words = order.flatMap((member) => new Array(sizes[member]).fill(member));
  const at = words.indexOf(head);
  const nearest = (child) => Math.min(Math.abs(words.indexOf(child) - at), Math.abs(words.lastIndexOf(child) - at));
  const cost = order.reduce((sum, child) => sum + nearest(child) ** 2, 0);
  const breaks = [...order, order.length].filter((member, index) => member !== (order[index - 1] ?? -1) + 1).length;
  const inversions = order.flatMap((member, index) => order.slice(index).filter((later) => later < member)).length;
  return cost * 10_000 + breaks * 100 + inversions;
}

describe.each(['full', 'limited'])('the %s model', (model) => {
  const limited = model === 'limited';

  it("reorders the paper's two Dutch examples", () => {
    const first = sentenceOf('wij/5 moeten/5 dit/4 probleem/5 aanpakken/0');
    const second = sentenceOf('het/2 parlement/3 neemt/0 de/5 resolutie/3 aan/3');
    expect(reorder(proposer(model), first)).toBe('wij moeten aanpakken dit probleem');
    expect(reorder(proposer(model), second)).toBe('het parlement neemt aan de resolutie');
  });

  it('leaves punctuation at the edges', () => {
    const sentence = sentenceOf('"/6/punct wij/6 moeten/6 dit/5 probleem/6 aanpakken/0 ./6/punct');
    expect(reorder(proposer(model), sentence)).toBe('" wij moeten aanpakken dit probleem .');
  });

  it('finds the cost, breaks and inversions that brute force finds', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 120; trial++) {
      const sizes = range(1 + random.below(6)).map(() => 1 + random.below(2) * random.below(5));
      const node = { sizes, head: random.below(sizes.length) };
      sizes[node.head] = 1;
      const keepsLong = (order) => order.filter((one) => sizes[one] > 1).every((one, at, all) => !(one < all[at - 1]));
      const allowed = permutations(range(sizes.length)).filter((order) => !limited || keepsLong(order));
      const found = minimalOrder(node, limited);
      expect(allowed.map(String)).toContain(String(found));
      expect(rank(node, found)).toBe(Math.min(...allowed.map((order) => rank(node, order))));
    }
  });

  it('centres a head among 300 children', () => {
    const node = { sizes: new Array(301).fill(1), head: 0 };
    expect(squaredDistances(node, minimalOrder(node, limited))).toBe((2 * 150 * 151 * 301) / 6);
  });

  it('orders 200 children of mixed sizes', () => {
    const node = { sizes: range(201).map((at) => 1 + (at % 7)), head: 0 };
    const order = minimalOrder(node, limited);
    expect(order.toSorted((one, other) => one - other)).toEqual(range(201));
    expect(squaredDistances(node, order)).toBeLessThan(squaredDistances(node, range(201)) / 3);
  });
});

describe('the dependency family', () => {
  it('moves a long child only in the full model', () => {
    const sentence = sentenceOf('a/4 a/1 a/1 h/0 b/4 b/5 b/5 b/5 c/4 c/9');
    expect(reorder(proposer('full'), sentence)).toBe('a a a h c c b b b b');
    expect(reorder(proposer('limited'), sentence)).toBe('a a a h b b b b c c');
  });

  it('keeps an order whose cost does not fall to the threshold', () => {
    // The cost falls from 11 to 6.
    const sentence = sentenceOf('het/2 parlement/3 neemt/0 de/5 resolutie/3 aan/3');
    expect(proposer('limited', 0.54)(sentence)).toEqual([]);
    expect(proposer('limited', 0.55)(sentence)).toHaveLength(1);
  });

  it('reads a projective tree off as it is, and gathers subtrees whose arcs cross', () => {
    expect(proposer('read-off')(sentenceOf('wij/5 moeten/5 dit/4 probleem/5 aanpakken/0'))).toEqual([]);
    const crossing = sentenceOf('a/2 hearing/3 is/0 scheduled/3 on/6 it/2');
    expect(reorder(proposer('read-off'), crossing)).toBe('a hearing on it is scheduled');
  });

  it('takes a tree 20,000 levels deep', () => {
    const chain = range(20_000).map((at) => `w/${at}`);
    expect(proposer('full')(sentenceOf(chain.join(' ')))).toEqual([]);
  });

  it.each(['full', 'limited', 'read-off'])('gives a permutation of any tree with the model %s', (model) => {
    for (const sentence of range(400).map(randomSentence)) {
      expect(orderOf(proposer(model), sentence).sort((one, other) => one - other)).toEqual(
        range(sentence.words.length),
      );
    }
  });

  it('refuses stored rules', () => {
    expect(() => dependencyFamily.proposer(['x'], { settings: {}, seed: 1 })).toThrow(/line 1: .* no stored rules/);
  });
});

describe('distance statistics', () => {
  it('counts dependants but for punctuation', async () => {
    const rows = [4, 4, 4, 0, 4].map(
      (head, at) => `${at + 1}\tw\t_\t_\t_\t_\t${head}\t${at < 4 ? 'dep' : 'punct'}\t_\t_`,
    );
    const report = await measureDistances({ input: scratch.write('one.conllu', rows) });
    expect(report).toMatchObject({ sentences: 1, dependants: 3, meanDistance: 2 });
    expect(report.within.slice(0, 3).map(({ percent }) => Math.round(percent))).toEqual([33, 67, 100]);
  });

  it('refuses a file without heads', async () => {
    await expect(measureDistances({ input: scratch.write('penn', ['(S (NN a) (VB b))']) })).rejects.toThrow(/CoNLL-U/);
    await expect(measureDistances({ input: scratch.write('empty', '') })).rejects.toThrow(/no word has a head/);
  });
});

describeShared('distances in treebanks', () => {
  it('are longer in Dutch than in English', async () => {
    const measure = (name) => measureDistances({ input: sharedPath('data', 'treebanks', `${name}-ud-dev.conllu.gz`) });
    expect((await measure('nl_alpino')).meanDistance).toBeGreaterThan((await measure('en_ewt')).meanDistance);
  });
});
