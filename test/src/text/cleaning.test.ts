import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cleanCorpus } from '../../../src/text/cleaning.js';
import { scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();
const files = {
  source: scratch.write('source', ['a\t b', '', 'a b c d e', 'a b c', 'a b c d']),
  target: scratch.write('target', ['x', 'x', 'x y z', 'x', 'x y']),
  sourceOutput: scratch.path('clean.source'),
  targetOutput: scratch.path('clean.target'),
};

describe('cleanCorpus', () => {
  it('counts what it drops by reason', async () => {
    const report = await cleanCorpus({ ...files, maxLength: 4, maxRatio: 2 });
    expect(report).toEqual({ kept: 2, dropped: { empty: 1, length: 1, ratio: 1 } });
    expect(readFileSync(files.sourceOutput, 'utf8')).toBe('a b\na b c d\n');
    expect(readFileSync(files.targetOutput, 'utf8')).toBe('x\nx y\n');
  });

  it.each([
    [{ target: scratch.write('short', ['x']) }, /has 5 lines, but .* has 1/],
    [{ maxLength: 1 }, /kept 0 of 5/],
    [{ maxRatio: 0.5 }, /--max-ratio/],
    [{ targetOutput: files.sourceOutput }, /of its own/],
  ])('refuses bad input %#, and keeps older output', async (change, message) => {
    scratch.write('clean.source', 'older');
    await expect(cleanCorpus({ ...files, ...change })).rejects.toThrow(message);
    expect(readFileSync(files.sourceOutput, 'utf8')).toBe('older');
  });
});
