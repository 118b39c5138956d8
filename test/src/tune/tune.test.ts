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
