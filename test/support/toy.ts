import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './files.js';

export const toyPath = (name) => join(projectRoot, 'examples/toy', name);
export const toyText = (name) => readFileSync(toyPath(name), 'utf8');

/** A copy of the toy system in a scratch folder, with some files changed. Gives the path of its moses.ini. */
export function writeToy(scratch, folder, changes = {}) {
  for (const name of new Set(['moses.ini', 'phrase-table', 'lm.arpa', ...Object.keys(changes)])) {
    const change = changes[name] ?? ((text) => text);
    scratch.write(`${folder}/${name}`, typeof change === 'function' ? change(toyText(name)) : change);
  }
  return scratch.path(folder, 'moses.ini');
}

/** German sentences that the toy system knows, with their translations. */
export const TOY_PAIRS = [
  ['sie', 'she'],
  ['er', 'he'],
].flatMap(([er, he]) =>
  [
    ['gelesen', 'read'],
    ['gekauft', 'bought'],
    ['gesehen', 'seen'],
    ['geschrieben', 'written'],
  ].flatMap(([getan, done]) =>
    [
      ['das buch', 'the book'],
      ['den brief', 'the letter'],
      ['das alte haus', 'the old house'],
      ['ein buch', 'a book'],
    ].map(([etwas, something]) => [`${er} hat ${etwas} ${getan} .`, `${he} has ${done} ${something} .`]),
  ),
);
