import { DataError, UsageError } from '../../models/errors.js';
import { splitTokens } from '../../models/tokens.js';
import { forEachRow } from '../io/parallel.js';
import { type IoOptions, reporterOf } from '../io/reporter.js';
import { type ConlluSentence, readConllu } from './conllu.js';

export type TagColumn = 'xpos' | 'upos';

export interface TaggedSentence {
  words: string[];
  tags: string[];
  /** The sentence as written, where it has contractions: "im" for "in dem", with the tag `APPR+ART`. */
  contracted?: TaggedSentence;
}

/** Either treebanks, or a text with its tags. */
export interface TaggedFiles extends IoOptions {
  /** CoNLL-U files. */
  treebanks?: readonly string[];
  /** Tokenised sentences, and a parallel file with a tag for each word. */
  text?: string;
  tags?: string;
}

/** A multiword token that is just its words run together, such as "don't", stays split, as tokenisers split it. */
function fromConllu({ words: rows, multiwordTokens }: ConlluSentence, column: TagColumn): TaggedSentence {
  const words = rows.map((row) => row.form);
  const tags = rows.map((row) => row[column]);
  const contractions = multiwordTokens.filter(({ row, start, end }) => row.form !== words.slice(start, end).join(''));
  if (contractions.length === 0) return { words, tags };
  const contracted = { words: [...words], tags: [...tags] };
  for (const { row, start, end } of contractions.reverse()) {
    contracted.words.splice(start, end - start, row.form);
    contracted.tags.splice(start, end - start, tags.slice(start, end).join('+').replaceAll(' ', '_'));
  }
  return { words, tags, contracted };
}

type Visitor = (sentence: TaggedSentence, file: number) => void;

async function visitTreebanks(files: TaggedFiles, column: TagColumn, visit: Visitor): Promise<void> {
  for (const [index, file] of (files.treebanks ?? []).entries()) {
    let used = 0;
    let skipped = 0;
    for await (const parsed of readConllu(file, files)) {
      const sentence = fromConllu(parsed, column);
      if (sentence.tags.includes('_')) {
        skipped++;
        continue;
      }
      used++;
      sentence.tags = sentence.tags.map((tag) => tag.replaceAll(' ', '_'));
      visit(sentence, index);
    }
    const name = column.toUpperCase();
    if (used === 0) throw new DataError(`no sentence has ${name} tags; choose another column or file`, { file });
    if (skipped > 0)
      reporterOf(files).notice(`${file}: skipped ${skipped} sentences in which ${name} tags are missing`);
  }
}

async function visitText(text: string, tagFile: string, options: IoOptions, visit: Visitor): Promise<void> {
  let used = 0;
  // A missing line shows first as a misfit further down, so the files' lengths are compared before one is reported.
  let misfit: DataError | undefined;
  await forEachRow([text, tagFile], options, (row, line) => {
    if (misfit) return;
    const [words, tags] = row.map(splitTokens);
    if (words.length !== tags.length) {
      const problem = `there are ${tags.length} tags for ${words.length} words; give one for each word`;
      misfit = new DataError(problem, { file: tagFile, line });
    } else if (words.length > 0) {
      used++;
      visit({ words, tags }, 0);
    }
  });
  if (misfit) throw misfit;
  if (used === 0) throw new DataError('there are no words; give tokenised sentences, one a line', { file: text });
}

/** Visits every tagged sentence, with the index of its file. A file without any is refused. */
export function forEachTagged(files: TaggedFiles, column: TagColumn, visit: Visitor): Promise<void> {
  const { treebanks = [], text, tags } = files;
  if ([...treebanks, text, tags].filter((path) => path === '-').length > 1) {
    throw new UsageError('only one file can be standard input');
  }
  if (treebanks.length > 0 && text === undefined && tags === undefined) return visitTreebanks(files, column, visit);
  if (treebanks.length === 0 && text !== undefined && tags !== undefined) return visitText(text, tags, files, visit);
  throw new UsageError('give either treebanks (--treebank), or a text with its tags (--text and --tags)');
}
