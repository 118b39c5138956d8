import { describe, expect, it } from 'vitest';
import { Random } from '../../../../models/random.js';
import { createMetric } from '../../../../src/metrics/create.js';
import { readTestSet } from '../../../../src/metrics/test-set.js';
import { readNbestPool } from '../../../../src/tune/mert/nbest-pool.js';
import { optimizeWeights } from '../../../../src/tune/mert/optimize.js';
import { CandidatePool } from '../../../../src/tune/pool.js';
import { describeShared, scratchFolder, sharedPath } from '../../../support/files.js';

const scratch = scratchFolder();
const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
const norm = (weights) => weights.reduce((sum, weight) => sum + Math.abs(weight), 0);

/** A candidate scores 1 if it is the best under hidden weights. The last feature is constant within a sentence. */
function planted(sentenceCount, offsetOf = () => 0) {
  const random = new Random(7);
  const pool = new CandidatePool({ sentences: sentenceCount, features: 5, statistics: 2 });
  const best = (candidates, weights) => {
    const total = ({ features, offset }) => dot(features, weights) + offset;
    return candidates.reduce((top, other) => (total(other) > total(top) ? other : top));
  };
  const sentences = Array.from({ length: sentenceCount }, (_, sentence) => {
    const candidates = Array.from({ length: 30 }, () => ({
      features: [...[1, 10, 1, 3].map((scale) => Math.fround(scale * random.next())), sentence / 10],
      offset: offsetOf(random),
    }));
    const right = best(candidates, [0.5, -0.05, 0.3, 0.15, 0]);
    for (const one of candidates) pool.add(sentence, one.features, [one === right ? 1 : 0, 1], one.offset);
    return { candidates, right };
  });
  const scoreOf = (weights) =>
    (100 * sentences.filter(({ candidates, right }) => best(candidates, weights) === right).length) / sentenceCount;
  return { scoreOf, options: { pool, metric: createMetric({ name: 'krs' }), weights: [0, 0, -1, 1, 0.7], threads: 1 } };
}

describe('optimizeWeights', () => {
  it('finds planted weights, normalises them, and keeps the weight of a constant feature', async () => {
    const { options, scoreOf } = planted(60);
    const { weights, score, startScore, constant } = await optimizeWeights(options);
    expect(score).toBeGreaterThan(95);
    expect([score, startScore]).toEqual([scoreOf(weights), scoreOf(options.weights)]);
    expect(norm(weights.slice(0, 4))).toBeCloseTo(1, 12);
    expect([weights[4], constant]).toEqual([0.7, [4]]);
  });

  it('lets a fixed weight set the scale', async () => {
    const { options, scoreOf } = planted(60);
    const { weights, score } = await optimizeWeights({ ...options, weights: [5, 0, 0, 0, 0], fixed: [0] });
    expect([weights[0], score]).toEqual([5, scoreOf(weights)]);
    expect(score).toBeGreaterThan(95);
    expect(norm(weights.slice(1))).toBeGreaterThan(4);
  });

  it('reports the true score of normalised weights against offsets', async () => {
    const { options, scoreOf } = planted(60, (random) => [0, -0.125, -100][random.below(3)]);
    const { weights, score } = await optimizeWeights(options);
    expect(score).toBe(scoreOf(weights));
    expect(score).toBeGreaterThan(90);
    expect(norm(weights.slice(0, 4))).toBeCloseTo(1, 12);
  });

  it('starts from zero, and leaves all weights alone when none is free', async () => {
    const { options } = planted(40);
    expect((await optimizeWeights({ ...options, weights: [0, 0, 0, 0, 0], restarts: 0 })).score).toBeGreaterThan(80);
    const still = await optimizeWeights({ ...options, weights: [1, 0, 0, 2, 3], fixed: [0, 1, 2, 3] });
    expect(still.weights).toEqual([1, 0, 0, 2, 3]);
  });

  it('depends on the seed, and not on the number of threads', async () => {
    const options = { ...planted(340).options, restarts: 3 };
    const alone = await optimizeWeights(options);
    expect(await optimizeWeights({ ...options, threads: 2 })).toEqual(alone);
    expect((await optimizeWeights({ ...options, seed: 2 })).weights).not.toEqual(alone.weights);
  });

  it.each([
    [{ weights: [1] }, '1 weights for 5'],
    [{ fixed: [5] }, 'no weight 5'],
    [{ restarts: -1 }, '--restarts'],
    [{ metric: createMetric() }, 'statistics of BLEU'],
  ])('refuses bad options %#', async (change, message) => {
    await expect(optimizeWeights({ ...planted(1).options, ...change })).rejects.toThrow(message);
  });
});

describe('pools from n-best lists', () => {
  const metric = createMetric();
  const segments = [{ references: ['a ||| x= c d'] }];
  const read = (lines, more) => readNbestPool({ files: [scratch.write('nbest', lines)], metric, segments, ...more });
  const entry = '0 ||| p q r s ||| LM0= -1 TM= 1 2 ||| 3';

  it('takes bars as words, and merges equal entries', async () => {
    const { pool, featureNames } = await read([
      entry,
      entry,
      '0 ||| a ||| x= c d ||| LM0= -2 TM= 1 2 ||| 3 ||| 0=0 ||| 0-0',
    ]);
    expect([pool.size, featureNames]).toEqual([2, ['LM0', 'TM', 'TM']]);
    expect((await optimizeWeights({ pool, metric, weights: [1, 1, 1] })).score).toBe(100);
  });

  it('reads links for KRS', async () => {
    const linked = {
      references: ['x y'],
      source: 'a b',
      referenceLinks: [
        [
          [0, 1],
          [1, 0],
        ],
      ],
    };
    const more = { metric: createMetric({ name: 'krs' }), segments: [linked] };
    const { pool } = await read(
      ['0 ||| x y ||| D= 0 ||| 0 ||| 0-0 1-1', '0 ||| x y ||| D= -3 ||| 0 ||| 0-1 1-0'],
      more,
    );
    expect([...pool.pack().arrays.statistics]).toEqual([0, 1, 1, 1]);
    await expect(read([entry], more)).rejects.toThrow('needs links');
  });

  it('fails when BLEU is 0 throughout', async () => {
    const { pool } = await read([entry, '0 ||| t u v w ||| LM0= -2 TM= 1 2 ||| 3']);
    await expect(optimizeWeights({ pool, metric, weights: [1, 1, 1] })).rejects.toThrow('BLEU is 0');
  });

  it.each([
    [['plain text'], 'line 1: this is not an n-best entry'],
    [[entry, '0 ||| a ||| LM0= -1 ||| 3'], 'line 2: the features differ'],
    [['0 ||| a ||| LM0= nan ||| 3'], '"nan" is not a value of LM0'],
    [[entry.replace('0', '1')], 'beyond the 1 references'],
    [[], 'no entry for sentence 0'],
  ])('refuses bad lists %#', async (lines, message) => {
    await expect(read(lines)).rejects.toThrow(message);
  });
});

describeShared("Moses's pool", () => {
  it("reaches the BLEU of Moses's optimiser from flat weights", async () => {
    const metric = createMetric();
    const segments = await readTestSet({ references: [sharedPath('moses/mert/reference.en')] });
    const { pool, featureNames } = await readNbestPool({
      files: [sharedPath('moses/mert/pool.nbest.gz')],
      metric,
      segments,
    });
    const { score } = await optimizeWeights({ pool, metric, weights: featureNames.map(() => 1), threads: 1 });
    expect(score).toBeGreaterThanOrEqual(8.95);
  });
});
