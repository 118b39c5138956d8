import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Random } from '../../../../models/random.js';
import { writePacked } from '../../../../src/io/packed-file.js';
import { exportSystem } from '../../../../src/moses/export/export.js';
import { assembleSystem } from '../../../../src/pipeline/assemble.js';
import { trainRules } from '../../../../src/train/rules/train-rules.js';
import { describeShared, recordingReporter, scratchFolder, sharedPath } from '../../../support/files.js';

const scratch = scratchFolder();
const ALL = { smoothing: 'none', maxTranslations: 0, minPlaces: 1, threads: 1, memory: 2 ** 28 };

function writeCorpus(name, [source, target, links]) {
  const write = (side, lines) => scratch.write(`${name}/${side}`, lines);
  return { source: write('source', source), target: write('target', target), links: write('links', links) };
}

function train(name, corpus, options = {}) {
  const all = { ...ALL, corpora: [corpus], tempDir: scratch.path(), reporter: recordingReporter(), ...options };
  return trainRules(all, scratch.path(`${name}.pages`));
}

/** Each rule of a text table, by its sides and the links of its gaps. */
function readRules(path) {
  const lines = gunzipSync(readFileSync(path)).toString().split('\n').slice(0, -1);
  return lines.map((line) => {
    const [source, target, scores, links] = line.split(' |||').map((field) => field.trim().split(' '));
    const gaps = links.filter((link) => source[Number.parseInt(link, 10)] === '[X][X]');
    const rule = `${source.join(' ')} > ${target.join(' ')} ${gaps}`.replaceAll('[X][X]', 'X').replaceAll(' [X]', '');
    return [rule.trim(), { scores: scores.map(Number), links: links.join(' ') }];
  });
}

async function trainedRules(name, corpus, options) {
  const index = await train(name, corpus, options);
  await writePacked(scratch.path(`${name}.index`), index);
  const features = [{ type: 'translation', size: index.meta.scoreCount }, { type: 'glue' }];
  const files = { index: scratch.path(`${name}.index`), pages: scratch.path(`${name}.pages`) };
  const system = assembleSystem({ features, search: {}, preprocessing: {} }, files, 0);
  await exportSystem(system, { output: scratch.path(name), reporter: recordingReporter() });
  system.close();
  return new Map(readRules(scratch.path(name, 'rule-table.gz')));
}

const CROSSED = writeCorpus('crossed', [
  ['a b c d e', 'a b c', 'a b c'],
  ['v w z x y', 'x y z', 'x y w'],
  ['0-3 1-4 2-2 3-0 4-1', '0-0 1-1 2-2', '0-0 1-1 2-2'],
]);

it('shares the count of each phrase pair among its rules', async () => {
  const rules = await trainedRules('shares', CROSSED);
  expect(rules.has('X c X > X z X 0-2,2-0')).toBe(true);
  // A gap covers two source words or more.
  expect(rules.has('a X c > x X z 1-1')).toBe(false);
  // "a b c" gives two rules in the first pair, and three in each of the others.
  const direct = [...rules].filter(([rule]) => rule.startsWith('X c >')).map(([rule, { scores }]) => [rule, scores[2]]);
  expect(Object.fromEntries(direct)).toEqual({
    'X c > X w 0-0': expect.closeTo(2 / 7, 5),
    'X c > X z 0-0': expect.closeTo(2 / 7, 5),
    'X c > z X 0-1': expect.closeTo(3 / 7, 5),
  });
});

it('drops rare rules with gaps, and the worse translations, and changes no score of the rest', async () => {
  const corpus = writeCorpus('twice', [
    ['a b c', 'd e c', 'a b c', 'f g'],
    ['x y z', 'v w z', 'x y u', 's t'],
    ['0-0 1-1 2-2', '0-0 1-1 2-2', '0-0 1-1 2-2', '0-0 1-1'],
  ]);
  const all = await trainedRules('all', corpus, { countScore: true });
  const kept = await trainedRules('kept', corpus, { countScore: true, minPlaces: 2, maxTranslations: 1 });
  expect([...kept.keys()].filter((rule) => /X|^c /.test(rule))).toEqual(['X c > X z 0-0', 'a X > x X 1-1', 'c > z']);
  expect(kept.has('f g > s t')).toBe(true);
  for (const [rule, entry] of kept) expect(entry).toEqual(all.get(rule));
  expect(kept.get('X c > X z 0-0').scores[4]).toBeCloseTo(Math.exp(-1 / 2), 5);
});

it('prunes to gaps that have a linked word at each edge, in pairs that have one too', async () => {
  const corpus = writeCorpus('loose', [['a b m c n'], ['x y z'], ['0-0 1-1 3-2']]);
  const withGaps = (rules) => [...rules.keys()].filter((rule) => rule.includes('X')).sort();
  const [all, pruned] = [
    await trainedRules('loose-all', corpus),
    await trainedRules('tight', corpus, { pruneLoose: true }),
  ];
  expect(withGaps(all)).toContain('X c n > X z 0-0');
  expect(withGaps(pruned)).toEqual(['X m c > X z 0-0', 'a X > x X 1-1']);
  expect([all.has('m c n > z'), pruned.has('m c n > z'), pruned.has('m c > z')]).toEqual([true, false, true]);
});

it('makes the same table on two threads as in a budget that spills', async () => {
  const random = new Random(1);
  const side = () =>
    Array.from({ length: 1500 }, () => Array.from({ length: 5 }, () => `w${random.below(12)}`).join(' '));
  const links = Array.from({ length: 1500 }, () =>
    [0, 1, 2, 3, 4].map((at) => `${at}-${random.below(4) ? at : random.below(5)}`).join(' '),
  );
  const corpus = writeCorpus('random', [side(), side(), links]);
  const settings = { smoothing: 'good-turing', maxTranslations: 3 };
  const threaded = await train('threaded', corpus, { ...settings, threads: 2, memory: 2 ** 30 });
  expect(await train('spilled', corpus, { ...settings, memory: 2 ** 23 })).toEqual(threaded);
  expect(readFileSync(scratch.path('spilled.pages')).equals(readFileSync(scratch.path('threaded.pages')))).toBe(true);
  await expect(train('starved', corpus, { memory: 2 ** 20 })).rejects.toThrow(/give --memory \d+M or more/);
});

describeShared("Moses's grammar of 40 pairs", () => {
  it('has the same rules, scores and links', async () => {
    const head = (side) =>
      readFileSync(sharedPath(`moses/training/corpus.${side}`), 'utf8')
        .split('\n')
        .slice(0, 40);
    const own = await trainedRules('moses', writeCorpus('forty', ['de', 'en', 'align'].map(head)));
    const expected = readRules(sharedPath('moses/hiero/rules-of-40-pairs.gz'));
    const differing = expected.filter(([rule, { scores, links }]) => {
      const found = own.get(rule);
      return found?.links !== links || scores.some((score, at) => Math.abs(found.scores[at] / score - 1) > 1e-4);
    });
    expect(differing.slice(0, 5)).toEqual([]);
    expect(own.size).toBe(expected.length);
  });
});
