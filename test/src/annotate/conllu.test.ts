import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { formatConllu, readConllu } from '../../../src/annotate/conllu.js';
import { scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();
const row = (id, form, head = '_') => [id, form, 'l', 'U', 'X', 'F=1', head, 'rel', '_', 'M'].join('\t');
const first = ['# text = im Haus', row('1-2', 'im'), row(1, 'in', 3), row(2, 'dem', 3), row(2.1, 'e'), row(3, '#', 0)];
const clean = `${[...first, '', row(1, '10 000', 0)].join('\n')}\n\n`;

async function read(content) {
  const sentences = [];
  for await (const sentence of readConllu(scratch.write('a.conllu', content))) sentences.push(sentence);
  return sentences;
}

test('keeps comments, multiword tokens, empty nodes and all columns', async () => {
  const [one, two] = await read(clean);
  expect(one.words.map((word) => `${word.form}>${word.head}`)).toEqual(['in>3', 'dem>3', '#>0']);
  expect(one.multiwordTokens).toMatchObject([{ start: 0, end: 2, row: { form: 'im' } }]);
  expect(two).toMatchObject({ line: 8, words: [{ form: '10 000', lemma: 'l', upos: 'U', xpos: 'X', misc: 'M' }] });
});

test.each([
  ['clean', clean],
  ['BOM and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
  ['gzip', gzipSync(clean)],
  ['no final newline', clean.trimEnd()],
  ['more empty lines', `\n${clean.replaceAll('\n\n', '\n \n\n')}`],
  ['spaces for tabs', clean.replace(first[2], first[2].replaceAll('\t', '  '))],
])('writes back what it read: %s', async (_, content) => {
  expect((await read(content)).map(formatConllu).join('')).toBe(clean);
});

test.each([
  [['Das ist Text .'], /a.conllu, line 1: the line has 4 columns/],
  [[row(1, 'a'), row(1, 'b')], /line 2: the id is "1" where word 2 is due/],
  [[row(1, 'a', 3), row(2, 'b', 0), ''], /a.conllu, line 1: the head "3" does not fit/],
  [[row('1-2', 'ab'), row(1, 'a')], /line 1: the range 1-2 does not fit/],
])('refuses %j', (lines, message) => expect(read(lines)).rejects.toThrow(message));
