import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileSystem, loadSystem, saveSystem, Translator } from '../src/index.js';
import { projectRoot, scratchFolder } from './support/files.js';

const scratch = scratchFolder();
// Wide enough that a change to the search does not change the result.
const search = { popLimit: 3000 };

describe.each(['1', '2', '2-text', '3', '4'])('a system of version %s', (version) => {
  const stored = join(projectRoot, `test/fixtures/system-${version}`);
  const sentences = JSON.parse(readFileSync(`${stored}.json`, 'utf8'));

  function expectAsStored(system, isRounded = false) {
    const [translator, decoder] = [new Translator(system, { search }), system.decoder(search)];
    for (const { text, translation, tokens, features } of sentences) {
      expect(translator.translate(text)).toBe(translation);
      expect(decoder.decode(tokens).translations[0].features).toEqual(
        features.map((value) => expect.closeTo(value, isRounded ? -Math.log10(Math.abs(value) / 128 + 0.01) : 3)),
      );
    }
  }

  test('opens whole, and translates as it did', async () => {
    expectAsStored(await loadSystem(stored));
  });

  if (version !== '4')
    test('has the same translations, and scores within 1 part in 256, when it is made compact', async () => {
      const output = scratch.path(`compact-${version}`);
      await compileSystem({ config: stored, output, compact: true });
      expectAsStored(await loadSystem(output), true);
      const size = (folder) => readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
      expect(size(output)).toBeLessThan(size(stored) / 2);
      expect(JSON.parse(readFileSync(join(output, 'system.json'), 'utf8')).version).toBe(4);
    });

  test('loses nothing when it is stored again', async () => {
    await saveSystem(await loadSystem(stored), scratch.path(`again-${version}`));
    expectAsStored(await loadSystem(scratch.path(`again-${version}`)));
  });
});
