import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LimitError } from '../../../models/errors.js';
import { MAX_LINE_LENGTH, readLineBatches, readLines, readLinesSync } from '../../../src/io/lines.js';
import { writeLines, writeOutput } from '../../../src/io/output.js';
import { forEachRow } from '../../../src/io/parallel.js';
import { Refusals } from '../../../src/io/refusals.js';
import { portableError } from '../../../src/io/threads.js';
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
    expect(readLinesSync(scratch.path('variant'))).toEqual(lines);
  });

  it('keeps characters whole across chunks', async () => {
    const many = Array.from({ length: 30_000 }, (_, index) => `語${index}é😀`);
    expect(await readLines(scratch.write('many', many))).toEqual(many);
    expect(readLinesSync(scratch.write('many', Buffer.from(`\ufeff${many.join('\n')}`, 'utf16le')))).toEqual(many);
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

  it('says so when lone CRs make a whole file one line', async () => {
    const reporter = recordingReporter();
    expect(await readLines(scratch.write('mac', 'a\rb\r'), { reporter })).toEqual(['a\rb']);
    expect(reporter.notices).toEqual([expect.stringContaining('lone CR')]);
  });

  it.each([
    [
      'a stray byte beside the only UTF-8',
      Buffer.from('t\xc3\xbcr \xe9\n', 'latin1'),
      /line 1: this is not valid UTF-8/,
    ],
    ['half a pair in UTF-16', Buffer.from('\ufeffa\nb\ud83d c\n', 'utf16le'), /line 2: .*half of a character/],
    ['UTF-16 that is cut', Buffer.from('\ufeffa\nb', 'utf16le').subarray(0, -1), /line 2: .*inside a character/],
    ['a binarised table', Buffer.from(Int32Array.of(1, 7, 300, 2, 9, 4).buffer), /binarised Moses table/],
    ["IRSTLM's binary", 'blmt 3 10 20 30\n', /compile-lm/],
    ["IRSTLM's ARPA, whose numbers mean something else", 'iARPA\n\n\\data\\\n', /compile-lm/],
    ["SRILM's binary", 'SRILM_BINARY_NGRAM_002\n', /-write-lm/],
    ['a tar archive', gzipSync(`${'corpus.de'.padEnd(257, '\0')}ustar\0`.padEnd(1024, '\0')), /tar archive/],
  ])('names %s', async (_, content, message) => {
    await expect(readLines(scratch.write('foreign', content))).rejects.toThrow(message);
    expect(() => readLinesSync(scratch.path('foreign'))).toThrow(message);
  });

  it.each(['\nb\n', '\n', ''])('takes the longest line, and refuses one more character before %j', async (rest) => {
    const longest = 'x'.repeat(MAX_LINE_LENGTH);
    expect((await readLines(scratch.write('longest', `a\n${longest}${rest}`)))[1]).toHaveLength(MAX_LINE_LENGTH);
    const path = scratch.write('longer', `a\n${longest}x${rest}`);
    await expect(readLines(path)).rejects.toThrow(/longer, line 2: the line has over/);
    const refusals = new Refusals(recordingReporter());
    const read = [];
    for await (const batch of readLineBatches(path, { refusals })) read.push(...batch);
    expect([read, refusals.count, refusals.has(2)]).toEqual([['a', '', ...(rest.match(/b/) ?? [])], 1, true]);
  });

  it('refuses standard input for two files', async () => {
    await expect(forEachRow(['-', '-'], {}, () => {})).rejects.toThrow(/only one file/);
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

describe('an error on a thread', () => {
  it.each([
    [new LimitError('too long'), ['LimitError', 'too long']],
    [Object.assign(new Error('write'), { code: 'ENOSPC' }), ['DataError', expect.stringContaining('disk is full')]],
    [new RangeError('Array buffer allocation failed'), ['DataError', expect.stringContaining('not enough memory')]],
  ])('keeps its kind and its cure (%#)', (error, cause) => {
    expect(structuredClone(portableError(error)).cause.slice(0, 2)).toEqual(cause);
  });
});
