import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { projectRoot, scratchFolder } from '../support/files.js';

const folder = scratchFolder();

it('renames its own share of the word types in each copy, and keeps the links', () => {
  const words = Array.from({ length: 1000 }, (_, index) => `w${index}`).join(' ');
  const text = folder.write('text', [words, words]);
  const files = ['--source', text, '--target', text, '--links', folder.write('links', ['0-0', '1-1'])];
  const script = join(projectRoot, 'dist/bench/scaled-corpus.js');
  execFileSync(process.execPath, [script, ...files, '--copies', '3', '--share', '0.2', '-o', folder.path('big')]);
  const read = (part) => readFileSync(folder.path(`big.${part}`), 'utf8');
  const lines = read('source').trimEnd().split('\n');
  expect(lines.map((line) => line.replace(/~\d/g, ''))).toEqual(Array(6).fill(words));
  expect([lines[0], lines[2], lines[4]]).toEqual([words, lines[3], lines[5]]);
  expect(lines[2].match(/~1/g).length / 1000).toBeCloseTo(0.2, 1);
  expect(lines[4].replaceAll('~2', '~1')).not.toBe(lines[2]);
  expect(read('links')).toBe('0-0\n1-1\n'.repeat(3));
});
