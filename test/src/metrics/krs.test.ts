import { describe, expect, it } from 'vitest';
import { Random } from '../../../models/random.js';
import { createMetric } from '../../../src/metrics/create.js';
import { scoreCorpus } from '../../../src/metrics/score.js';

const words = (count) => Array(count).fill('w').join(' ');
const linksTo = (targets) => targets.map((target, source) => [source, target]);

function statistics(name, reference, output, { tags, outputLength = output.length, verbTags } = {}) {
  const text = words(reference.length);
  const segment = { source: text, references: [text], referenceLinks: [linksTo(reference)], tags };
  return createMetric({ name, verbTags }).prepare(segment)({ text: words(outputLength), links: linksTo(output) });
}

describe('KRS', () => {
  it('gives 0.5918 for one adjacent swap in four words', () => {
    expect(statistics('krs', [0, 1, 2, 3], [1, 0, 2, 3])[0]).toBeCloseTo(0.5918, 4);
  });

  it('applies the brevity penalty of the sentence', () => {
    expect(statistics('krs', [0, 1, 2, 3], [0, 0, 1, 1], { outputLength: 2 })[0]).toBeCloseTo(Math.exp(-1), 12);
    expect(statistics('krs', [0, 1], [])).toEqual([0, 1]);
    expect(statistics('krs', [0], [0])).toEqual([1, 1]);
  });

  it('equals a count over all pairs, with and without verb weights', () => {
    const random = new Random(1);
    for (let run = 0; run < 100; run++) {
      const length = 2 + random.below(15);
      const [reference, output] = [0, 1].map(() => [...Array(length).keys()]);
      random.shuffle(reference);
      random.shuffle(output);
      const tags = reference.map((_, at) => (at === 0 ? 'VVFIN' : ['NN', 'VBZ', 'ADV', 'AUX'][random.below(4)]));
      for (const name of ['krs', 'krs-v']) {
        const weight = (at) => (name === 'krs' || !['NN', 'ADV'].includes(tags[at]) ? 1 : 0);
        let [wrong, all] = [0, 0];
        for (let i = 0; i < length; i++) {
          for (let j = 0; j < i; j++) {
            all += weight(i) + weight(j);
            if (reference[i] < reference[j] !== output[i] < output[j]) wrong += weight(i) + weight(j);
          }
        }
        expect(statistics(name, reference, output, { tags })[0]).toBeCloseTo(1 - Math.sqrt(wrong / all), 12);
      }
    }
  });

  it('leaves sentences without verbs out of KRS-V, and takes other tag sets', () => {
    const tags = ['WW(pv)', 'N', 'N'];
    expect(statistics('krs-v', [0, 1, 2], [0, 2, 1], { tags })).toEqual([0, 0]);
    expect(statistics('krs-v', [0, 1, 2], [0, 2, 1], { tags, verbTags: ['WW*'] })).toEqual([1, 1]);
  });

  it('scores against the nearest of several references', () => {
    const segment = { source: 'a b', references: ['x y', 'y x'], referenceLinks: [linksTo([0, 1]), linksTo([1, 0])] };
    const output = { text: 'y x', links: linksTo([1, 0]) };
    expect(scoreCorpus(createMetric({ name: 'krs' }), [segment], [output]).score).toBe(100);
  });
});
