import { describe, expect, it } from 'vitest';
import { CompoundSplitter } from '../../../src/text/compounds.js';

function splitter(counts, options) {
  const model = new CompoundSplitter(options);
  for (const [word, count] of Object.entries(counts)) model.learn(Array(count).fill(word));
  return CompoundSplitter.unpack(model.pack());
}

describe('CompoundSplitter', () => {
  const counts = { aktionsplan: 852, aktion: 960, aktions: 5, Plan: 710, akt: 224, ion: 1 };

  it('ranks analyses by the geometric mean of their counts', () => {
    const splits = splitter(counts, { minPartLength: 3, minPartCount: 1 }).alternatives('Aktionsplan');
    expect(splits.map(({ parts }) => parts.join(' '))).toEqual([
      'Aktionsplan',
      'aktion Plan',
      'aktions Plan',
      'akt ion Plan',
    ]);
    const expected = [852, Math.sqrt(960 * 710), Math.sqrt(5 * 710), Math.cbrt(224 * 710)];
    for (const [at, { score }] of splits.entries()) expect(score).toBeCloseTo(expected[at], 8);
  });

  it('splits rarer compounds, dropping fillers between parts only', () => {
    const tokens = ['Planaktionesplan', 'planaktiones', 'plan-aktion', 'constructor'];
    expect(splitter(counts).split(tokens)).toEqual(['Plan', 'aktion', 'Plan', ...tokens.slice(1)]);
  });

  it.each([
    [{ language: 'en' }],
    [{ fillers: ['n'] }],
    [{ minPartLength: 5 }],
    [{ minPartCount: 10 }],
    [{ maxWordCount: 1 }],
  ])('keeps the setting %j in its model', (options) => {
    const rare = { aktion: 9, plan: 9, aktionsplan: 2 };
    expect(splitter(rare).split(['aktionsplan'])).toEqual(['aktion', 'plan']);
    expect(splitter(rare, options).split(['aktionsplan'])).toEqual(['aktionsplan']);
  });

  it('copes with a word that splits everywhere', () => {
    const runs = Object.fromEntries(Array.from({ length: 70 }, (_, at) => ['s'.repeat(at + 4), 5]));
    expect(splitter(runs).alternatives('s'.repeat(80), 3)).toHaveLength(3);
  });
});
