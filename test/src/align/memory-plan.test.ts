import { expect, test } from 'vitest';
import { emptyNames, readCorpus } from '../../../src/align/corpus.js';
import { indexOccurrences, PairCounter } from '../../../src/align/counts.js';
import { MemoryPlan } from '../../../src/align/memory-plan.js';
import { untrainedModel } from '../../../src/align/model.js';
import { probe } from '../../../src/align/pair-table.js';
import { SLOTS, softLink } from '../../../src/align/soft-links.js';
import { scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();
const MEGABYTE = 2 ** 20;
const size = { pairs: 1e5, sourceTokens: 2e6, targetTokens: 2e6, words: 1e5, characters: 1e6 };

test('tables shrink with the budget, down to a refusal', () => {
  const tableBytes = (megabytes) => {
    const [rows] = new MemoryPlan(megabytes * MEGABYTE).tableRows(size, [new Int32Array(20000).fill(100)]);
    return 12 * rows.reduce((sum, entries) => sum + entries);
  };
  expect(tableBytes(320)).toBeLessThan(40 * MEGABYTE);
  expect(tableBytes(4096)).toBeGreaterThan(100 * MEGABYTE);
  expect(() => tableBytes(250)).toThrow(/--memory 250M is too little: the text up to line 100000 needs \d+M/);
});

test('the budget limits the threads and the stored model', () => {
  expect(new MemoryPlan(320 * MEGABYTE).threadLimit(size)).toBe(1);
  expect(new MemoryPlan(4096 * MEGABYTE).threadLimit(size)).toBeGreaterThan(8);
  expect(() => new MemoryPlan(320 * MEGABYTE).reserveModel(200 * MEGABYTE)).toThrow(/the model needs/);
});

test('a row without room for all its pairs keeps the heaviest', async () => {
  const files = { source: scratch.write('source', 'a\n'.repeat(7)), target: scratch.write('target', [...'wxyyyzz']) };
  const { corpus } = await readCorpus(files, [emptyNames(), emptyNames()], () => {});
  const model = untrainedModel(corpus, (tables) => tables.map((rows) => rows.map(() => 4)));
  const links = new Int32Array(7 * SLOTS).map((_, slot) => (slot % SLOTS === 0 ? softLink(0, 1, 1) : 0));
  new PairCounter(corpus.target, indexOccurrences(corpus), links, model).countStem(0, true);
  const { cells, sizes } = model.words.pairs;
  expect([0, 1, 2, 3].map((id) => cells[probe(cells, 0, sizes[0], id)] !== 0)).toEqual([false, false, true, true]);
});
