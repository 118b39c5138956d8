import { linkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { freedByDeleting } from '../../../src/io/disk.js';
import { estimateNeeds, tellNeeds } from '../../../src/pipeline/needs.js';
import { recordingReporter, scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();

it('sizes a training by its unpacked text, and by whether it is pruned', async () => {
  const text = 'ein kleines haus\n'.repeat(1000);
  const needs = (source, settings) => estimateNeeds({ files: { source, target: source }, settings });
  const plain = await needs(scratch.write('text', text), {});
  expect(await needs(scratch.write('text.gz', gzipSync(text)), { prunesFrom: 1001 })).toEqual(plain);
  expect((await needs(scratch.path('text'), { prunesFrom: 1000 })).disk).toBeLessThan(plain.disk);
  expect((await needs(scratch.path('text'), { rules: {} })).disk).toBeGreaterThan(10 * plain.disk);
});

it('warns of too little disk, and names the least memory', () => {
  const [tight, roomy] = [recordingReporter(), recordingReporter()];
  tellNeeds({ disk: 2 ** 60, memory: 1150 * 2 ** 20 }, 2 ** 30, scratch.path(), tight);
  expect(tight.notices).toEqual([expect.stringContaining('--work'), expect.stringContaining('--memory 1200M')]);
  tellNeeds({ disk: 2 ** 27, memory: 2 ** 29 }, 2 ** 30, scratch.path(), roomy);
  expect([roomy.notices, roomy.infos]).toEqual([[], [expect.stringContaining('128M of disk')]]);
});

it('counts as freed only the files that have no second name', () => {
  scratch.write('work/step/own', 'x'.repeat(7));
  linkSync(scratch.write('work/step/shared', 'x'.repeat(100)), scratch.path('second name'));
  expect(freedByDeleting(scratch.path('work'))).toBe(7);
});
