import { expect, it } from 'vitest';
import { formatPenn } from '../../../../src/annotate/trees/penn.js';
import { fitTree, readTrees } from '../../../../src/annotate/trees/read.js';
import { describeShared, scratchFolder, sharedPath } from '../../../support/files.js';

const scratch = scratchFolder();

async function readAll(path) {
  const trees = [];
  for await (const tree of readTrees(path)) trees.push(tree);
  return trees;
}

const read = (lines) => readAll(scratch.write('trees', lines));
const row = (id, form, tag, head, relation) => [id, form, '_', tag, tag, '_', head, relation, '_', '_'].join('\t');

it('reads brackets over several lines, with function tags, traces and an unlabelled root', async () => {
  const trees = await read([
    '# a comment',
    '( (S (NP-SBJ-1 (-NONE- *))',
    '     (VP=2 (VB Go) (-LRB- -LRB-) (NN __proto__))) )',
    '',
    '(NP (# #)) (X (NN a|b))',
  ]);
  expect(trees.map((tree) => [tree.line, formatPenn(tree.constituents, tree.words)])).toEqual([
    [2, '(ROOT (S (VP (VB Go) (-LRB- -LRB-) (NN __proto__))))'],
    [5, '(NP (# #))'],
    [5, '(X (NN a|b))'],
  ]);
  expect(trees[0].words).toEqual(['Go', '(', '__proto__']);
});

it.each([
  [['(S (NN a))', '(S (NN b)'], /trees, line 2: .*not closed/],
  [['(S (NN a)))'], /line 1: a \) closes nothing/],
  [['(S (NN a)', 'b)'], /line 2: "b" is out of place/],
  [['(S (NN a) (b))'], /"b" is out of place/],
  [['(S '.repeat(100_000)], /over 500 levels/],
  [['', row(1, 'a', 'X', 2, 'dep'), row(2, 'b', 'X', 1, 'dep')], /trees, line 2: .*cycle/],
  [[row(1, 'a', 'X', '_', '_')], /word 1 .* has no head/],
  [['plain text'], /trees, line 1: .*CoNLL-U has 10/],
])('refuses a bad file (%#)', async (lines, message) => {
  await expect(read(lines)).rejects.toThrow(message);
});

it('fits a tree to its sentence whatever the case and escapes, or names both lines', async () => {
  const [failed, tree] = await read(['(())', "(S (NNP AT&T) (POS 's) (-LRB- -LSB-) (`` ``))"]);
  const words = ['at&amp;t', '&apos;s', '&#91;', '&quot;'];
  expect(fitTree(tree, words).words).toBe(words);
  expect(fitTree(failed, words).constituents.children).toHaveLength(4);
  expect(() => fitTree(tree, words.slice(0, 3), 7)).toThrow(/line 2: the tree has 4 words, .* line 7 has 3/);
  expect(() => fitTree(tree, words.with(1, 'is'))).toThrow(/word 2 is "'s" in the tree and "is"/);
});

it('takes a multiword token split or whole, as the sentence has it', async () => {
  const [tree] = await read([
    '# text = Im Haus',
    row('1-2', 'Im', '_', '_', '_'),
    row(1, 'In', 'ADP', 3, 'case'),
    row(2, 'dem', 'DET', 3, 'det'),
    row('2.1', 'ist', 'AUX', '_', '_'),
    row(3, 'Haus', 'NOUN', 0, 'root'),
  ]);
  expect(fitTree(tree, ['in', 'dem', 'haus']).dependencies.heads).toEqual([2, 2, -1]);
  expect(fitTree(tree, ['im', 'haus']).dependencies).toMatchObject({ heads: [1, -1], xpos: ['ADP+DET', 'NOUN'] });
});

describeShared('real trees', () => {
  it("reads all of GUM's brackets", async () => {
    expect(await readAll(sharedPath('data/treebanks/en_gum.trees.gz'))).toHaveLength(14_597);
  }, 60_000);
});
