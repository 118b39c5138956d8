import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { bytesOf } from '../../../models/arrays.js';
import { COMPRESSION } from '../../../models/container.js';
import { byStretches } from '../../../models/deferred.js';
import { LanguageModelBuilder } from '../../../models/language/builder.js';
import { LanguageModel } from '../../../models/language/model.js';
import { Random } from '../../../models/random.js';
import { NO_WORD, Vocabulary } from '../../../models/vocabulary.js';
import { Deferral } from '../../../src/io/deferred-arrays.js';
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

function flipped(original, at) {
  const bytes = readFileSync(original);
  bytes[at < 0 ? bytes.length + at : at] ^= 1;
  return scratch.write('flipped', bytes);
}

describe('a large model', () => {
  const arrays = {
    cells: Int32Array.from({ length: 300_001 }, (_, at) => at * (at % 3)),
    odd: Uint8Array.of(1, 2, 3),
    none: new Float64Array(0),
  };
  const model = { ...format, meta: {}, arrays };
  const same = (one, other) => Buffer.compare(bytesOf(one), bytesOf(other)) === 0;

  it('comes back whole from a compressed file, in which damage is found', async () => {
    const stored = scratch.path('compressed');
    await writePacked(stored, { ...model, compression: COMPRESSION });
    const read = readPacked(stored, format);
    expect(Object.keys(read.arrays).filter((name) => same(read.arrays[name], arrays[name]))).toEqual(
      Object.keys(arrays),
    );
    expect(readFileSync(stored).length).toBeLessThan(arrays.cells.byteLength / 10);
    expect(() => readPacked(flipped(stored, 2000), format)).toThrow(/damaged/);
    await writePacked(stored, { ...model, compression: 'columns 2' });
    expect(() => readPacked(stored, format)).toThrow(/upgrade/);
  });

  it('is read by blocks where it is deferred, and whole by whoever does not ask for stretches', async () => {
    const stored = scratch.path('large');
    await writePacked(stored, model);
    expect(Object.keys(readPacked(stored, format).arrays)).toEqual(Object.keys(arrays));
    await Deferral.during(async () => {
      const read = readPacked(stored, format);
      const array = byStretches(read.arrays, 'cells');
      array.bring(2047, 2049);
      expect([1022, 2047, 2048, 3071, 3073].map((at) => array.cells[at])).toEqual([0, 2047, 4096, 6142, 0]);
      expect(same(structuredClone(read).arrays.cells, arrays.cells)).toBe(true);

      const damaged = readPacked(flipped(stored, 600_000), format);
      byStretches(damaged.arrays, 'cells').bring(0, 10);
      expect(() => Deferral.end()).toThrow(/flipped: the file is damaged/);
    });
  });

  it('finds the same words in a vocabulary that is deferred', async () => {
    const vocabulary = new Vocabulary();
    for (let id = 0; id < 140_000; id++) vocabulary.add(`w${id}`);
    await writePacked(scratch.path('many'), { ...format, meta: {}, arrays: vocabulary.pack('words') });
    await Deferral.during(async () => {
      const read = readPacked(scratch.path('many'), format);
      const deferred = Vocabulary.unpack(read.arrays, 'words');
      for (let id = 1023; id < 150_000; id += 4096) expect(deferred.find(`w${id}`)).toBe(id < 140_000 ? id : NO_WORD);
      expect([deferred.word(70_000), deferred.characters]).toEqual(['w70000', vocabulary.characters]);
      for (const name of Object.keys(read.arrays)) expect(byStretches(read.arrays, name).isWhole).toBe(false);
    });
  });

  it('scores alike as a language model that is deferred', async () => {
    const random = new Random(1);
    const builder = new LanguageModelBuilder([600, 150_000, 200_000]);
    for (const word of ['<unk>', '<s>', '</s>', ...Array.from({ length: 597 }, (_, at) => `w${at}`)])
      builder.addUnigram(word, -random.next(), -random.next());
    const word = () => Math.floor(600 * random.next() ** 2);
    for (const length of [2, 3]) {
      for (let left = 250_000; left > 0; left--)
        builder.addNgram(Int32Array.of(word(), word(), word()), length, -random.next(), -random.next());
    }
    const packed = builder.finish();
    await writePacked(scratch.path('ngrams'), packed);
    const whole = new LanguageModel(packed);
    await Deferral.during(async () => {
      for (let sentence = 0; sentence < 20; sentence++) {
        const read = readPacked(scratch.path('ngrams'), packed);
        const tokens = Array.from({ length: 8 }, () => `w${word()}`);
        expect(new LanguageModel(read, true).scoreSentence(tokens)).toBe(whole.scoreSentence(tokens));
        for (const name of ['keys', 'states.0', 'leaves.0']) expect(byStretches(read.arrays, name).isWhole).toBe(false);
      }
    });
  });
});
