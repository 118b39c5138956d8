import { expect, test } from 'vitest';
import { evaluateTagger } from '../../../src/annotate/evaluate-tagger.js';
import { loadTagger } from '../../../src/annotate/tagger.js';
import { trainTagger } from '../../../src/annotate/train-tagger.js';
import { runCli } from '../../support/cli.js';
import { describeShared, recordingReporter, scratchFolder, sharedPath } from '../../support/files.js';

const scratch = scratchFolder();

function conllu(sentence) {
  const rows = sentence.split(' ').map((token, at) => {
    const [form, tag] = token.split('/');
    const range = form === 'in' ? `${at + 1}-${at + 2}\tim${'\t_'.repeat(8)}\n` : '';
    return `${range}${at + 1}\t${form}\t_\t${tag[0]}\t${tag}${'\t_'.repeat(5)}\n`;
  });
  return `${rows.join('')}\n`;
}

const SENTENCES = [
  'Die/ART Frau/NN ,/$, die/PRELS lacht/VVFIN',
  'Sie/PPER sieht/VVFIN die/ART Katze/NN in/APPR dem/ART Haus/NN',
  'Er/PPER sagt/VVFIN „/$( __proto__/XY &/KON |||/XY “/$(',
];
const treebanks = [scratch.write('toy.conllu', SENTENCES.map(conllu).join('').repeat(20))];
const tag = (tagger, line) => tagger.tag(line.split(' ')).join(' ');

test('context settles what the most frequent tag cannot', async () => {
  const [context, frequent] = await Promise.all(
    ['context', 'frequent'].map((method) => trainTagger({ treebanks, method, lowercase: true })),
  );
  expect(tag(loadTagger(structuredClone(context)), 'die katze , die lacht')).toBe('ART NN $, PRELS VVFIN');
  expect(tag(loadTagger(frequent), 'die katze , die lacht')).toBe('ART NN $, ART VVFIN');
  expect(await evaluateTagger({ model: frequent, treebanks })).toMatchObject({ words: 380, accuracy: 18 / 19 });
});

test("understands Moses's escapes and written contractions", async () => {
  const tagger = loadTagger(await trainTagger({ treebanks, lowercase: true }));
  expect(tag(tagger, 'er sagt &quot; __proto__ &amp; &#124;&#124;&#124; &quot;')).toBe('PPER VVFIN $( XY KON XY $(');
  expect(tag(tagger, 'sie sieht die frau im haus')).toBe('PPER VVFIN ART NN APPR+ART NN');
  expect(tagger.tag([])).toEqual([]);
});

test('learns UPOS, keeps case unless told, and repeats for a seed', async () => {
  const train = (seed) => trainTagger({ treebanks, column: 'upos', seed });
  const model = await train(1);
  expect(tag(loadTagger(model), 'Die Frau')).toBe('A N');
  expect(['Frau', 'frau'].map((word) => loadTagger(model).knows(word))).toEqual([true, false]);
  expect((await evaluateTagger({ model, treebanks })).accuracy).toBe(1);
  expect((await train(1)).arrays.weights.join()).toBe(model.arrays.weights.join());
  expect((await train(2)).arrays.weights.join()).not.toBe(model.arrays.weights.join());
});

test('skips and counts sentences with missing tags', async () => {
  const reporter = recordingReporter();
  await trainTagger({ treebanks: [scratch.write('part.conllu', conllu('a/A') + conllu('b/_'))], reporter });
  expect(reporter.notices).toEqual([expect.stringContaining('skipped 1 sentences')]);
});

const text = scratch.write('text', ['a b', '', 'a']);

test.each([
  [{}, /either treebanks/],
  [{ treebanks, text }, /either treebanks/],
  [{ treebanks, column: 'lemma' }, /xpos or upos/],
  [{ treebanks, method: 'frequent', epochs: 3 }, /only counts/],
  [{ treebanks: [scratch.write('none.conllu', conllu('a/_'))] }, /none.conllu: no sentence has XPOS/],
  [{ text, tags: scratch.write('short', ['A B', 'A']) }, /has 3 lines, but .* has 2/],
  [{ text, tags: scratch.write('misfit', ['A B', '', 'A B']) }, /misfit, line 3: there are 2 tags for 1 words/],
])('refuses bad input %#', (options, message) => expect(trainTagger(options)).rejects.toThrow(message));

test('the commands train, tag line by line and evaluate', async () => {
  const model = scratch.path('cli.tagger');
  const data = ['--text', text, '--tags', scratch.write('tags', ['A B', '', 'A'])];
  expect((await runCli(['tag', 'train', ...data, '--method', 'frequent', '-o', model])).code).toBe(0);
  for (const command of [['tag'], ['tag', 'apply']]) {
    expect((await runCli([...command, '--model', model], { input: 'b\ta\r\n\nb' })).stdout).toBe('B A\n\nB\n');
  }
  const { stdout } = await runCli(['tag', 'eval', '--model', model, ...data, '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ words: 3, accuracy: 1 });
});

describeShared('German treebanks', () => {
  test('the tagger is at least 92% right on de_gsd test', async () => {
    const paths = (...names) => names.map((name) => sharedPath('data/treebanks', `${name}.conllu.gz`));
    const model = await trainTagger({ treebanks: paths('de_gsd-ud-dev', 'de_lit-ud-test'), epochs: 2 });
    expect((await evaluateTagger({ model, treebanks: paths('de_gsd-ud-test') })).accuracy).toBeGreaterThan(0.92);
  });
});
