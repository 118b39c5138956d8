import { describe, expect, it } from 'vitest';
import { readPacked, writePacked } from '../../../src/io/packed-file.js';
import { CandidatePool, POOL_FORMAT, PoolColumns } from '../../../src/tune/pool.js';
import { scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();
const shape = { sentences: 3, features: 2, statistics: 1 };

describe('CandidatePool', () => {
  it('drops a candidate only if its sentence has the same values', () => {
    const pool = new CandidatePool(shape);
    expect(pool.add(0, [0.1, 0], [3])).toBe(true);
    expect(pool.add(0, [0.1, -0], [3])).toBe(false);
    expect([pool.add(0, [0.1, 0], [4]), pool.add(0, [0.1, 0], [3], -100), pool.add(2, [0.1, 0], [3])]).not.toContain(
      false,
    );
    expect([pool.size, pool.countOf(1)]).toEqual([4, 0]);
  });

  it('comes back from a file whole, and goes on merging', async () => {
    const pool = new CandidatePool(shape);
    for (let at = 0; at < 500; at++) pool.add(2 * (at % 2), [at, at / 7], [at % 5], -at);
    await writePacked(scratch.path('pool'), pool.pack());
    const again = CandidatePool.unpack(readPacked(scratch.path('pool'), POOL_FORMAT));
    const { starts, features, statistics, offsets } = new PoolColumns(again.pack());
    expect([...starts]).toEqual([0, 250, 250, 500]);
    expect([features[0][253], features[1][253], statistics[253], offsets[253]]).toEqual([7, 1, 2, -7]);
    for (let at = 0; at < 502; at++) expect(again.add(2 * (at % 2), [at, at / 7], [at % 5], -at)).toBe(at >= 500);
  });

  it('refuses what does not fit', () => {
    const pool = new CandidatePool(shape);
    expect(() => pool.add(3, [1, 2], [3])).toThrow('no sentence 3');
    expect(() => pool.add(0, [1], [3])).toThrow('1 features');
    expect(() => pool.add(0, [1, Number.NaN], [3])).toThrow('finite');
    expect(() => CandidatePool.unpack({ ...pool.pack(), version: 2 })).toThrow('upgrade');
  });
});
