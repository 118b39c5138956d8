import { expect, it, vi } from 'vitest';
import { runTuning } from '../../../src/tune/runs.js';
import { recordingReporter } from '../../support/files.js';

vi.mock('../../../src/tune/mira.js', () => ({ optimizeWithMira: async () => ({ weights: [0, 1] }) }));

it.each([
  ['settles', true, [30.9, 31.2, 31.4, 31.45, 40], 4],
  ['recovers from bad iterations', true, [18.9, 9, 14.5, 14.8, 17.8, 20.4, 20.8, 20.75, 40], 8],
  ['stalls', true, [43.5, 42.6, 44.2, 43.7, 43.7, 50], 5],
  ['settles, but from flat weights', false, [30.9, 31.2, 31.4, 31.45, 31.4, 31.4, 40], 6],
])('ends a run of MIRA that %s', async (_, startsWell, scores, iterations) => {
  let done = 0;
  const translate = async (_weights, _nbest, pool) => {
    pool.add(0, Float32Array.of(done, 0), Float32Array.of(done), 0);
    return scores[done++];
  };
  const set = { metric: { label: 'BLEU', size: 1 }, inputs: [{}], translate };
  const settings = { runs: 1, iterations: 15, nbest: 1, seed: 1, optimizer: 'mira', startsWell };
  const checkpoint = { read: () => undefined, write: async () => {} };
  const [run] = await runTuning(set, [1, 0], settings, { checkpoint, reporter: recordingReporter(), threads: 1 });
  expect(run).toHaveLength(iterations);
});

it.each([
  [1000, [5, 5, 5, 5, 5, 5, 1, 1, 1]],
  [399, [1, 1, 1, 1, 1, 1]],
])('warms up on a sample of %i sentences only if that is much smaller', async (sentences, strides) => {
  const scores = [20, 9, 17, 24, 25, 25.05, 25, 24, 24.5];
  const calls = [];
  const translate = async (weights, _nbest, pool, stride = 1) => {
    pool.add(0, Float32Array.of(calls.length, 0), Float32Array.of(0), 0);
    return scores[calls.push({ weights, stride }) - 1];
  };
  const set = { metric: { label: 'BLEU', size: 1 }, inputs: new Array(sentences), translate };
  const settings = { runs: 1, iterations: 15, nbest: 1, seed: 1, optimizer: 'mira', startsWell: true, warmsUp: true };
  const checkpoint = { read: () => undefined, write: async () => {} };
  const [run] = await runTuning(set, [1, 0], settings, { checkpoint, reporter: recordingReporter(), threads: 1 });
  expect(calls.map(({ stride }) => stride)).toEqual(strides);
  // A sample's score is never taken for that of the whole set.
  expect(run.map(({ score }) => score)).toEqual(scores.filter((_, at) => strides[at] === 1));
});
