import { existsSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { loadSystem, tuneSystem } from '../../../src/index.js';
import { runCli } from '../../support/cli.js';
import { recordingReporter, scratchFolder } from '../../support/files.js';
import { TOY_PAIRS, toyPath, toyText, writeToy } from '../../support/toy.js';

const scratch = scratchFolder();
const source = scratch.write(
  'dev.de',
  TOY_PAIRS.map(([german]) => german),
);
const references = [
  scratch.write(
    'dev.en',
    TOY_PAIRS.map(([, english]) => english),
  ),
];
let timid;

beforeAll(async () => {
  timid = (await loadSystem(toyPath('moses.ini'))).withWeights({ Distortion0: [0.7] });
});

const tune = (name, options) =>
  tuneSystem(timid, { source, references, output: scratch.path(name), threads: 1, ...options });

it('learns to move the verb, and stores the system', async () => {
  const { report } = await tune('tuned');
  expect(report.runs[0][0]).toBeLessThan(50);
  expect(report.score).toBeCloseTo(100, 6);
  expect(report.weights).toMatchObject({ InputFeature0: [0.2], UnknownWordPenalty0: [1] });
  const decoder = (await loadSystem(scratch.path('tuned'))).decoder();
  for (const [german, english] of TOY_PAIRS) expect(decoder.decode(german).translations[0].text).toBe(english);
});

it('repeats on any number of threads, and after a break', async () => {
  const { report } = await tune('unbroken', { runs: 2, threads: 2 });
  expect(report.runs).toHaveLength(2);
  const breaking = recordingReporter();
  breaking.info = (message) => {
    if (message.startsWith('Run 2, iteration 2')) throw new Error('killed');
  };
  await expect(tune('broken', { runs: 2, reporter: breaking })).rejects.toThrow('killed');
  const reporter = recordingReporter();
  expect((await tune('broken', { runs: 2, reporter })).report).toEqual(report);
  expect(reporter.infos.slice(0, 2)).toEqual([
    expect.stringMatching(/^Resuming/),
    expect.stringMatching(/^Run 2, iteration 2/),
  ]);
  expect(existsSync(scratch.path('broken', 'tuning.checkpoint'))).toBe(false);
});

it('scores against the nearest of several references', async () => {
  const unrelated = scratch.write(
    'other.en',
    TOY_PAIRS.map(() => 'p q r s t u'),
  );
  expect((await tune('several', { references: [unrelated, ...references] })).report.score).toBeCloseTo(100, 6);
  await expect(tune('hopeless', { references: [unrelated] })).rejects.toThrow(/BLEU is 0/);
  expect(existsSync(scratch.path('hopeless', 'system.json'))).toBe(false);
});

it('tunes on lattices from the command line, and gives their scores a feature', async () => {
  const config = writeToy(scratch, 'plain', { 'moses.ini': (text) => text.replace(/^InputFeature.*/gm, '') });
  const reference = scratch.write('lattice.en', ['she has the small house bought .']);
  const flags = [
    '--source',
    toyPath('input.plf'),
    '--reference',
    reference,
    '-inputtype',
    2,
    '-dl',
    0,
    '--flat',
    '--json',
  ];
  const { stdout } = await runCli(['tune', '-f', config, '-o', scratch.path('lattices'), ...flags]);
  expect(JSON.parse(stdout).weights).toHaveProperty('InputFeature0');
  const decoded = await runCli(['decode', '-f', scratch.path('lattices')], { input: toyText('input.plf') });
  expect(decoded.stdout).toBe('she has the small house bought .\n');
});

it('refuses files of unequal length with both counts', async () => {
  const short = scratch.write('short.en', ['one line']);
  await expect(tune('unequal', { references: [short] })).rejects.toThrow(/32 lines, but .*short.en has 1/);
});

const perPair = (name, line) =>
  scratch.write(
    name,
    TOY_PAIRS.map(([german]) => line(german.split(' ').length)),
  );
// The participle, last but one in German, comes third in English.
const dragVerb = (at, length) => (at === length - 2 ? 2 : at < 2 || at === length - 1 ? at : at + 1);
const referenceAlignments = [
  perPair('dev.align', (length) => Array.from({ length }, (_, at) => `${at}-${dragVerb(at, length)}`).join(' ')),
];
const sourceTags = perPair('dev.pos', (length) => `PPER VAFIN ${'NN '.repeat(length - 4)}VVPP $.`);

it.each([
  ['ter', 'mert', 0, {}],
  ['ter', 'mira', 0, {}],
  ['chrf', 'mira', 100, {}],
  ['krs-v', 'mert', 100, { referenceAlignments, sourceTags }],
  ['lrscore', 'mira', 100, { referenceAlignments }],
])('tunes for %s with %s', async (name, optimizer, ideal, files) => {
  const { report } = await tune(`${name}-${optimizer}`, { metric: { name }, optimizer, nbest: 30, ...files });
  expect(Math.abs(report.runs[0][0] - ideal)).toBeGreaterThan(10);
  expect(report.score).toBeCloseTo(ideal, 4);
  expect(report.runs[0].length).toBeLessThan(8);
});

it('repeats with MIRA on any number of threads and after a break, but not from a checkpoint of MERT', async () => {
  const settings = { optimizer: 'mira', nbest: 30 };
  const { report } = await tune('mira', { ...settings, threads: 2 });
  const breaking = recordingReporter();
  breaking.info = (message) => {
    if (message.startsWith('Iteration 2')) throw new Error('killed');
  };
  await expect(tune('mira-broken', { nbest: 30, reporter: breaking })).rejects.toThrow('killed');
  await expect(tune('mira-broken', { ...settings, reporter: breaking })).rejects.toThrow('killed');
  const reporter = recordingReporter();
  expect((await tune('mira-broken', { ...settings, reporter })).report).toEqual(report);
  expect(reporter.infos[0]).toMatch(/^Resuming/);
});

it('measures the order of a lattice on its original sentence', async () => {
  const arcs = ['sie|X|0', 'hat|X|1', 'gelesen|X|4', 'das|X|2', 'buch|X|3', '.|X|5'].map(
    (word) => `(('${word}',1,1),),`,
  );
  const flags = (factors, original) => [
    ...['tune', '-f', toyPath('moses.ini'), '-o', scratch.path('order'), '-inputtype', 2, '-dl', 0, '--threads', 1],
    ...['--source', scratch.write('order.plf', [`(${arcs.join('')})`]), '--input-factors', factors],
    ...['--reference', scratch.write('order.en', ['she has read the book .']), '--original', original],
    ...['--reference-alignment', scratch.write('order.align', ['0-0 1-1 2-3 3-4 4-2 5-5'])],
    ...['--metric', 'krs', '--optimizer', 'mira'],
  ];
  const original = scratch.write('order.de', ['sie hat das buch gelesen .']);
  expect((await runCli(flags('word,tag,position', original))).stdout).toMatch(/^KRS = 100.00/);
  expect((await runCli(flags('word', original))).stderr).toMatch(/order.plf, line 1: this metric needs each word's/);
});

it.each([
  [{ optimizer: 'pro' }, /takes mert or mira/],
  [{ optimizer: 'mira', restarts: 3 }, /no effect with --optimizer mira/],
  [{ metric: { name: 'lrscore' } }, /LRscore needs --reference-alignment/],
  [{ referenceAlignments }, /--reference-alignment has no effect/],
  [{ metric: { name: 'krs-v', verbTags: ['WW'] }, referenceAlignments, sourceTags }, /no tag marks a verb/],
  [
    {
      metric: { name: 'krs' },
      referenceAlignments: [perPair('no.align', () => '')],
      original: perPair('one', () => 'a'),
    },
    /dev.de, line 1: position 1 is beyond/,
  ],
  [
    { metric: { name: 'per' }, optimizer: 'mira', nbest: 5, references: [perPair('far.en', () => 'p q')] },
    /PER is 100 or more/,
  ],
])('refuses bad settings %#', async (options, message) => {
  await expect(tune('refused', options)).rejects.toThrow(message);
});
