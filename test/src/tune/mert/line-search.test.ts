import { describe, expect, it } from 'vitest';
import { Random } from '../../../../models/random.js';
import { FloatSorter } from '../../../../src/tune/mert/float-sorter.js';
import { LineSearch } from '../../../../src/tune/mert/line-search.js';
import { Ranking } from '../../../../src/tune/mert/ranking.js';
import { CandidatePool, PoolColumns } from '../../../../src/tune/pool.js';

const metric = { score: (sums) => sums[0] / (1 + sums[1]) };

function scoreAt(sentences, step) {
  const total = (line) => line.intercept + step * line.slope;
  const winners = sentences.map((lines) => lines.reduce((best, line) => (total(line) > total(best) ? line : best)));
  return metric.score([0, 1].map((at) => winners.reduce((sum, line) => sum + line.statistics[at], 0)));
}

/** Tries a point between every two crossings of any two lines. */
function bruteForce(sentences) {
  const crossings = sentences.flatMap((lines) =>
    lines.flatMap((a) => lines.map((b) => (a.intercept - b.intercept) / (b.slope - a.slope))),
  );
  const steps = [-1e9, ...new Set(crossings.filter(Number.isFinite)), 1e9].sort((a, b) => a - b);
  return Math.max(...steps.slice(1).map((step, at) => scoreAt(sentences, (step + steps[at]) / 2)));
}

describe('the line search', () => {
  it.each([
    ['with many ties', (random) => random.below(5) - 2],
    ['in general position', (random) => Math.fround(20 * random.next() - 10)],
  ])('equals brute force on lines %s', (_, draw) => {
    for (let seed = 0; seed < 200; seed++) {
      const random = new Random(seed);
      const line = () => ({
        intercept: draw(random),
        slope: draw(random),
        statistics: [random.below(9), random.below(4)],
      });
      const sentences = Array.from({ length: 1 + random.below(4) }, () =>
        Array.from({ length: 1 + random.below(16) }, line),
      );
      const pool = new CandidatePool({ sentences: sentences.length + 1, features: 1, statistics: 2 });
      for (const [index, lines] of sentences.entries()) {
        for (const { slope, statistics, intercept } of lines) pool.add(index + 1, [slope], statistics, intercept);
      }
      const columns = new PoolColumns(pool.pack());
      const [slopes] = columns.features;
      const order = sentences.flatMap((_, index) => {
        const own = slopes.subarray(columns.starts[index + 1], columns.starts[index + 2]);
        return [...own.keys()].sort((a, b) => own[a] - own[b]);
      });
      const expected = bruteForce(sentences);
      for (const sorted of [Uint16Array.from(order), undefined]) {
        const step = new LineSearch(columns, metric).bestStep(new Ranking(columns).setWeights([0]), slopes, sorted);
        expect([step.score, scoreAt(sentences, step.size)]).toEqual([expected, expected]);
      }
    }
  });

  it('sorts floats stably', () => {
    const random = new Random(1);
    const sorter = new FloatSorter();
    for (const length of [0, 1, 900, 40]) {
      const values = Float32Array.from({ length }, () => (random.below(41) - 20) * 10 ** (random.below(9) - 4));
      const expected = [...values.keys()].sort((a, b) => values[a] - values[b]);
      expect([...sorter.sort(values).subarray(0, length)]).toEqual(expected);
    }
  });
});
