import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readPacked } from '../../../../src/io/packed-file.js';
import { compilePhrases } from '../../../../src/train/phrases/compile.js';
import { FisherTest } from '../../../../src/train/phrases/significance.js';
import { phrasesStep } from '../../../../src/train/phrases/step.js';
import { trainPhrases } from '../../../../src/train/phrases/train-phrases.js';
import { runCli } from '../../../support/cli.js';
import { describeShared, recordingReporter, scratchFolder, sharedPath } from '../../../support/files.js';
import { exactSignificance, naiveTables, randomCorpus, tally } from './naive.js';

const folder = scratchFolder();
let filesMade = 0;

function filesOf(source, target, links) {
  const write = (name, content) => folder.write(`${filesMade++}.${name}`, content);
  return { source: write('source', source), target: write('target', target), links: write('links', links) };
}

function writeCorpus(corpus) {
  return filesOf(
    corpus.map(({ source }) => source.join(' ')),
    corpus.map(({ target }) => target.join(' ')),
    corpus.map(({ links }) => links.map((link) => link.join('-')).join(' ')),
  );
}

function parseTable(text) {
  const lines = text.split('\n').slice(0, -1);
  const table = new Map();
  for (const line of lines) {
    const [source, target, scores, links, counts] = line.split(' ||| ');
    const numbers = (field) => field?.trim().split(' ').map(Number);
    table.set(`${source} ||| ${target}`, { source, target, scores: numbers(scores), links, counts: numbers(counts) });
  }
  expect(table.size).toBe(lines.length);
  return table;
}

async function train(corpora, options = {}) {
  const reporter = recordingReporter();
  const paths = { output: folder.path('table'), orientationOutput: folder.path('orientations') };
  const report = await trainPhrases({ corpora: [corpora].flat(), smoothing: 'none', reporter, ...paths, ...options });
  const texts = Object.values(paths).map((path) => readFileSync(path, 'utf8'));
  return { report, notices: reporter.notices, texts, table: parseTable(texts[0]), orientations: parseTable(texts[1]) };
}

function expectSameTable(actual, expected, tolerance = 1e-4) {
  const differs = ([key, { scores, links, counts }]) => {
    const entry = actual.get(key);
    if (entry?.scores.length !== scores.length || entry.links !== links || `${entry.counts}` !== `${counts}`)
      return true;
    return !scores.every((score, at) => Math.abs(entry.scores[at] / score - 1) < tolerance);
  };
  const wrong = [...expected].filter(differs).slice(0, 3);
  expect(wrong.map(([key]) => [key, actual.get(key)])).toEqual(wrong);
  expect(actual.size).toBe(expected.size);
}

const corpus = randomCorpus(1, 120);
const files = writeCorpus(corpus);

describe('trainPhrases', () => {
  it.each([
    ['wbe-msd', 7],
    ['wbe-mslr', 3],
    ['wbe-monotonicity', 1],
    ['phrase-msd', 2],
    ['phrase-mslr', 3],
    ['phrase-monotonicity', 4],
    ['hier-msd', 2],
    ['hier-mslr', 3],
    ['hier-monotonicity', 32],
  ])('equals the definitions for %s and length %i', async (orientation, maxLength) => {
    const expected = naiveTables(corpus, maxLength, orientation);
    const { table, orientations } = await train(files, { orientation, maxLength });
    expectSameTable(table, expected.table);
    expectSameTable(orientations, expected.orientations);
  });

  it('prunes loose pairs as defined', async () => {
    const expected = naiveTables(corpus, 5, 'hier-msd', true);
    const { table, orientations } = await train(files, { maxLength: 5, pruneLoose: true });
    expectSameTable(table, expected.table);
    expectSameTable(orientations, expected.orientations);
    expect(table.size).toBeLessThan(0.8 * (await train(files, { maxLength: 5 })).table.size);
  });

  it('gives train the pages that its text would be compiled to, in one piece or in shards', async () => {
    const settings = {
      smoothing: 'kneser-ney',
      orientation: 'hier-msd',
      maxLength: 4,
      maxTranslations: 5,
      countScore: true,
    };
    const inputs = { source0: files.source, target0: files.target, links0: files.links };
    const lend = () => {
      const own = dirname(folder.write(`step-${filesMade++}/empty`, ''));
      return { folder: own, memory: 2 ** 26, threads: 1, reporter: recordingReporter() };
    };
    const tableIn = (context) => [
      readPacked(join(context.folder, 'index')),
      readFileSync(join(context.folder, 'pages')),
    ];
    const [whole, sharded, compiled] = [lend(), lend(), lend()];
    await phrasesStep.run(settings, inputs, whole);

    await train(files, settings);
    const orientations = [{ path: folder.path('orientations'), scoreOffset: 5, scoreCount: 6, sourceOnly: false }];
    const [text, pages] = [{ path: folder.path('table'), scoreCount: 5, orientations }, join(compiled.folder, 'pages')];
    const index = await compilePhrases(text, pages, { memory: 2 ** 26, scratch: compiled.folder });
    expect(tableIn(whole)).toEqual([index, readFileSync(pages)]);

    const runShards = (step, own, given, _reporter, count = 3) =>
      Promise.all(
        Array.from({ length: count }, async (_, at) => {
          const context = lend();
          const result = await step.run({ ...own, shard: { index: at, count } }, given, context);
          return { result, folder: context.folder, file: (name) => join(context.folder, name) };
        }),
      );
    expect(await phrasesStep.drive(settings, inputs, sharded, { runShards })).toBe(index.meta.pairCount);
    expect(tableIn(sharded)).toEqual(tableIn(whole));
  });

  it('writes the same bytes whatever the budget, the order of sentences or their split into corpora', async () => {
    const large = randomCorpus(2, 1500);
    const options = { smoothing: 'kneser-ney', significance: 1, maxTranslations: 3 };
    const whole = await train(writeCorpus(large), options);
    const parts = [large.slice(700).reverse(), large.slice(0, 700)].map(writeCorpus);
    const spilled = await train(parts, { ...options, memory: 2.4e6 });
    expect(whole.report.spilledRuns).toBe(0);
    expect(spilled.report.spilledRuns).toBeGreaterThan(5);
    expect(spilled.texts).toEqual(whole.texts);
  });

  it('scores a phrase with more translations than one block holds', async () => {
    const targets = Array.from({ length: 12_000 }, (_, index) => `t${index}`);
    const fanned = filesOf(Array(12_000).fill('s'), targets, Array(12_000).fill('0-0'));
    const forward = await train(fanned);
    expect(forward.table.size).toBe(12_000);
    expect(forward.table.get('s ||| t9999').counts).toEqual([1, 12_000, 1]);
    const backward = await train({ ...fanned, source: fanned.target, target: fanned.source });
    expect(backward.table.get('t9999 ||| s').counts).toEqual([12_000, 1, 1]);
    expect([...(await train(fanned, { maxTranslations: 2 })).table.keys()]).toEqual(['s ||| t0', 's ||| t1']);
  });

  it('smooths by Kneser-Ney as Foster, Kuhn and Johnson define it', async () => {
    const entries = [...(await train(files)).table];
    const seen = tally(entries.map(([, { counts }]) => counts[2]));
    const ratio = seen.get(1) / (seen.get(1) + 2 * seen.get(2));
    const partners = tally(entries.flatMap(([, { source, target }]) => [source, target]));
    for (const [, { source, target, scores, counts }] of entries) {
      const bin = Math.min(3, counts[2]);
      const discount = Math.min(bin - 0.1, bin - ((bin + 1) * ratio * seen.get(bin + 1)) / seen.get(bin));
      const smoothed = (given, predicted, total) =>
        (counts[2] - discount) / total +
        ((discount * partners.get(given)) / total) * (partners.get(predicted) / entries.length);
      scores[0] = smoothed(target, source, counts[0]);
      scores[2] = smoothed(source, target, counts[1]);
    }
    expectSameTable((await train(files, { smoothing: 'kneser-ney' })).table, new Map(entries));
  });

  it('falls back on fixed Kneser-Ney discounts, with a notice', async () => {
    const { table, notices } = await train(filesOf(['a', 'b'], ['x', 'y'], ['0-0', '0-0']), {
      smoothing: 'kneser-ney',
    });
    expect(table.get('a ||| x').scores).toEqual([0.75, 1, 0.75, 1]);
    expect(notices).toEqual([expect.stringContaining('0.5, 1, 1.5')]);
  });

  it.each([
    ['a+e', Math.log(120) + 0.001],
    ['a-e', Math.log(120) - 0.001],
    [8, 8],
    [0.5, 0.5],
  ])('keeps the pairs whose significance is above %s', async (significance, threshold) => {
    const holding = (side, phrase) => corpus.filter((pair) => ` ${pair[side].join(' ')} `.includes(` ${phrase} `));
    const all = [...(await train(files, { maxLength: 3 })).table];
    const kept = all.filter(([, { source, target }]) => {
      const [a, b] = [holding('source', source), holding('target', target)];
      return exactSignificance(a.filter((pair) => b.includes(pair)).length, a.length, b.length, 120) > threshold;
    });
    expect(kept.length).toBeGreaterThan(10);
    expect(kept.length).toBeLessThan(all.length);
    const { table, orientations } = await train(files, { maxLength: 3, significance });
    expectSameTable(table, new Map(kept));
    expect([...orientations.keys()]).toEqual([...table.keys()]);
  });

  it('keeps the most probable translations of each source phrase, with their scores', async () => {
    const all = (await train(files)).table;
    const { table, orientations } = await train(files, { maxTranslations: 2 });
    const sizes = tally([...all.values()].map(({ source }) => source));
    const kept = [...table.values()];
    expect(tally(kept.map(({ source }) => source))).toEqual(new Map([...sizes].map(([s, n]) => [s, Math.min(2, n)])));
    for (const [key, entry] of all) {
      if (table.has(key)) expect(table.get(key)).toEqual(entry);
      else
        expect(kept.some(({ source, scores }) => source === entry.source && scores[2] < entry.scores[2])).toBe(false);
    }
    expect([...orientations.keys()]).toEqual([...table.keys()]);
  });

  it('takes odd tokens as ordinary words', async () => {
    const words = ['[NOTE]', '[]', 'a|b', '|||', '<s>', '<', '&', '__proto__', 'NULL', '語'];
    const { table } = await train(filesOf(words, words, Array(words.length).fill('0-0')));
    const spelt = words.with(3, '&#124;&#124;&#124;').with(4, '&lt;s&gt;');
    expect([...table.keys()]).toEqual(spelt.toSorted().map((word) => `${word} ||| ${word}`));
    expect([...table.values()].flatMap(({ scores }) => scores)).toEqual(Array(40).fill(1));
  });

  it('skips and counts pairs with an empty side or no links, and reads untidy files as clean ones', async () => {
    const clean = await train(filesOf(['ä b'], ['x y'], ['0-0 1-1']));
    const source = gzipSync('\ufeff\r\nb\r\nb\r\na\u0308\t b');
    const untidy = await train(filesOf(source, ['x', '', 'x', 'x  y '], ['', '0-0', ' ', '1-1 0-0 1-1']));
    expect(untidy.texts).toEqual(clean.texts);
    expect(untidy.report).toMatchObject({ sentences: 1, skippedEmpty: 2, skippedUnlinked: 1 });
    expect(untidy.notices).toEqual([expect.stringContaining('2 with an empty side, 1 without links')]);
  });

  it.each([
    [['a', 'b'], ['x', 'y'], ['0-0', '0-1'], /links, line 2: the link 0-1 does not fit/],
    [['a', 'b'], ['x', 'y'], ['0-0', '0:0'], /links, line 2: "0:0" is not a link/],
    [['a', 'b'], ['x'], ['0-0', '0-0'], /has 2 lines, but .* has 1/],
    [['a '.repeat(5000)], ['x'], ['0-0'], /source, line 1: the sentence has 5000 words/],
    [['a'], ['x'], [''], /no sentence pair/],
  ])('refuses bad data, and keeps the older table (%#)', async (source, target, links, message) => {
    const output = folder.write('older', 'older');
    await expect(train(filesOf(source, target, links), { output })).rejects.toThrow(message);
    expect(readFileSync(output, 'utf8')).toBe('older');
  });

  it.each([
    [{ maxLength: 0 }, '--max-length'],
    [{ smoothing: 'laplace' }, '--smoothing'],
    [{ significance: 'a' }, '--significance'],
    [{ maxTranslations: 1.5 }, '--max-translations'],
    [{ orientation: 'hier-msd-backward-f' }, '--orientation takes an orientation model'],
    [{ orientation: 'wbe-msd', orientationOutput: undefined }, '--orientation-output'],
    [{ orientationOutput: folder.path('table') }, 'a file of its own'],
    [{ memory: 1000 }, '--memory 1M'],
  ])('refuses %o', async (options, words) => {
    await expect(train(files, options)).rejects.toMatchObject({
      name: 'UsageError',
      message: expect.stringContaining(words),
    });
  });
});

describe('FisherTest', () => {
  it('equals exact arithmetic on every table of 14', () => {
    const test = new FisherTest(14);
    for (let a = 1; a <= 14; a++) {
      for (let b = 1; b <= 14; b++) {
        for (let joint = Math.max(1, a + b - 14); joint <= Math.min(a, b); joint++) {
          expect(test.significance(joint, a, b)).toBeCloseTo(exactSignificance(joint, a, b, 14), 8);
        }
      }
    }
  });

  it('stays finite far from the mode', () => {
    const test = new FisherTest(100_000);
    expect(test.significance(30_000, 30_000, 30_000)).toBeCloseTo(61_080.5, 0);
    expect(test.significance(1, 30_000, 30_000)).toBeCloseTo(0, 12);
  });
});

describe('reweave phrases', () => {
  const { source, target, links } = filesOf(['a'], ['x'], ['0-0']);
  const flags = ['--source', source, '--target', target, '--links', links];

  it('joins repeated corpora, one from standard input, and prints the table', async () => {
    const args = ['phrases', ...flags, ...flags.with(1, '-'), '--smoothing', 'none'];
    const { stdout } = await runCli(args, { input: 'b\n' });
    expect(stdout).toBe(['a', 'b'].map((word) => `${word} ||| x ||| 0.5 0.5 1 1 ||| 0-0 ||| 2 1 1 ||| |||\n`).join(''));
  });

  it('reports as JSON', async () => {
    const { stdout } = await runCli([
      'phrases',
      ...flags,
      '-o',
      folder.path('t.gz'),
      '--significance',
      'a+e',
      '--json',
    ]);
    expect(JSON.parse(stdout)).toMatchObject({ distinct: 1, entries: 0 });
  });

  it('refuses an incomplete corpus', async () => {
    expect(await runCli(['phrases', ...flags, '--source', source])).toMatchObject({ code: 2, stdout: '' });
  });
});

describeShared('against Moses', () => {
  const path = (name) => sharedPath('moses', 'training', name);
  const reference = (name) => parseTable(gunzipSync(readFileSync(path(`${name}.gz`))).toString());

  it.each([
    ['none', 'phrase-table', 'wbe-msd-bidirectional-fe'],
    ['good-turing', 'phrase-table.good-turing', 'hier-msd-bidirectional-fe'],
  ])('with smoothing %s gives %s and %s', async (smoothing, name, orientation) => {
    const corpusFiles = { source: path('corpus.de'), target: path('corpus.en'), links: path('corpus.align') };
    const { table, orientations } = await train(corpusFiles, { smoothing, orientation });
    expectSameTable(table, reference(name), 2e-5);
    expectSameTable(orientations, reference(`reordering-table.${orientation}`), 1e-9);
  });
});
