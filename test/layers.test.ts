import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, it } from 'vitest';
import { projectRoot } from './support/files.js';

function foldersImportedBy(layer) {
  const folders = new Set();
  for (const file of readdirSync(join(projectRoot, layer), { recursive: true })) {
    if (!file.endsWith('.ts')) continue;
    const path = join(projectRoot, layer, file);
    for (const [, target] of readFileSync(path, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)) {
      folders.add(relative(projectRoot, join(dirname(path), target)).split(sep)[0]);
    }
  }
  return [...folders].sort();
}

it.each([
  ['models', ['models']],
  ['decoder', ['decoder', 'models']],
  ['src', ['decoder', 'models', 'src']],
])('%s imports only from %j', (layer, allowed) => {
  expect(foldersImportedBy(layer)).toEqual(allowed);
});
