import { expect, test } from 'vitest';
import { Random } from '../../../../models/random.js';
import { forEachSample } from '../../../../src/train/waw/samples.js';
import { WawTally } from '../../../../src/train/waw/tally.js';

test('samples hold the whole window, and farther words weigh 1 on average', () => {
  const random = new Random(1);
  const order = Int32Array.from({ length: 14 }, (_, at) => at);
  random.shuffle(order);
  const rounds = 3000;
  const totals = new Map();
  for (let round = 0; round < rounds; round++) {
    forEachSample(order, 3, random, (from, to, follows, weight) => {
      const key = `${from} ${to} ${follows}`;
      totals.set(key, (totals.get(key) ?? 0) + weight);
    });
  }
  expect(totals.size).toBe((14 * 15) / 2);
  order.forEach((next, step) => {
    const from = order[step - 1] ?? -1;
    for (const to of order.subarray(step)) {
      const mean = totals.get(`${from} ${to} ${to === next}`) / rounds;
      if (to === next || Math.abs(to - from - 1) <= 3) expect(mean).toBe(1);
      else expect(Math.abs(mean - 1)).toBeLessThan(0.2);
    }
  });
});

// Jumps of 0, then 8 forward, 9 back, and seven of 0.
const order = Int32Array.of(0, 9, 1, 2, 3, 4, 5, 6, 7, 8);

function report(limit, probability) {
  const tally = new WawTally(limit);
  tally.add({ logProbability: (from, to) => Math.log(probability(from, to)) }, order);
  return tally.report();
}

test('a worked example', () => {
  const result = report(18, (from, to) => (to === from + 1 ? 0.8 : from === 0 && to === 9 ? 0.4 : 0.01));
  expect([result.precision, result.recall, result.fScore]).toEqual([8 / 9, 8 / 10, 16 / 19]);
  expect(result.jumps.longForward).toMatchObject({ steps: 1, model: { top1: 0, top3: 1 }, baseline: { top3: 0 } });
  // Eight candidates tie after the jump forward.
  expect(result.jumps.longBackward).toMatchObject({ steps: 1, model: { top1: 1 / 8, top3: 3 / 8 } });
  expect(result.jumps.all.baseline).toEqual({ top1: 0.8, top3: 0.8 });
  expect(result.jumps.longBackward.expected).toBeCloseTo(0.03);
  expect(result.pruning.forward).toEqual({ right: 1, kept: 1, rightKept: 1 });
});

test('a jump beyond the limit is counted apart', () => {
  const { all, long } = report(8, () => 0.1).jumps;
  expect([all.steps, all.beyondLimit, long.steps, long.beyondLimit]).toEqual([9, 1, 1, 1]);
  expect(report(-1, () => 0.1).jumps.all.steps).toBe(10);
});
