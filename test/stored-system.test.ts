import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSystem, saveSystem, Translator } from '../src/index.js';
import { projectRoot, scratchFolder } from './support/files.js';

const scratch = scratchFolder();
const stored = join(projectRoot, 'test/fixtures/system-1');
const sentences = JSON.parse(readFileSync(`${stored}.json`, 'utf8'));
// Wide enough that a change to the search does not change the result.
const search = { popLimit: 3000 };

function expectAsStored(system) {
  const [translator, decoder] = [new Translator(system, { search }), system.decoder(search)];
  for (const { text, translation, tokens, features } of sentences) {
    expect(translator.translate(text)).toBe(translation);
    expect(decoder.decode(tokens).translations[0].features).toEqual(features.map((value) => expect.closeTo(value, 3)));
  }
}

test('a system of version 1 opens whole, and translates as it did', async () => {
  expectAsStored(await loadSystem(stored));
});

test('it loses nothing when it is stored again', async () => {
  await saveSystem(await loadSystem(stored), scratch.path('again'));
  expectAsStored(await loadSystem(scratch.path('again')));
});
