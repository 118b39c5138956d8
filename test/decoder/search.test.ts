import { beforeAll, describe, expect, it } from 'vitest';
import { sentenceLattice } from '../../decoder/lattice/lattice.js';
import { inputPath } from '../../decoder/translation.js';
import { Random } from '../../models/random.js';
import { FEATURES } from '../../src/features/features.js';
import { loadSystem } from '../../src/index.js';
import { allPaths, bruteForce } from '../support/brute-force.js';
import { ALL_VARIANTS, PLAIN_FEATURES } from '../support/features/index.js';
import { scratchFolder } from '../support/files.js';
import { randomLattice, randomPreordering, randomSentence, writeRandomSystem } from '../support/random-system.js';
import { TOY_PAIRS, toyPath } from '../support/toy.js';

const scratch = scratchFolder();
const UNPRUNED = { popLimit: 0, stackSize: 0, beamThreshold: 0, tableLimit: 0 };
const LIST = 25;
const PHRASE_FEATURES = FEATURES.filter(({ createScorer }) => createScorer);

const spansOf = ({ phrases }) => phrases.map(({ from, to }) => `${from}-${to}`).join();
const near = (one, other) => Math.abs(one - other) < 1e-3;

/** The list has the expected scores, and each entry is a real derivation with its own features and total. */
function expectList(translations, expected, all, weights) {
  expect(translations).toHaveLength(expected.length);
  for (const [rank, translation] of translations.entries()) {
    expect(translation.score).toBeCloseTo(expected[rank].score, 3);
    const total = translation.features.reduce((sum, value, slot) => sum + value * weights[slot], 0);
    expect(total).toBeCloseTo(translation.score, 3);
    const same = ({ text, spans, features }) =>
      text === translation.text &&
      spans === spansOf(translation) &&
      features.every((value, slot) => near(value, translation.features[slot]));
    expect(all.some(same), `${translation.text} over ${spansOf(translation)}`).toBe(true);
  }
}

it('has a plain version of every registered feature, for brute force', () => {
  const cure = 'give each type an entry in test/support/features/index.ts';
  expect(Object.keys(PLAIN_FEATURES).sort(), cure).toEqual(PHRASE_FEATURES.map(({ type }) => type).sort());
  for (const { type } of PHRASE_FEATURES) expect(ALL_VARIANTS[type]?.length, `variants of ${type}`).toBeGreaterThan(0);
});

const SYSTEMS = [
  ['the usual features', {}],
  ['word-based msd', { orientation: ['wbe-msd-bidirectional-fe'] }],
  ['phrase-based mslr', { orientation: ['phrase-mslr-bidirectional-fe'], 'language-model': [2] }],
  ['hierarchical msd', { orientation: ['hier-msd-bidirectional-fe'] }],
  ['hierarchical mslr', { orientation: ['hier-mslr-bidirectional-fe'], 'language-model': [1] }],
  ['one-way tables', { orientation: ['hier-monotonicity-backward-f', 'wbe-leftright-forward-fe'] }],
  // Beside a unigram model, hypotheses recombine on the feature's own state alone, so a state that is too small shows.
  ...Object.entries(PLAIN_FEATURES)
    .filter(([, { variants }]) => variants)
    .map(([type, { variants }]) => [type, { 'language-model': [1], [type]: variants }]),
  ['all together', ALL_VARIANTS],
];

describe.each(SYSTEMS.map(([name, features], index) => [name, features, index]))('with %s', (_, features, seed) => {
  const needsPositions = Object.keys(features).some((type) => PLAIN_FEATURES[type].needsPositions);
  let models;
  let system;
  beforeAll(async () => {
    models = await writeRandomSystem(scratch, seed, features);
    ({ system } = models);
  });

  function inputs(random, length) {
    const uneven = needsPositions ? [] : [randomLattice(random, length + 2), randomLattice(random, length + 1)];
    return [
      randomSentence(random, 1),
      randomSentence(random, length),
      randomPreordering(random, length - 1),
      ...uneven,
    ];
  }

  it.each([
    [0, 7],
    [2, 6],
    [3, 6],
    [-1, 5],
  ])('unpruned search equals brute force at limit %i', (distortionLimit, length) => {
    const random = new Random(seed, length + distortionLimit);
    for (const earlyDistortion of [false, true]) {
      const settings = { distortionLimit, earlyDistortion };
      const decoders = [{ algorithm: 'cube' }, { algorithm: 'stack' }, { margin: 1e6 }].map((kind) =>
        system.decoder({ ...UNPRUNED, ...settings, ...kind }),
      );
      for (const lattice of inputs(random, length)) {
        const all = bruteForce(models, lattice, settings);
        const texts = new Set();
        const distinct = all.filter(({ text }) => !texts.has(text) && texts.add(text));
        for (const decoder of decoders) {
          const list = (options) => decoder.decode(lattice, options).translations;
          expectList(list({}), all.slice(0, 1), all, models.weights);
          expectList(list({ nbest: LIST }), all.slice(0, LIST), all, models.weights);
          expectList(list({ nbest: LIST, distinct: true }), distinct.slice(0, LIST), all, models.weights);
        }
      }
    }
  });

  it('gives a whole path a translation under the harshest pruning', () => {
    const random = new Random(seed, 99);
    const harshest = { histogram: 1, threshold: 1, zone: 0 };
    const jumps = {
      wawPruning: Boolean(features.waw) && harshest,
      contextPruning: Boolean(features.context) && harshest,
    };
    for (const pruning of [{ popLimit: 1 }, { margin: 0 }, { stackSize: 1, beamThreshold: 1 }]) {
      for (const distortionLimit of [1, 2, 4, -1]) {
        // A reward for jumping drives the search into its tightest corners.
        const decoder = system.withWeights({ Distortion: [-2] }).decoder({ ...pruning, distortionLimit, ...jumps });
        for (const lattice of Array.from({ length: 6 }, () => inputs(random, 11)).flat()) {
          expect(allPaths(lattice)).toContainEqual(inputPath(decoder.decode(lattice).translations[0]));
        }
      }
    }
  });
});

// Some features read the links inside phrases. Random sentences meet few long phrases, and one table has few kinds.
it.each([100, 101, 102, 103, 104, 105])(
  'equals brute force around each long phrase of random table %i',
  async (seed) => {
    const models = await writeRandomSystem(scratch, seed, ALL_VARIANTS);
    const settings = { distortionLimit: -1 };
    const decoder = models.system.decoder({ ...UNPRUNED, ...settings });
    for (const { source } of models.pairs.filter((pair) => pair.source.length > 1)) {
      const sentence = sentenceLattice([...source, 'c'].map((word, position) => ({ word, position })));
      const all = bruteForce(models, sentence, settings);
      expectList(decoder.decode(sentence, { nbest: all.length + 1 }).translations, all, all, models.weights);
    }
  },
);

describe('single properties', () => {
  let models;
  let system;
  beforeAll(async () => {
    models = await writeRandomSystem(scratch, 50, { waw: [{}] });
    ({ system } = models);
  });

  it('early distortion is standard distortion plus the jump to the end', () => {
    const random = new Random(2);
    const slot = 7;
    const decoder = system.decoder({ distortionLimit: 5, earlyDistortion: true });
    for (let round = 0; round < 20; round++) {
      const lattice = round % 2 ? randomSentence(random, 9) : randomPreordering(random, 9);
      for (const translation of decoder.decode(lattice, { nbest: 200 }).translations) {
        const jumps = translation.phrases.reduce((sum, { jump }) => sum + Math.abs(jump), 0);
        const toEnd = inputPath(translation).filter(({ from }) => from >= translation.phrases.at(-1).to).length;
        expect(translation.features[slot] + jumps + toEnd).toBe(0);
      }
    }
  });

  it('spends more on a wider margin, whatever the scale of the weights, and lets a later pop limit replace it', () => {
    const sentence = randomSentence(new Random(5), 14);
    const run = (own, search) => own.decoder({ distortionLimit: 4, beamThreshold: 0, ...search }).decode(sentence);
    const efforts = [0, 3, 6].map((margin) => run(system, { margin }).hypotheses);
    expect(efforts[0]).toBeLessThan(efforts[1]);
    expect(efforts[1]).toBeLessThan(efforts[2]);
    const scaled = system.features.map(({ name, weights }) => [name, weights.map((weight) => 4 * weight)]);
    expect(run(system.withWeights(Object.fromEntries(scaled)), { margin: 3 }).hypotheses).toBe(efforts[1]);
    const stored = system.withDefaults({ search: { margin: 0 } });
    expect(run(stored, { popLimit: 40 })).toEqual(run(system, { popLimit: 40 }));
    expect(run(stored, {}).hypotheses).toBe(efforts[0]);
  });

  it('still moves a verb under a vast margin, where only the beam threshold prunes', async () => {
    const toy = await loadSystem(toyPath('moses.ini'));
    const [[german, english]] = TOY_PAIRS;
    expect(toy.decoder({ margin: 1e6 }).decode(german).translations[0].text).toBe(english);
    expect(toy.decoder({ distortionLimit: 0 }).decode(german).translations[0].text).not.toBe(english);
  });

  it('says what WaW needs on a lattice without positions', () => {
    expect(() => system.decoder().decode(randomLattice(new Random(3), 4))).toThrow(/word\|TAG\|position/);
  });

  it('translates an empty input and the longest one allowed', () => {
    const decoder = system.decoder({ distortionLimit: 18, popLimit: 20 });
    expect(decoder.decode('', { nbest: 5 }).translations).toMatchObject([{ text: '', score: 0 }]);
    const sentence = randomSentence(new Random(4), 2000);
    expect(inputPath(decoder.decode(sentence, { nbest: 5 }).translations[4])).toEqual(sentence.arcs);
  });
});

it('searches as well with look-ahead as without when the weights reward jumps', async () => {
  const models = await writeRandomSystem(scratch, 60, { orientation: ['hier-msd-bidirectional-fe'] });
  const system = models.system.withWeights({ Orientation0: [3, 2, 0, 0, 0, 0], Distortion: [0] });
  const random = new Random(6);
  const sentences = Array.from({ length: 40 }, () => randomSentence(random, 12));
  const [ahead, plain] = [true, false].map((lookahead) => {
    const decoder = system.decoder({ lookahead, popLimit: 10, distortionLimit: 6 });
    return sentences.reduce((sum, sentence) => sum + decoder.decode(sentence).translations[0].score, 0);
  });
  expect(ahead).toBeGreaterThanOrEqual(plain);
});

it.each([[['waw']], [['context']], [['waw', 'context']]])(
  'pruning by %s leaves exactly the jumps that its definition allows',
  async (types) => {
    const models = await writeRandomSystem(scratch, 50, Object.fromEntries(types.map((type) => [type, [{}]])));
    const random = new Random(1);
    for (const pruning of [
      { histogram: 2, threshold: 0.25, zone: 1 },
      { histogram: 1, threshold: 0, zone: 0 },
      { histogram: 3, threshold: 0.01, zone: 2 },
    ]) {
      const sentence = randomSentence(random, 5);
      const settings = { distortionLimit: 5, ...Object.fromEntries(types.map((type) => [`${type}Pruning`, pruning])) };
      const all = bruteForce(models, sentence, settings);
      expect(all.length).toBeLessThan(bruteForce(models, sentence, { distortionLimit: 5 }).length);
      const { translations } = models.system.decoder({ ...UNPRUNED, ...settings }).decode(sentence, { nbest: 1e6 });
      expect(translations.map(spansOf).sort()).toEqual(all.map(({ spans }) => spans).sort());
    }
  },
);
