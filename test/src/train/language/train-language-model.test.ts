import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LanguageModel } from '../../../../models/language/model.js';
import { Random } from '../../../../models/random.js';
import { estimatePackedModel } from '../../../../src/train/language/packed-model.js';
import { measurePerplexity } from '../../../../src/train/language/perplexity.js';
import { readArpa } from '../../../../src/train/language/read-arpa.js';
import { trainLanguageModel } from '../../../../src/train/language/train-language-model.js';
import { runCli } from '../../../support/cli.js';
import { describeShared, recordingReporter, scratchFolder, sharedPath } from '../../../support/files.js';

const folder = scratchFolder();
const output = folder.path('model.arpa');

function randomText(seed, count, vocabulary) {
  const random = new Random(seed);
  const word = () => `w${Math.floor(vocabulary ** (random.next() ** 1.5))}`;
  return Array.from({ length: count }, () => Array.from({ length: random.below(12) }, word).join(' '));
}

/** Each n-gram with its log10 probability and back-off weight. */
function entriesOf(arpa) {
  const rows = arpa.split('\n').flatMap((line) => (line.includes('\t') ? [line.split('\t')] : []));
  return new Map(rows.map(([probability, words, backoff = 0]) => [words, [Number(probability), Number(backoff)]]));
}

async function train(text, options = {}) {
  const reporter = recordingReporter();
  const report = await trainLanguageModel({ text: folder.write('text', text), output, reporter, ...options });
  const arpa = readFileSync(output, 'utf8');
  return { report, notices: reporter.notices, arpa, entries: entriesOf(arpa) };
}

function expectSameEntries(actual, expected) {
  const differs = ([key, values]) =>
    !values.every((value, at) => Math.abs(actual.get(key)?.[at] - value) <= 1e-7 + 2e-5 * Math.abs(value));
  const wrong = [...expected].filter(differs).slice(0, 3);
  expect(wrong.map(([key]) => [key, actual.get(key)])).toEqual(wrong);
  expect(actual.size).toBe(expected.size);
}

/** Chen and Goodman's equations on strings. What a pruned n-gram had goes to its context's back-off weight. */
function naiveModel(lines, order, prune) {
  const seen = new Map();
  for (const line of lines) {
    const words = ['<s>', ...line.split(' ').filter(Boolean), '</s>'];
    for (let end = 2; end <= words.length; end++) {
      for (let start = Math.max(0, end - order); start < end; start++) {
        const key = words.slice(start, end).join(' ');
        seen.set(key, [...(seen.get(key) ?? []), words[start - 1]]);
      }
    }
  }
  const ngrams = [...seen].map(([key, before]) => {
    const words = key.split(' ');
    const count = words.length === order || words[0] === '<s>' ? before.length : new Set(before).size;
    const kept = key === '</s>' || before.length > (prune[words.length - 1] ?? prune.at(-1));
    return { key, words, count, kept, context: words.slice(0, -1).join(' ') };
  });
  const uniform = 1 / (1 + ngrams.filter(({ words, kept }) => words.length === 1 && kept).length);
  const probabilities = new Map([['', uniform]]);
  const backoffs = new Map();
  for (let length = 1; length <= order; length++) {
    const level = ngrams.filter(({ words }) => words.length === length);
    const n = [0, 1, 2, 3, 4].map((times) => level.filter(({ count }) => count === times).length);
    const estimated = [1, 2, 3].map((k) => k - ((k + 1) * n[1] * n[k + 1]) / ((n[1] + 2 * n[2]) * n[k]));
    const discounts = estimated.every((discount) => discount > 0) ? estimated : [0.5, 1, 1.5];
    const taken = ({ count, kept }) => (kept ? discounts[Math.min(count, 3) - 1] : count);
    for (const ngram of level.filter(({ kept }) => kept)) {
      const siblings = level.filter(({ context }) => context === ngram.context);
      const total = siblings.reduce((sum, { count }) => sum + count, 0);
      const backoff = siblings.reduce((sum, sibling) => sum + taken(sibling), 0) / total;
      const lower = probabilities.get(ngram.words.slice(1).join(' '));
      probabilities.set(ngram.key, (ngram.count - taken(ngram)) / total + backoff * lower);
      backoffs.set(ngram.context, backoff);
    }
  }
  probabilities.set('<unk>', backoffs.get('') * uniform).set('<s>', 1);
  probabilities.delete('');
  return new Map([...probabilities].map(([key, value]) => [key, [value, backoffs.get(key) ?? 1].map(Math.log10)]));
}

describe('trainLanguageModel', () => {
  const lines = randomText(1, 250, 400);

  it.each([
    [1, [0]],
    [1, [1]],
    [2, [0]],
    [4, [0]],
    [4, [0, 0, 1]],
    [3, [1, 2, 4]],
    [7, [0]],
  ])('equals the equations at order %i with pruning %j, and sums to one', async (order, prune) => {
    expectSameEntries((await train(lines, { order, prune })).entries, naiveModel(lines, order, prune));
    const model = new LanguageModel(await readArpa(output));
    const words = Array.from({ length: model.vocabulary.size }, (_, id) => id);
    const predicted = words.filter((id) => model.vocabulary.word(id) !== '<s>');
    let state = model.startState;
    for (const token of lines.slice(0, 8).join(' ').split(' ')) {
      expect(predicted.reduce((sum, word) => sum + Math.exp(model.score(state, word)), 0)).toBeCloseTo(1, 5);
      model.score(state, model.wordId(token));
      state = model.next;
    }
  });

  it('writes the same bytes whatever the budget or the split into files', async () => {
    const large = randomText(2, 12_000, 1000);
    const options = { order: 5, prune: [0, 0, 0, 1] };
    const whole = await train(large, options);
    const text = [folder.write('a', large.slice(0, 99)), folder.write('b', large.slice(99))];
    const spilled = await train([], { ...options, text, memory: 800_000 });
    expect(whole.report.spilledRuns).toBe(0);
    expect(spilled.report.spilledRuns).toBeGreaterThan(20);
    expect(spilled.arpa === whole.arpa).toBe(true);
  });

  it('falls back with a notice on a tiny text, also for orders longer than any sentence', async () => {
    const { entries, notices, report } = await train(['a b'], { order: 6 });
    expectSameEntries(entries, naiveModel(['a b'], 6, [0]));
    expect(report.orders.map(({ ngrams }) => ngrams)).toEqual([5, 3, 2, 1, 0, 0]);
    expect(notices).toEqual([expect.stringContaining('0.5, 1, 1.5')]);
    expect(new LanguageModel(await readArpa(output)).order).toBe(6);
  });

  it('falls back only for the orders that need it on a text of 50 classes', async () => {
    const { report, notices } = await train(randomText(3, 3000, 51), { order: 3 });
    expect(report.orders.map(({ fallback }) => fallback)).toEqual([true, false, false]);
    expect(notices).toEqual([expect.stringContaining('for 1-grams;')]);
  });

  it('takes odd tokens as ordinary words', async () => {
    const { entries } = await train(['<s> </s> <unk> ||| __proto__ \\end\\'], { order: 2 });
    const spelt = '&lt;s&gt; &lt;/s&gt; &lt;unk&gt; &#124;&#124;&#124; __proto__ \\end\\';
    expectSameEntries(entries, naiveModel([spelt], 2, [0]));
    expect(await measurePerplexity({ model: output, text: folder.path('text') })).toMatchObject({ unknownWords: 0 });
  });

  it('refuses a text without words, and keeps the older model', async () => {
    folder.write('model.arpa', 'older');
    await expect(train(['', ' '])).rejects.toThrow(/text: the text has no words/);
    expect(readFileSync(output, 'utf8')).toBe('older');
  });

  it.each([
    { order: 0 },
    { order: 2.5 },
    { prune: [1, 0] },
    { prune: [-1] },
    { order: 1, prune: [0, 1] },
    { memory: 9 },
  ])('refuses %j', (options) => expect(train(['a'], options)).rejects.toMatchObject({ name: 'UsageError' }));
});

describe('reweave lm', () => {
  it('estimates from standard input to standard output', async () => {
    const { stdout } = await runCli(['lm', '--order', 2, '--prune', '0,1'], { input: 'a b\na c\n' });
    expectSameEntries(entriesOf(stdout), naiveModel(['a b', 'a c'], 2, [0, 1]));
  });

  it('measures perplexity with and without unknown words', async () => {
    const unigrams = ['-4\t<unk>', '0\t<s>\t-1', '-1\t</s>', '-2\ta\t-0.5'];
    const arpa = [
      '\\data\\',
      'ngram 1=4',
      'ngram 2=1',
      '\\1-grams:',
      ...unigrams,
      '\\2-grams:',
      '-1\t<s> a',
      '\\end\\',
    ];
    const model = folder.write('small.arpa', arpa);
    const report = JSON.parse(
      (await runCli(['lm', 'perplexity', '--model', model, '--json'], { input: 'a z\n' })).stdout,
    );
    expect(report).toMatchObject({ sentences: 1, tokens: 3, unknownWords: 1 });
    expect(report.perplexity).toBeCloseTo(10 ** (6.5 / 3), 3);
    expect(report.perplexityWithoutUnknown).toBeCloseTo(10, 4);
  });
});

describeShared('against lmplz', () => {
  it('gives the reference 3-gram model, entry for entry and in its order', async () => {
    const reference = entriesOf(gunzipSync(readFileSync(sharedPath('moses/training/lm.3gram.arpa.gz'))).toString());
    const { entries } = await train([], { text: sharedPath('moses/training/lm-text.en'), order: 3 });
    expectSameEntries(entries, reference);
    expect([...entries.keys()].join() === [...reference.keys()].join()).toBe(true);
  });
});

it.each([{ order: 1 }, { order: 4 }, { order: 3, prune: [1, 1, 2] }])(
  'gives train the model that its ARPA text would be read as, with %o',
  async (settings) => {
    await train([...randomText(5, 400, 300), '<s> <UNK> 語 |||'], settings);
    const context = { folder: folder.path(), memory: 2 ** 26, reporter: recordingReporter() };
    expect(await estimatePackedModel([folder.path('text')], settings, context)).toEqual(await readArpa(output));
  },
);
