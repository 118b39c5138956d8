import { cpSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { formatPlf } from '../../../decoder/lattice/plf.js';
import { Random } from '../../../models/random.js';
import { compileSystem, loadSystem, saveSystem } from '../../../src/index.js';
import { Deferral } from '../../../src/io/deferred-arrays.js';
import { RESIDENT, UNUSED } from '../../../src/system/pages.js';
import { scratchFolder } from '../../support/files.js';
import { randomLattice, writeRandomSystem } from '../../support/random-system.js';
import { toyPath, toyText, writeToy } from '../../support/toy.js';

const scratch = scratchFolder();
const SENTENCE = toyText('input.de');
const lists = (system, inputs) => {
  const decoder = system.decoder();
  return inputs.map((input) => decoder.decode(input, { nbest: 5 }).translations);
};
const fileOf = (folder, ending) =>
  join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(ending)),
  );

describe('a compiled system', () => {
  const random = new Random(1);
  const lattices = Array.from({ length: 30 }, () => randomLattice(random, 7));
  let config;
  let expected;
  beforeAll(async () => {
    const features = { orientation: ['hier-msd-bidirectional-fe'], 'language-model': [2, 4] };
    config = (await writeRandomSystem(scratch, 1, features)).ini;
    expected = lists(await loadSystem(config), lattices);
  });

  it('translates as its text models do, from memory or from disk', async () => {
    const output = scratch.path('whole');
    await compileSystem({ config, output });
    expect(lists(await loadSystem(output), lattices)).toEqual(expected);
    const onDisk = await loadSystem(output, { memory: 100 });
    expect(onDisk.data.pages.residence).toBeUndefined();
    expect(lists(onDisk, lattices)).toEqual(expected);
    onDisk.close();
    expect(() => lists(onDisk, lattices)).toThrow(/closed/);
  });

  it('translates alike from pages that pass through, and from those that stay', async () => {
    const output = scratch.path('paged');
    await compileSystem({ config, output });
    await Deferral.during(async () => {
      const system = await loadSystem(output);
      const { uses } = system.data.pages;
      expect(uses.every((use) => use === UNUSED)).toBe(true);
      expect(lists(system, lattices)).toEqual(expected);
      expect(lists(system, lattices)).toEqual(expected);
      expect(new Set(uses)).toEqual(new Set([UNUSED, RESIDENT]));
    });
  });

  it('is smaller when filtered, and translates its inputs alike', async () => {
    const filter = [scratch.write('one.plf', [formatPlf(lattices[0])])];
    await compileSystem({ config, output: scratch.path('filtered'), filter, inputType: 'lattice' });
    await compileSystem({ config, output: scratch.path('unfiltered') });
    const size = (folder) => statSync(fileOf(scratch.path(folder), '.pages')).size;
    expect(size('filtered')).toBeLessThan(size('unfiltered'));
    expect(lists(await loadSystem(scratch.path('filtered')), lattices.slice(0, 1))).toEqual(expected.slice(0, 1));
  });

  it('holds every pair of a large unsorted table, and is the same under any budget', async () => {
    const pairs = Array.from({ length: 240_000 }, (_, at) => [`s${at % 400} t${(at * 7) % 601}`, `e${at}`]);
    const lines = pairs.map(([source, target]) => `${source} ||| ${target} ||| 0.5 0.5`);
    const big = writeToy(scratch, 'big', { 'phrase-table': lines });
    const reporter = { notice() {}, info() {} };
    await compileSystem({ config: big, output: scratch.path('roomy') });
    await compileSystem({ config: big, output: scratch.path('tight'), memory: 200_000, reporter });
    expect(readdirSync(scratch.path('tight'))).toEqual(readdirSync(scratch.path('roomy')));
    const decoder = (await loadSystem(scratch.path('tight'))).withWeights({ UnknownWordPenalty0: [10] }).decoder();
    const missed = pairs.filter(
      ([source, target], at) => at % 13 === 0 && decoder.decode(source).translations[0].text !== target,
    );
    expect(missed).toEqual([]);
  });
});

describe('a stored system', () => {
  const original = scratch.path('toy');
  const copy = (name) => {
    cpSync(original, scratch.path(name), { recursive: true });
    return scratch.path(name);
  };
  beforeAll(() => compileSystem({ config: toyPath('moses.ini'), output: original, search: { distortionLimit: 0 } }));

  it('keeps its settings', async () => {
    expect(lists(await loadSystem(original), [SENTENCE])[0][0].text).toContain('house bought');
  });

  it('is replaced without harm to other files', async () => {
    const folder = copy('replaced');
    writeFileSync(join(folder, 'notes.txt'), 'mine');
    const other = await loadSystem(writeToy(scratch, 'other', { 'phrase-table': ['er ||| it ||| 1 1'] }));
    await saveSystem(other, folder);
    expect(readdirSync(folder)).toHaveLength(readdirSync(original).length + 1);
    expect(lists(await loadSystem(folder), ['er'])[0][0].text).toBe('it');
  });

  it.each(['.pages', '.index', '.bin', '.json'])('is refused if its %s file is cut short', async (ending) => {
    const path = fileOf(copy(`cut${ending}`), ending);
    truncateSync(path, statSync(path).size - 8);
    await expect(loadSystem(scratch.path(`cut${ending}`))).rejects.toThrow(/damaged|not whole JSON/);
  });

  it('is refused when a page that has changed is read', async () => {
    const folder = copy('changed');
    const pages = fileOf(folder, '.pages');
    writeFileSync(
      pages,
      readFileSync(pages).map((byte, at) => (at % 4 === 0 ? byte ^ 1 : byte)),
    );
    for (const memory of [100, 1e9]) {
      const system = await loadSystem(folder, { memory });
      expect(() => lists(system, [SENTENCE])).toThrow(/\.pages: .*fails its checksum/);
    }
  });

  it.each([
    [(json) => ({ ...json, version: 5 }), /version 5.*upgrade/],
    [(json) => ({ ...json, search: { popLimit: -1 } }), /search.popLimit/],
    [
      (json) => ({ ...json, features: json.features.map((each) => ({ ...each, weights: [1] })) }),
      /2 scores but 1 weights/,
    ],
    [(json) => ({ ...json, phraseTable: { index: '../x', pages: 'y' } }), /phraseTable.index/],
  ])('is refused after a bad edit of its manifest (%#)', async (edit, message) => {
    const manifest = join(copy('edited'), 'system.json');
    writeFileSync(manifest, JSON.stringify(edit(JSON.parse(readFileSync(manifest, 'utf8')))));
    await expect(loadSystem(scratch.path('edited'))).rejects.toThrow(message);
  });
});

describe("Moses's files", () => {
  const best = async (changes) => lists(await loadSystem(writeToy(scratch, 'variant', changes)), [SENTENCE])[0][0];
  const ini = (from, to) => ({ 'moses.ini': (text) => text.replace(from, to) });
  const table = (from, to) => ({ 'phrase-table': (text) => text.replace(from, to) });

  it.each([
    ['three fields', table(/ \|\|\| [\d -]+$/gm, '')],
    ['seven fields', table(/$(?<=\d)/gm, ' ||| 3 4 2 ||| ||| {{Tree x}}')],
    ['tabs and doubled spaces', table(/ /g, ' \t ')],
    ['unsorted lines', { 'phrase-table': (text) => text.split('\n').reverse().join('\n') }],
    ['a path that lacks .gz', { ...ini('path=lm.arpa', 'path=zipped'), 'zipped.gz': gzipSync(toyText('lm.arpa')) }],
    ['CRLF and a mark in the ini', { 'moses.ini': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}` }],
  ])('are read with %s', async (_, changes) => {
    expect((await best(changes)).score).toBe((await best({})).score);
  });

  it('floor a zero score at -100', async () => {
    expect((await best(table('. ||| . ||| 1 1', '. ||| . ||| 0 1'))).features[3]).toBeLessThan(-100);
  });

  it('hold reserved tokens in their escapes', async () => {
    const system = await loadSystem(
      writeToy(scratch, 'reserved', { 'phrase-table': ['&lt;s&gt; [X] ||| &lt;s&gt; y ||| 1 1'] }),
    );
    expect(lists(system, ['<s> [X]'])[0][0].text).toBe('<s> y');
  });

  it.each([
    [ini('0.2 0.2', '0.2'), /moses.ini, line 18: TranslationModel0 has 2 scores but 1 weights/],
    [ini('LM0= 0.5', ''), /LM0 has no weights/],
    [ini('LM0= 0.5', 'LM0= 0.5\nLM1= 1'), /line 21: there is no feature "LM1"/],
    [ini('Distortion\n', 'OpSequenceModel path=x\n'), /line 11: the feature "OpSequenceModel" is not supported/],
    [ini('PhraseDictionaryMemory', 'PhraseDictionaryCompact'), /give the text table/],
    [ini('path=lm.arpa', 'path=lm.arpa oov-feature=1'), /does not support "oov-feature"/],
    [ini('path=lm.arpa', 'path=lm.arpa factor=1'), /factor=1 is not supported/],
    [ini('path=lm.arpa', 'path=absent'), /line 12: there is no file absent/],
    [ini('[distortion-limit]', '[lattice-samples]'), /line 3: the section \[lattice-samples\] is not supported/],
    [ini('[feature]', '[mapping]\n0 T 0\n1 T 1\n[feature]'), /one translation step/],
    [table('0.9 0.9 ||| 0-0', '0.9 ||| 0-0'), /phrase-table, line 2: the line has 1 scores/],
    [table('0.9 0.9 ||| 0-0', '-0.9 0.9'), /line 2: "-0.9" is not a score/],
    [table('0.9 0.9 ||| 0-0', '0.9 0.9 ||| 0-1'), /line 2: "0-1" is no link/],
    [table('alte ||| old |||', 'alte old'), /line 2: too few fields/],
    [{ 'lm.arpa': 'mmap lm http://kheafield.com/code format version 5\n\0' }, /lm.arpa: this is a KenLM binary/],
  ])('are refused with the cause (%#)', async (changes, message) => {
    await expect(best(changes)).rejects.toThrow(message);
  });
});
