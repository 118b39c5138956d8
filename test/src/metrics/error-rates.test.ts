import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../models/random.js';
import { createMetric } from '../../../src/metrics/create.js';
import { EditTable } from '../../../src/metrics/edit-table.js';
import { scoreCorpus } from '../../../src/metrics/score.js';
import { describeShared, sharedPath } from '../../support/files.js';

const report = (settings, text, ...references) => scoreCorpus(createMetric(settings), [{ references }], [{ text }]);
const errors = (name, ...texts) => report({ name }, ...texts).details.errors;
const words = (random, length, kinds) => Array.from({ length }, () => random.below(kinds));
const count = (length) => Array.from({ length }, (_, at) => `w${at}`);

function levenshtein(one, other) {
  let row = [0, ...other.map((_, at) => at + 1)];
  for (const word of one) {
    const next = [row[0] + 1];
    for (const [at, own] of other.entries()) {
      next.push(Math.min(next[at] + 1, row[at + 1] + 1, row[at] + Number(own !== word)));
    }
    row = next;
  }
  return row.at(-1);
}

const orders = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, at) => orders(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));

describe('TER', () => {
  it("counts the four edits of Snover et al.'s example, ignoring case unless told", () => {
    const texts = [
      'THIS WEEK THE SAUDIS denied information published in the new york times',
      'saudi arabia denied this week information published in the american new york times',
    ];
    expect(report({ name: 'ter' }, ...texts).score).toBeCloseTo(400 / 13, 9);
    expect(report({ name: 'ter', lowercase: false }, ...texts).details.errors).toBeGreaterThan(4);
  });

  it('takes the nearest reference over their mean length, and copes with empty lines', () => {
    expect(report({ name: 'ter' }, 'a b c', 'p q r s t u', 'a b').score).toBe(25);
    const scores = [
      ['', 'a b'],
      ['a b', ''],
      ['', ''],
    ].map((texts) => report({ name: 'ter' }, ...texts).score);
    expect(scores).toEqual([100, 100, 0]);
  });

  it('shifts at most ten words at once, also in a very long line', () => {
    const reference = count(20_000);
    const swapped = (length) =>
      reference.toSpliced(
        9000,
        2 * length,
        ...reference.slice(9000 + length, 9000 + 2 * length),
        ...reference.slice(9000, 9000 + length),
      );
    expect(errors('ter', swapped(10).join(' '), reference.join(' '))).toBe(1);
    expect(errors('ter', swapped(11).join(' '), reference.join(' '))).toBe(2);
  });

  it('gives up shifting on a long line of few words, and aligns lines of very unequal length', () => {
    const random = new Random(2);
    const [output, reference] = [words(random, 3000, 2), words(random, 3000, 2)];
    const table = new EditTable();
    table.reset(3000, Int32Array.from(reference));
    expect(errors('ter', output.join(' '), reference.join(' '))).toBe(table.align(Int32Array.from(output), 0, 3000));
    expect(errors('ter', 'w150 w200', count(300).join(' '))).toBe(298);
    expect(errors('ter', count(300).join(' '), 'w150 w200')).toBe(298);
  });

  it('has the edit distance of a whole table after a change of a few rows', () => {
    const random = new Random(4);
    const table = new EditTable();
    for (let trial = 0; trial < 300; trial++) {
      const [output, reference] = [0, 1].map(() => words(random, 1 + random.below(20), 4));
      table.reset(output.length, Int32Array.from(reference));
      expect(table.align(Int32Array.from(output), 0, output.length)).toBe(levenshtein(output, reference));
      for (let change = 0; change < 2; change++) {
        const first = random.below(output.length);
        const end = first + 1 + random.below(output.length - first);
        output.splice(first, end - first, ...words(random, end - first, 4));
        expect(table.distanceOf(Int32Array.from(output), first, end)).toBe(levenshtein(output, reference));
        expect(table.align(Int32Array.from(output), first, end)).toBe(levenshtein(output, reference));
      }
    }
  });
});

it('has as PER the least edit distance of any order, and TER between that and the edit distance', () => {
  const random = new Random(6);
  for (let trial = 0; trial < 100; trial++) {
    const [output, reference] = [words(random, random.below(6), 4), words(random, random.below(7), 4)];
    const [per, ter] = ['per', 'ter'].map((name) => errors(name, output.join(' '), reference.join(' ')));
    expect(per).toBe(Math.min(...orders(output).map((order) => levenshtein(order, reference))));
    expect(ter).toBeGreaterThanOrEqual(per);
    expect(ter).toBeLessThanOrEqual(levenshtein(output, reference));
  }
});

describeShared("sacreBLEU's scores", () => {
  it.each([
    ['ter', 'test.dl8.en', 500, 61.0255],
    ['ter', 'test.dl0.en', 500, 61.3867],
    ['chrf', 'test.dl8.en', 2525, 46.1889],
    ['chrf', 'test.dl0.en', 2525, 45.927],
    ['chrf++', 'test.dl8.en', 2525, 44.5141],
  ])('%s of %s', (name, file, length, expected) => {
    const lines = (path) => readFileSync(sharedPath(path), 'utf8').split('\n').slice(0, length);
    const segments = lines('data/news-de-en/test.en').map((text) => ({ references: [text] }));
    const translations = lines(`moses/metrics/${file}`).map((text) => ({ text }));
    expect(scoreCorpus(createMetric({ name }), segments, translations).score).toBeCloseTo(expected, 3);
  });
});
