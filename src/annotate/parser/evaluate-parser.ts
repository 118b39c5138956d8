import type { Packed } from '../../../models/container.js';
import type { IoOptions } from '../../io/reporter.js';
import { loadParser } from './parser.js';
import { checkTreebanks, readTreebanks } from './treebank.js';

export interface EvaluateParserOptions extends IoOptions {
  /** A parser's file, or its packed form. */
  model: string | Packed;
  /** CoNLL-U files. The parser sees only their words. */
  treebanks: readonly string[];
}

/** Scores are shares from 0 to 1 of syntactic words, punctuation included. */
export interface ParserReport {
  words: number;
  /** The head is right. */
  uas: number;
  /** The head and the relation are right, whatever its subtype. */
  las: number;
  upos: number;
  xpos: number;
  /** Tagging and parsing, without reading. */
  wordsPerSecond: number;
}

export async function evaluateParser(options: EvaluateParserOptions): Promise<ParserReport> {
  checkTreebanks(options.treebanks);
  const parser = loadParser(options.model);
  let [words, uas, las, upos, xpos, milliseconds] = [0, 0, 0, 0, 0, 0];
  for await (const { tree } of readTreebanks(options.treebanks, options)) {
    const started = performance.now();
    const found = parser.parse(tree.words);
    milliseconds += performance.now() - started;
    words += tree.words.length;
    tree.heads.forEach((head, word) => {
      if (found.upos[word] === tree.upos[word]) upos++;
      if (found.xpos[word] === tree.xpos[word]) xpos++;
      if (found.heads[word] !== head) return;
      uas++;
      if (found.relations[word].split(':')[0] === tree.relations[word].split(':')[0]) las++;
    });
  }
  const wordsPerSecond = Math.round((1000 * words) / milliseconds);
  return { words, uas: uas / words, las: las / words, upos: upos / words, xpos: xpos / words, wordsPerSecond };
}

export function formatParserReport(report: ParserReport): string {
  const scores = (['uas', 'las', 'upos', 'xpos'] as const).map(
    (name) => `${name.toUpperCase()} ${(100 * report[name]).toFixed(2)}`,
  );
  return `${scores.join(', ')} on ${report.words} words, at ${report.wordsPerSecond} words a second`;
}
