import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { NO_WORD, Vocabulary } from '../../../models/vocabulary.js';
import { readPacked, writePacked } from '../../../src/io/packed-file.js';
import { scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();
const format = { kind: 'word list', version: 2 };
const words = ['__proto__', 'constructor', '語😀', ...Array.from({ length: 2000 }, (_, index) => `w${index}`)];
const path = scratch.path('words.bin');

beforeAll(async () => {
  const vocabulary = new Vocabulary();
  for (const word of [...words, ...words]) vocabulary.add(word);
  await writePacked(path, { ...format, meta: { note: 'é' }, arrays: vocabulary.pack('words') });
});

it('stores a vocabulary and its settings', () => {
  const packed = readPacked(path, format);
  const vocabulary = Vocabulary.unpack(packed.arrays, 'words');
  expect(packed.meta).toEqual({ note: 'é' });
  expect(words.map((word) => vocabulary.find(word))).toEqual([...words.keys()]);
  expect(words.map((_, id) => vocabulary.word(id))).toEqual(words);
  expect(vocabulary.find('toString')).toBe(NO_WORD);
});

it('refuses a newer version and another kind', () => {
  expect(() => readPacked(path, { ...format, version: 1 })).toThrow(/version 2.*upgrade/);
  expect(() => readPacked(path, { ...format, kind: 'tagger' })).toThrow(/word list file, where a tagger/);
});

it('refuses a cut or changed file', () => {
  const bytes = readFileSync(path);
  for (const at of [3, 9, 13, 40, 1000, bytes.length - 1]) {
    const changed = Buffer.from(bytes);
    changed[at] ^= 1;
    expect(() => readPacked(scratch.write('changed', changed), format)).toThrow(/damaged|not a reweave/);
    expect(() => readPacked(scratch.write('cut', bytes.subarray(0, at)), format)).toThrow(/damaged|not a reweave/);
  }
});
