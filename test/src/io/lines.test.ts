import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readLines } from '../../../src/io/lines.js';
import { writeLines, writeOutput } from '../../../src/io/output.js';
import { forEachRow } from '../../../src/io/parallel.js';
import { recordingReporter, scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();
const lines = ['die größte tür', '', 'ein café'];
const clean = `${lines.join('\n')}\n`;

describe('reading lines', () => {
  it.each([
    ['a byte-order mark', `\ufeff${clean}`],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['no final newline', clean.trimEnd()],
    ['decomposed accents', clean.normalize('NFD')],
    ['gzip', gzipSync(clean)],
    ['UTF-16LE', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(clean, 'utf16le').swap16()],
  ])('gives the clean lines for %s', async (_, content) => {
    expect(await readLines(scratch.write('variant', content))).toEqual(lines);
  });

  it('keeps characters whole across chunks', async () => {
    const many = Array.from({ length: 30_000 }, (_, index) => `語${index}é😀`);
    expect(await readLines(scratch.write('many', many))).toEqual(many);
  });

  it('reads Windows-1252 with a notice', async () => {
    const reporter = recordingReporter();
    const path = scratch.write('western', Buffer.from('5 \x80 f\xfcr caf\xe9', 'latin1'));
    expect(await readLines(path, { reporter })).toEqual(['5 € für café']);
    expect(reporter.notices).toEqual([expect.stringContaining('Windows-1252')]);
  });

  it('asks for the encoding of another script, and takes it', async () => {
    const path = scratch.write('cyrillic', Buffer.from([0xef, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2, 10]));
    await expect(readLines(path)).rejects.toThrow(/line 1: .*--encoding/);
    expect(await readLines(path, { encoding: 'windows-1251' })).toEqual(['привет']);
  });

  it('names the line that breaks UTF-8', async () => {
    const path = scratch.write('mixed', Buffer.concat([Buffer.from('tür\nok\n'), Buffer.from('t\xfcr\n', 'latin1')]));
    await expect(readLines(path)).rejects.toThrow(/mixed, line 3: this is not valid UTF-8/);
  });

  it('does not take a stray NUL for UTF-16', async () => {
    expect(await readLines(scratch.write('nul', 'ein haus\0\nein buch\n'))).toEqual(['ein haus\0', 'ein buch']);
  });

  it('ends a line at LF only', async () => {
    expect(await readLines(scratch.write('breaks', 'a\rb\u2028c\u0085d\fe\nf\n'))).toHaveLength(2);
  });

  it('explains a missing file and a cut gzip', async () => {
    await expect(readLines(scratch.path('absent'))).rejects.toThrow(/absent: no such file/);
    await expect(readLines(scratch.write('cut.gz', gzipSync(clean).subarray(0, 25)))).rejects.toThrow(/cut short/);
  });

  it('refuses parallel files of unequal length with both counts', async () => {
    const paths = [scratch.write('three', lines), scratch.write('one', ['x'])];
    await expect(forEachRow(paths, {}, () => {})).rejects.toThrow(/three has 3 lines, but .*one has 1/);
  });
});

describe('writing', () => {
  it('round-trips through gzip', async () => {
    await writeLines(scratch.path('out.gz'), lines);
    expect(readFileSync(scratch.path('out.gz'))[0]).toBe(0x1f);
    expect(await readLines(scratch.path('out.gz'))).toEqual(lines);
  });

  it('keeps the old file when the writer fails', async () => {
    const path = scratch.write('kept/file', 'old');
    const failing = writeOutput(path, async (output) => {
      await output.write('new');
      throw new Error('stop');
    });
    await expect(failing).rejects.toThrow('stop');
    expect(readFileSync(path, 'utf8')).toBe('old');
    expect(readdirSync(scratch.path('kept'))).toEqual(['file']);
  });
});
