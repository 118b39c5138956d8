import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { LanguageModel } from '../../../models/language/model.js';
import { splitTokens } from '../../../models/tokens.js';
import { scoreFiles } from '../../../src/metrics/score.js';
import { decodeFile } from '../../../src/system/decode/decode-file.js';
import { loadSystem } from '../../../src/system/load.js';
import { runCli } from '../../support/cli.js';
import { describeShared, recordingReporter, scratchFolder, sharedPath } from '../../support/files.js';

const scratch = scratchFolder();
const linesOf = (path) => readFileSync(path, 'utf8').split('\n').slice(0, -1);

/** The lists of an n-best file. An entry's `derivation` is its words with all fields after the score. */
function readNbest(path) {
  const lists = [];
  for (const line of linesOf(path)) {
    const [id, text, features, score, ...rest] = line.split('|||').map((field) => splitTokens(field).join(' '));
    lists[id] ??= [];
    lists[id].push({
      text,
      features: features.split(' '),
      score: Number(score),
      derivation: [text, ...rest].join(' / '),
    });
  }
  return lists;
}

/** Moses sums in 32-bit floats, so the last of its six digits may be off by one. */
function sameFeatures(one, other) {
  const lastDigit = (value) => 10 ** (Math.floor(Math.log10(Math.max(Math.abs(value), 0.1))) - 5);
  const same = (field, at) => field === other[at] || Math.abs(field - other[at]) <= 1.5 * lastDigit(field);
  return one.length === other.length && one.every(same);
}

describeShared('the system trained with Moses', () => {
  const systems = {};
  beforeAll(async () => {
    for (const name of ['moses', 'msd', 'distance-only', 'lattice']) {
      systems[name] = await loadSystem(sharedPath(`moses/system/${name}.ini`));
    }
  });

  it("gives KenLM's sentence scores", () => {
    const model = new LanguageModel(systems.moses.data.features.find(({ name }) => name === 'LM0').model);
    const expected = linesOf(sharedPath('moses/system/lm-scores.test200.txt'));
    for (const [index, line] of linesOf(sharedPath('data/news-de-en/test.en')).slice(0, 200).entries()) {
      expect(model.scoreSentence(splitTokens(line)) / Math.LN10).toBeCloseTo(Number(expected[index].split(' ')[1]), 3);
    }
  });

  // Each case ends with the inputs on which the two best scores differ.
  it.each([
    ['distance', 'distance-only', { distortionLimit: 6 }, []],
    ['early', 'distance-only', { distortionLimit: 6, earlyDistortion: true }, []],
    ['msd', 'msd', { distortionLimit: 6 }, []],
    ['hier', 'moses', { distortionLimit: 6 }, []],
    ['lattice-monotone', 'lattice', { distortionLimit: 0 }, []],
    ['lattice-distortion', 'lattice', { distortionLimit: 4 }, []],
  ])('matches the exact %s lists', async (name, config, search, exceptions) => {
    const path = scratch.path(`${name}.nbest`);
    await decodeFile(systems[config], {
      input: sharedPath('moses/exact', config === 'lattice' ? 'lattices.plf' : 'sentences.de'),
      output: scratch.path('best'),
      search: { ...search, stackSize: 1500, beamThreshold: 0 },
      nbestList: { path, size: 30 },
      nbestSegmentation: true,
      nbestLinks: true,
    });
    const ours = readNbest(path);
    const theirs = readNbest(sharedPath(`moses/exact/${name}.nbest`));
    expect([...theirs.keys()].filter((id) => Math.abs(ours[id][0].score - theirs[id][0].score) > 0.002)).toEqual(
      exceptions,
    );
    let compared = 0;
    for (const [id, list] of theirs.entries()) {
      for (const entry of list) {
        // On a lattice, two paths can give the same words over the same nodes.
        const twins = ours[id].filter(({ derivation }) => derivation === entry.derivation);
        if (twins.length === 0) continue;
        compared++;
        expect(
          twins.some(({ features }) => sameFeatures(features, entry.features)),
          `${id}: ${entry.derivation}`,
        ).toBe(true);
      }
    }
    expect(compared / theirs.flat().length).toBeGreaterThan(0.98);
  });

  it("reaches Moses's BLEU on the test set", async () => {
    const output = scratch.path('test.en');
    await decodeFile(systems.moses, { input: sharedPath('data/news-de-en/test.de'), output, threads: 2 });
    const [{ score }] = await scoreFiles({ input: output, references: [sharedPath('data/news-de-en/test.en')] });
    expect(Math.abs(score - 17.16)).toBeLessThan(0.15);
  });

  it.each([0, 8])('translates every test lattice at limit %i', async (distortionLimit) => {
    const output = scratch.path('lattices.en');
    const input = sharedPath('data/news-de-en/test.plf.gz');
    const reporter = recordingReporter();
    await decodeFile(systems.lattice, {
      input,
      output,
      threads: 2,
      search: { distortionLimit, popLimit: 50 },
      reporter,
    });
    expect(linesOf(output).filter(Boolean)).toHaveLength(2525);
    expect(reporter.notices).toEqual([]);
  });
});

describeShared("Moses's regression cases", () => {
  describe.each(['early-distortion', 'lattice-distortion'])('%s', (name) => {
    const file = (own) => sharedPath('moses/regression', name, own);
    const run = (...flags) =>
      runCli(['decode', '-f', file('moses.ini'), '-input-file', file('input.txt'), ...flags], { cwd: scratch.path() });

    it('prints the expected lines and best entries', async () => {
      const { stdout, code } = await run();
      expect(code).toBe(0);
      expect(stdout.split('\n').slice(0, -1)).toEqual(linesOf(file('expected.txt')).map((line) => line.trimEnd()));
      const summary = (path) => readNbest(path).map(([best]) => [best.derivation, best.score.toFixed(3)]);
      expect(summary(scratch.path('nbest'))).toEqual(summary(file('expected.nbest')));
    });

    // What a beam threshold drops depends on the order of arrival, which in Moses is that of a hash table. Moses also
    // prints the best entry's input path beside a worse entry that took another, so paths are compared above only.
    it('finds each expected entry, with its features, when nothing is pruned', async () => {
      await run('-s', 0, '-beam-threshold', 0, '-n-best-list', 'all', 500);
      const ours = readNbest(scratch.path('all'));
      for (const [id, list] of readNbest(file('expected.nbest')).entries()) {
        for (const { text, features } of list) {
          expect(
            ours[id].some((entry) => entry.text === text && sameFeatures(entry.features, features)),
            text,
          ).toBe(true);
        }
      }
    });
  });
});
