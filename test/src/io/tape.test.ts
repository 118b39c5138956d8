import { expect, it } from 'vitest';
import { withScratch } from '../../../src/io/scratch.js';
import { Tape } from '../../../src/io/tape.js';

it('reads back in order when its blocks lie partly in borrowed memory and partly on disk', () =>
  withScratch({ memory: 2 ** 20 }, async (scratch) => {
    scratch.lendToTapes(0.5);
    const [first, second] = [new Tape(scratch, 1), new Tape(scratch, 1)];
    const values = Int32Array.from({ length: 400_000 }, (_, at) => at);
    for (const value of values) {
      if (value < 140_000) first.push(-value);
      if (value === 200_000) first.clear();
      second.push(value);
    }
    let wrong = 0;
    for (let cursor = second.read(), at = 0; cursor.next(); at++) if (cursor.cells[cursor.at] !== at) wrong++;
    expect(wrong).toBe(0);
    expect(Buffer.from(second.drain().buffer).equals(Buffer.from(values.buffer))).toBe(true);
  }));
