import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Random } from '../../../models/random.js';
import { loadSystem, Translator, trainSystem } from '../../../src/index.js';
import { chooseLimit, choosePreordering, ruleOutPreordering } from '../../../src/pipeline/choices.js';
import { PRESETS } from '../../../src/pipeline/presets.js';
import { wordOrderStep } from '../../../src/pipeline/steps/word-order.js';
import { applyRules, learnRules } from '../../../src/stages.js';
import { recordingReporter, scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();

/** Subject, verb, two nouns and a full stop. One target language keeps that order, and the other mirrors the middle. */
const random = new Random(7);
const sentences = Array.from({ length: 900 }, () => ['s', 'v', 'a', 'b'].map((kind) => `${kind}${random.below(9)}`));
const lines = (spell) => sentences.map((words) => `${spell(words).join(' ')} .`);
const mirrored = ([subject, ...rest]) => [subject, ...rest.reverse()];
const upper = (words) => words.map((word) => word.toUpperCase());
const source = scratch.write(
  'source',
  lines((words) => words),
);
const targets = {
  same: scratch.write('same', lines(upper)),
  mirrored: scratch.write(
    'mirrored',
    lines((words) => upper(mirrored(words))),
  ),
};

const links = scratch.write(
  'mirrored.links',
  sentences.map(() => '0-0 1-3 2-2 3-1 4-4'),
);

async function train(target, options = {}) {
  const reporter = recordingReporter();
  const said = [];
  const report = await trainSystem({
    ...{ source, target: targets[target], sourceLanguage: 'en', targetLanguage: 'ja', tokenized: true, tuning: false },
    ...{ classLm: false, operationModel: false, waw: false, rewriteUnknown: false, work: scratch.path('work') },
    ...{ output: scratch.path('system'), reporter: { ...reporter, info: (line) => said.push(line) }, ...options },
  });
  const manifest = JSON.parse(readFileSync(scratch.path('system/system.json'), 'utf8'));
  return { report, said, manifest };
}

describe('train, on languages whose order differs', () => {
  let trained;
  beforeAll(async () => {
    trained = await train('mirrored');
  });

  it('chooses learned preordering, says why, and counts its steps rightly', () => {
    expect(trained.report.choices.preorder).toEqual({
      value: true,
      reason: expect.stringContaining('30.0% of the dev'),
    });
    expect(trained.said).toContainEqual(expect.stringMatching(/Chose --preorder learned, since .* and 0.0% do after/));
    expect(trained.said.findLast((line) => line.startsWith('['))).toMatch(/^\[(\d+)\/\1\]/);
  });

  it('stores one model for both jobs, and translates in the right order without a jump', async () => {
    expect(trained.manifest.version).toBe(2);
    expect(readdirSync(scratch.path('system')).filter((name) => name.startsWith('context-'))).toHaveLength(1);
    const translator = new Translator(await loadSystem(scratch.path('system')), { search: { distortionLimit: 0 } });
    expect(translator.translate('s1 v2 a3 b4 .')).toBe('S1 B4 A3 V2 .');
  });

  it('lets a flag override each choice', async () => {
    const { report, manifest } = await train('mirrored', { preorder: ['none'], search: { distortionLimit: 5 } });
    expect(report.choices).toBeUndefined();
    expect(manifest.search.distortionLimit).toBe(5);
    expect(manifest.preprocessing.preorder).toBeUndefined();
  });

  it('neither preorders nor needs the new format without the context model', async () => {
    const { report, manifest } = await train('mirrored', { context: false, exactMatch: false });
    expect(Object.keys(report.choices)).toEqual(['distortionLimit']);
    expect(manifest.version).toBe(1);
  });

  it("aligns the reordered text again, but never replaces the user's links", async () => {
    expect(trained.report.ran).toContain('reordered-links');
    const { report } = await train('mirrored', { links, work: scratch.path('fresh') });
    expect(report.choices.preorder.value).toBe(true);
    expect(report.ran.filter((name) => name === 'links' || name === 'reordered-links')).toEqual([]);
  });

  it('chooses nothing with the preset plain', async () => {
    const { report } = await train('mirrored', { preset: 'plain' });
    expect(report.choices).toBeUndefined();
  });
});

it('train does not try preordering on languages of one order', async () => {
  const { report, said } = await train('same');
  expect(report.choices.preorder).toEqual({ value: false, reason: expect.stringContaining('only 0.0%') });
  expect(report.ran).not.toContain('trial-context');
  expect(said.findLast((line) => line.startsWith('['))).toMatch(/^\[(\d+)\/\1\]/);
});

describe('the measure of word order', () => {
  it('counts crossed pairs of linked words, and those from beyond each limit', async () => {
    // Of the words 0, 1, 10 and 14, which have links, the last comes first: 3 of 6 pairs, from 14, 13 and 4 words apart.
    const files = {
      source: scratch.write('one', ['w '.repeat(15)]),
      links: scratch.write('links', ['0-1 1-2 10-3 14-0']),
    };
    const { original } = await wordOrderStep.run({}, files);
    expect([original.crossed, ...original.crossedBeyond].map((share) => Math.round(6 * share))).toEqual([
      3, 2, 2, 0, 0,
    ]);
    expect(chooseLimit(original).value).toBe(16);
  });

  it('drops a preordering that puts little right', () => {
    expect(ruleOutPreordering({ crossed: 0.3 })).toBeUndefined();
    expect(choosePreordering({ original: { crossed: 0.3 }, preordered: { crossed: 0.28 } }).value).toBe(false);
  });
});

describe('the family learned, on its own', () => {
  const input = scratch.write('input', ['s1 v2 a3 b4 .', '']);
  const output = scratch.path('ordered');

  it.each([[['learned']], [['short', 'learned']]])(
    '%j learns from the source and its links alone',
    async (families) => {
      const rules = scratch.path(`${families.join('-')}.rules`);
      expect((await learnRules({ families, source, links, output: rules })).pairs).toBe(sentences.length);
      await applyRules({ rules, input, output, best: true });
      expect(readFileSync(output, 'utf8')).toBe('s1 b4 a3 v2 .\n\n');
    },
  );

  it('refuses the settings of joined lattices', async () => {
    const settings = { 'lattice.scoring': 'nodes' };
    await expect(applyRules({ rules: scratch.path('learned.rules'), input, settings })).rejects.toThrow(
      'no effect on learned',
    );
  });

  it('names the model that is missing', async () => {
    const rules = scratch.write('moved.rules', readFileSync(scratch.path('learned.rules'), 'utf8'));
    await expect(applyRules({ rules, input, output })).rejects.toThrow('moved.rules.context; name it with --context');
  });
});

it('starts tuning on a sample of the dev set when the corpus is large', async () => {
  const { largeCorpus } = PRESETS.best;
  onTestFinished(() => void Object.assign(PRESETS.best, { largeCorpus }));
  PRESETS.best.largeCorpus = sentences.length;
  const [devSource, devTarget] = [source, targets.mirrored].map((path, side) =>
    scratch.write(`dev${side}`, readFileSync(path, 'utf8').split('\n').slice(0, 400)),
  );
  const tuning = { nbest: 5, iterations: 2 };
  const { said, report } = await train('mirrored', { devSource, devTarget, context: false, tuning, threads: 1 });
  expect(said).toContainEqual(expect.stringMatching(/Warm-up 1: .* on one sentence in 2/));
  expect(report.tuning.score).toBeGreaterThan(95);
});
