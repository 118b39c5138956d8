import { expect, it } from 'vitest';
import { Random } from '../../../models/random.js';
import { createMetric } from '../../../src/metrics/create.js';
import { readTestSet } from '../../../src/metrics/test-set.js';
import { readNbestPool } from '../../../src/tune/mert/nbest-pool.js';
import { optimizeWeights } from '../../../src/tune/mert/optimize.js';
import { optimizeWithMira } from '../../../src/tune/mira.js';
import { CandidatePool } from '../../../src/tune/pool.js';
import { describeShared, sharedPath } from '../../support/files.js';

const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** A candidate's errors grow as its score under hidden weights falls. The last feature is constant within a sentence. */
function planted(offsetWeight) {
  const random = new Random(11);
  const pool = new CandidatePool({ sentences: 100, features: 4, statistics: 2 });
  const sentences = Array.from({ length: 100 }, (_, sentence) =>
    Array.from({ length: 20 }, () => {
      const features = [...[0, 1, 2].map(() => Math.fround(4 * random.next())), sentence];
      const offset = Math.fround(4 * offsetWeight * random.next());
      const errors = Math.fround(20 - dot(features, [1, -2, 0.5, 0]) - offset);
      pool.add(sentence, features, [errors, 30], offset);
      return { features, offset, errors };
    }),
  );
  const rateOf = (scoreOf) =>
    sentences.reduce((sum, list) => sum + list.toSorted((a, b) => scoreOf(b) - scoreOf(a))[0].errors, 0) / 30;
  return {
    least: rateOf(({ errors }) => -errors),
    rateAt: (weights) => rateOf(({ features, offset }) => dot(features, weights) + offset),
    options: { pool, metric: createMetric({ name: 'ter' }), weights: [-1, 1, 0, 0.7], sentenceLength: 30, threads: 1 },
  };
}

it.each([
  ['MIRA', optimizeWithMira],
  ['MERT', optimizeWeights],
])('%s lowers an error rate, and leaves a constant feature alone', async (_, optimize) => {
  const { least, rateAt, options } = planted(0);
  const { weights, score } = await optimize(options);
  expect(rateAt(options.weights)).toBeGreaterThan(least + 20);
  expect(score).toBeCloseTo(rateAt(weights), 6);
  expect(score).toBeLessThan(least + 0.05);
  expect(weights[3]).toBe(0.7);
  expect(Math.abs(weights[0]) + Math.abs(weights[1]) + Math.abs(weights[2])).toBeCloseTo(1, 9);
});

it('keeps the scale that it has learnt against a fixed weight, and repeats by its seed', async () => {
  const { least, rateAt, options } = planted(2);
  const result = await optimizeWithMira(options);
  expect(rateAt(result.weights)).toBeLessThan(least + 0.1);
  expect(result.weights[1]).toBeLessThan(-1);
  expect(await optimizeWithMira(options)).toEqual(result);
  expect(await optimizeWithMira({ ...options, seed: 2 })).not.toEqual(result);
});

describeShared("Moses's pool", () => {
  it("reaches the BLEU of Moses's kbmira from its flat weights", async () => {
    const metric = createMetric();
    const segments = await readTestSet({ references: [sharedPath('moses/mert/reference.en')] });
    const { pool } = await readNbestPool({ files: [sharedPath('moses/mert/pool.nbest.gz')], metric, segments });
    const weights = [-1, 0.2, 0.2, 0.2, 0.2, 0.2, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3, 0.3, 0.5];
    const { score } = await optimizeWithMira({ pool, metric, weights, sentenceLength: 25 });
    // kbmira gives 8.24, 8.29 and 8.25 on three seeds.
    expect(score).toBeGreaterThan(8.29);
  });
});
