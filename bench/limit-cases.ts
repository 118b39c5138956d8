import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

/** Input beyond one limit. To add a case, add one of these to `limitCases`. */
export interface LimitCase {
  name: string;
  /** The command line. A word that names one of the files stands for its path. */
  command: string;
  files(): Record<string, string | Buffer>;
  message: RegExp;
  /** For a batch: standard output, with the other lines in their places. */
  output?: string;
}

const times = (count: number, text: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => text(index)).join('');

/** One line of a gigabyte: gzip members may follow each other. */
function gzipOfOneLine(): Buffer {
  return Buffer.concat(new Array<Buffer>(1000).fill(gzipSync('word '.repeat(200_000))));
}

const RULES = 'reweave rules 1\nfamily tree\nend\n';
const conlluRow = (word: number): string => `${word + 1}\tw\t_\tX\tX\t_\t${word}\tdep\t_\t_\n`;
const plfOf = (word: string): string => `((('${word}',1,1),),)`;

/** `toy` is the folder of the toy system. */
export function limitCases(toy: string): LimitCase[] {
  const system = (changes: Record<string, string>): Record<string, string> => {
    const names = ['moses.ini', 'phrase-table', 'lm.arpa'];
    return { ...Object.fromEntries(names.map((name) => [name, readFileSync(join(toy, name), 'utf8')])), ...changes };
  };
  const batch = (name: string, command: string, input: () => string, message: RegExp): LimitCase => ({
    name,
    command: `${command} -f moses.ini -i input`,
    files: (): Record<string, string> => system({ input: input() }),
    message,
    output: 'he\n\nbook\n',
  });
  const sentence = (name: string, line: () => string, message: RegExp): LimitCase[] =>
    ['decode', 'translate --threads 1 --source-lang de --target-lang en --case keep'].map((command) =>
      batch(name, command, () => `er\n${line()}\nbuch\n`, message),
    );
  const lattice = (name: string, nodes: () => string, message: RegExp): LimitCase =>
    batch(name, 'decode -inputtype 2', () => `${plfOf('er')}\n(${nodes()})\n${plfOf('buch')}\n`, message);
  const network = (name: string, columns: () => string, message: RegExp): LimitCase =>
    batch(name, 'decode -inputtype 1', () => `er 1\n\n${columns()}\nbuch 1\n`, message);
  const model = (name: string, file: string, text: () => string, message: RegExp): LimitCase => ({
    name,
    command: 'decode -f moses.ini -i input',
    files: (): Record<string, string> => system({ [file]: text(), input: 'er\n' }),
    message,
  });
  const tree = (name: string, trees: () => string, message: RegExp, output?: string): LimitCase => ({
    name,
    command: 'preorder apply --best --rules rules --trees trees -i input',
    files: (): Record<string, string> => ({ rules: RULES, trees: trees(), input: 'w\nw\nw\n' }),
    message,
    output,
  });
  const single = (
    name: string,
    command: string,
    input: () => string | Buffer,
    message: RegExp,
    output?: string,
  ): LimitCase => ({
    name,
    command,
    files: (): Record<string, string | Buffer> => ({ input: input() }),
    message,
    output,
  });
  const longLine = /line \d: the line has over \d+ characters/;
  const latticeSize = /over 20000 nodes or 200000 arcs/;
  const emptyArcs = /empty arcs .* too many ways/;
  const treeSize = /line 2: the tree has over 500 levels or 10000 words/;
  return [
    single('a line of 5 MB', 'tokenize -i input', () => `a\n${'word '.repeat(1e6)}\nb\n`, longLine, 'a\n\nb\n'),
    single('20 MB without a line end', 'lm --text input', () => 'word '.repeat(4e6), longLine),
    single('a gzip of one 1 GB line', 'lm --text input', gzipOfOneLine, longLine),
    single('a gzip of one 1 GB line', 'tokenize -i input', gzipOfOneLine, /over 100000000 characters/),
    ...sentence('a sentence of 5 MB', () => 'word '.repeat(1e6), longLine),
    ...sentence('2,001 words', () => 'er '.repeat(2001), /line 2: .*over 2000 words/),
    ...sentence('a million words', () => 'er '.repeat(1e6), /line 2: .*over 2000 words/),
    batch(
      '100,000 marks',
      'decode -xml-input exclusive',
      () => `er\ner ${'<wall/> '.repeat(1e5)}er\nbuch\n`,
      /line 2.*10000/,
    ),
    batch(
      '1,000 nested zones',
      'decode -xml-input exclusive',
      () => `er\n${'<zone> er '.repeat(1000)}${' </zone>'.repeat(1000)}\nbuch\n`,
      /line 2.*100/,
    ),
    single(
      '10,001 words to extract from',
      'phrases --source input --target input --links input',
      () => `${'0-0 '.repeat(10_001)}\n`,
      /4096/,
    ),
    lattice('a path of 2,001 words', () => "(('er',1,1),),".repeat(2001), /line 2: .*over 2000 words/),
    lattice('250,000 nodes', () => "(('er',1,1),),".repeat(250_000), latticeSize),
    lattice('300,000 arcs at one node', () => `(${"('er',1,1),".repeat(300_000)})`, latticeSize),
    lattice('a million scores on an arc', () => `(('er',${'1,'.repeat(1e6)}1),)`, /over 100 scores/),
    lattice('1,900 optional words', () => "(('er',0.5,1),('*EPS*',0.5,1),),".repeat(1900), emptyArcs),
    lattice(
      'empty arcs with 2^40 best ways',
      () => times(40, (at) => `(('',${0.5 ** (1.5 ** -at)},1,1),('',1,${0.5 ** (1.5 ** -at)},1),),`),
      emptyArcs,
    ),
    lattice(
      'a lattice too wide for its distortion limit',
      () => `(${times(9000, (at) => `('er',1,${at + 1}),`)}),${times(9000, (at) => `(('er',1,${9000 - at}),),`)}`,
      /too wide/,
    ),
    lattice(
      'over a million phrases',
      () => `(${"('sie',1,1),".repeat(1100)}),(${"('hat',1,1),".repeat(1100)}),`,
      /over 1000000 phrases/,
    ),
    network('500,000 columns', () => 'er 1\n'.repeat(500_000), latticeSize),
    network('1,900 optional columns', () => 'er 0.5 *EPS* 0.5\n'.repeat(1900), emptyArcs),
    single('2,000 arcs to draw', 'lattice draw -i input', () => `((${"('er',1,1),".repeat(2000)}))`, /1000/),
    tree(
      '100,000 levels of brackets',
      () => `(X w)\n${'(X '.repeat(1e5)}w${')'.repeat(1e5)}\n(X w)\n`,
      treeSize,
      'w\n\nw\n',
    ),
    tree('100,000 words in brackets', () => `(X w)\n(S ${'(X w)'.repeat(1e5)})\n(X w)\n`, treeSize, 'w\n\nw\n'),
    tree('a bracket left open before 12 MB', () => `(X w)\n(S\n${'(X w)\n'.repeat(2e6)}`, treeSize),
    tree(
      '100,000 words in CoNLL-U',
      () => [1, 1e5, 1].map((words) => times(words, conlluRow)).join('\n'),
      /line 3: the sentence has over 10000 words/,
      'w\n\nw\n',
    ),
    model('a phrase of 100,000 words', 'phrase-table', () => `${'er '.repeat(1e5)}||| he ||| 1 1\n`, /over 255 words/),
    model(
      'a pair with 500,000 links',
      'phrase-table',
      () => `er ||| he ||| 1 1 ||| ${'0-0 '.repeat(5e5)}`,
      /4096 links/,
    ),
    model('3 billion n-grams', 'lm.arpa', () => '\\data\\\nngram 1=3000000000\n\\1-grams:\n', /n-grams at most/),
    model(
      'a header that promises 1.9 billion n-grams',
      'lm.arpa',
      () => '\\data\\\nngram 1=1900000000\n\\1-grams:\n-1 a\n\\end\\\n',
      /but the section has 1/,
    ),
  ];
}
