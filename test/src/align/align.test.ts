import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { alignCorpus } from '../../../src/align/align.js';
import { scoreAlignment } from '../../../src/align/error-rate.js';
import { MODEL_FORMAT } from '../../../src/align/stored-model.js';
import { parseLinks } from '../../../src/corpus/links.js';
import { readLines } from '../../../src/io/lines.js';
import { readPacked, writePacked } from '../../../src/io/packed-file.js';
import { describeShared, recordingReporter, scratchFolder, sharedPath } from '../../support/files.js';
import { inventedPairs } from './invented.js';

const scratch = scratchFolder();
const corpus = inventedPairs(400, 1);

async function align({ source, target }, options = {}) {
  const reporter = recordingReporter();
  const files = {
    source: scratch.write('source', source),
    target: scratch.write('target', target),
    output: scratch.path('links'),
  };
  const summary = await alignCorpus({ ...files, reporter, threads: 1, ...options });
  return { summary, notices: reporter.notices, lines: await readLines(files.output) };
}

async function errorRate(lines, reference) {
  const files = { links: scratch.write('found', lines), reference: scratch.write('gold', reference) };
  return (await scoreAlignment(files)).errorRate;
}

const followedBy = (source, target) => ({
  source: [...corpus.source, ...source],
  target: [...corpus.target, ...target],
});

describe('training', () => {
  test('finds the links of a small reordered corpus', async () => {
    expect(await errorRate((await align(corpus)).lines, corpus.links)).toBeLessThan(3);
  });

  test('three pairs are enough, and so is one', async () => {
    const source = ['das haus', 'das buch', 'ein buch'];
    const target = ['the house', 'the book', 'a book'];
    expect((await align({ source, target })).lines).toEqual(['0-0 1-1', '0-0 1-1', '0-0 1-1']);
    expect((await align({ source: ['ja'], target: ['yes'] })).lines).toEqual(['0-0']);
  });

  test('spelling and stems link words that occur once, against the word order', async () => {
    const source = ['s1 kommission parlament s2', 'wandern s3', 's4 wandern', 's5 wandern s1', 's1 wanderte qqq s2'];
    const target = ['t1 parliament commission t2', 'hiking t3', 't4 hiking', 't5 hiking t1', 't1 zzz hiking t2'];
    const lines = (await align(followedBy(source, target))).lines.slice(400);
    expect(lines[0]).toBe('0-0 1-2 2-1 3-3');
    expect(lines[4]).toContain('1-2');
  });

  test('a rare word does not collect untranslated words', async () => {
    const { lines } = await align(followedBy(['s1 rare s2'], ['t1 ne selten ne ne t2']));
    expect(lines[400]).toBe('0-0 1-2 2-5');
  });

  test('each direction gives an emitted word one link at most', async () => {
    for (const [method, side] of [
      ['forward', 1],
      ['reverse', 0],
    ]) {
      const { lines } = await align(corpus, { method, iterations: 1 });
      const emitted = lines.flatMap((line, pair) => parseLinks(line).map((link) => `${pair} ${link[side]}`));
      expect(emitted.length).toBeGreaterThan(2000);
      expect(new Set(emitted).size).toBe(emitted.length);
    }
  });

  test('the seed settles links and model, on any number of threads', async () => {
    const large = inventedPairs(450, 2, { shortest: 25, longest: 40 });
    const run = async (options) => {
      const { lines } = await align(large, { iterations: 1, saveModel: scratch.path('seeded'), ...options });
      return `${lines}${readFileSync(scratch.path('seeded'), 'base64')}`;
    };
    const alone = await run({ seed: 5 });
    expect((await run({ seed: 5, threads: 3 })) === alone).toBe(true);
    expect((await run({ seed: 6 })) === alone).toBe(false);
  });

  test('a corpus large enough to warm up on a sample is aligned throughout', async () => {
    const large = inventedPairs(24000, 3, { shortest: 3, longest: 4 });
    expect(await errorRate((await align(large, { iterations: 1 })).lines, large.links)).toBeLessThan(2);
  });
});

describe('odd input', () => {
  test('pairs with an empty side keep their lines and are counted', async () => {
    const { lines, notices, summary } = await align({ source: ['', 'a b', ' \t', 'a'], target: ['a', 'a b', '', ''] });
    expect(lines).toEqual(['', '0-0 1-1', '', '']);
    expect(summary).toEqual({ pairs: 4, emptyPairs: 3, links: 2 });
    expect(notices).toEqual([expect.stringContaining('3 pairs have an empty side')]);
    expect((await align({ source: [], target: [] })).lines).toEqual([]);
  });

  test('reserved tokens are words; gzip, CRLF and doubled spaces change nothing', async () => {
    const words = ['|||', '<s>', '__proto__', 'a|b', '[]', 'constructor'];
    const source = gzipSync(`\ufeff${words.join('  ')}\r\n`);
    expect((await align({ source, target: words.toReversed().join('\t') })).lines).toEqual(['0-5 1-4 2-3 3-2 4-1 5-0']);
  });

  test('very long pairs are aligned in pieces', async () => {
    const long = inventedPairs(1, 4, { shortest: 1500, longest: 1500 });
    const many = 't1 '.repeat(5000);
    const { lines, notices } = await align(followedBy([...long.source, 's1', many], [...long.target, many, 's1']), {
      iterations: 1,
    });
    expect(await errorRate([lines[400]], long.links)).toBeLessThan(3);
    expect(() => [parseLinks(lines[401], 1, 5000), parseLinks(lines[402], 5000, 1)]).not.toThrow();
    expect(notices).toEqual([expect.stringContaining('3 pairs have over 400 words')]);
  });

  test('unequal files are refused with both counts, and nothing is written', async () => {
    const output = scratch.path('refused');
    await expect(align({ ...corpus, target: ['a'] }, { output })).rejects.toThrow(/has 400 lines, but .* has 1;/);
    expect(existsSync(output)).toBe(false);
  });

  test.each([
    [{ memory: 2 ** 26 }, /--memory 64M is too little/],
    [{ iterations: 0 }, /--iterations takes/],
    [{ seed: 0.5 }, /--seed takes/],
    [{ method: 'grow' }, /--method takes/],
    [{ model: 'm', iterations: 2 }, /--iterations is for training/],
    [{ saveModel: 'm.gz' }, /without \.gz/],
    [{ source: '-', target: '-' }, /standard input/],
    [{ output: scratch.path('source') }, /would overwrite it/],
  ])('%j is refused', async (options, message) => {
    await expect(align(corpus, options)).rejects.toThrow(message);
  });
});

describe('stored models', () => {
  const fresh = inventedPairs(50, 9);

  test('align new pairs, each on its own, with unknown words too', async () => {
    const model = scratch.path('model');
    expect((await align(corpus, { saveModel: model })).lines).toEqual((await align(corpus)).lines);
    const { lines } = await align(fresh, { model });
    expect(await errorRate(lines, fresh.links)).toBeLessThan(3);
    const mixed = { source: ['s1 oslo lima s2', fresh.source[7]], target: ['t1 lima oslo t2', fresh.target[7]] };
    expect((await align(mixed, { model })).lines).toEqual(['0-0 1-2 2-1 3-3', lines[7]]);
  });

  // Trained on `corpus` by the first release.
  const first = fileURLToPath(new URL('version-1.aligner', import.meta.url));

  test('version 1 still opens', async () => {
    expect(await errorRate((await align(fresh, { model: first })).lines, fresh.links)).toBeLessThan(3);
  });

  test('a newer or truncated one is refused', async () => {
    await writePacked(scratch.path('newer'), { ...readPacked(first, MODEL_FORMAT), version: MODEL_FORMAT.version + 1 });
    await expect(align(fresh, { model: scratch.path('newer') })).rejects.toThrow(/upgrade/);
    const model = scratch.write('cut', readFileSync(first).subarray(0, 9000));
    await expect(align(fresh, { model })).rejects.toThrow(/damaged/);
  });
});

describeShared('German and English', () => {
  test('with only dev to learn from, the error rate on gold is under 23', async () => {
    const read = (name) => readLines(sharedPath('data/news-de-en', name));
    const side = async (language) =>
      (await Promise.all(['gold', 'dev'].map((set) => read(`${set}.${language}`)))).flat();
    const { lines } = await align({ source: await side('de'), target: await side('en') }, { iterations: 2 });
    expect(await errorRate(lines.slice(0, 100), await read('gold.align'))).toBeLessThan(23);
  });
});
