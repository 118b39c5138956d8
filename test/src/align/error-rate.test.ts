import { expect, test } from 'vitest';
import { scoreAlignment } from '../../../src/align/error-rate.js';
import { scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();
const score = (links, reference) =>
  scoreAlignment({ links: scratch.write('links', links), reference: scratch.write('gold', reference) });

test('possible links count for precision only, and a repeated link counts once', async () => {
  const result = await score(['0-0 1-1 2-2 2-2', '0-1 1-1', ''], ['0-0 1?1 3-3', '0p1 2?2', '0-0']);
  expect(result).toMatchObject({ pairs: 3, links: 5, sure: 3, possible: 6, precision: 60 });
  expect(result.recall).toBeCloseTo(100 / 3);
  expect(result.errorRate).toBeCloseTo(100 * (1 - (1 + 3) / (5 + 3)));
});

test('no links at all is an error rate of 100', async () => {
  expect(await score([''], ['0-0'])).toMatchObject({ errorRate: 100, precision: 0, recall: 0 });
});

test('bad files are refused', async () => {
  await expect(score(['0-0', ''], ['0-0'])).rejects.toThrow(/has 2 lines, but .* has 1/);
  await expect(score(['0-0'], ['0-0 x'])).rejects.toThrow(/gold, line 1: "x" is not a link/);
  await expect(score(['0?0'], ['0-0'])).rejects.toThrow(/links, line 1/);
  await expect(score(['0-0'], ['0?0'])).rejects.toThrow(/no sure link/);
});
