import { wholeNumber } from '../../models/checks.js';
import type { Packed } from '../../models/container.js';
import { DataError, UsageError } from '../../models/errors.js';
import { splitTokens } from '../../models/tokens.js';
import { packLexicon, TagLexicon } from '../../models/waw/lexicon.js';
import { forEachLine } from '../io/lines.js';
import { writeLines } from '../io/output.js';
import { checkModelPath, writePacked } from '../io/packed-file.js';
import type { IoOptions } from '../io/reporter.js';
import { DEFAULT_CLASSES, induceClasses, MAX_CLASSES } from './exchange.js';
import { TAGGER_FORMAT, type TaggerMeta } from './tagger.js';
import { TokenColumn } from './token-column.js';

export interface TrainClassesOptions extends IoOptions {
  /** Tokenised sentences. */
  input: string;
  /** Default 50. */
  classes?: number;
  /** Where to store the classes as a tagger, if anywhere. */
  output?: string;
  /** Where to write them as `word<TAB>class` lines, if anywhere. */
  table?: string;
}

function* tableLines(lexicon: TagLexicon): Generator<string> {
  const words = Array.from({ length: lexicon.words.size }, (_, id) => lexicon.words.word(id));
  for (const word of words.sort()) yield `${word}\t${lexicon.tags.word(lexicon.tagOf(word))}`;
}

/** Induces word classes from plain text. `loadTagger` opens the result. */
export async function trainClasses(options: TrainClassesOptions): Promise<Packed> {
  const { input, output, table } = options;
  const classes = wholeNumber('the number of classes', options.classes ?? DEFAULT_CLASSES, 1, MAX_CLASSES);
  if (output !== undefined) checkModelPath(output);
  if (output !== undefined && output === table) throw new UsageError('the tagger and the table need a file each');
  const text = new TokenColumn();
  await forEachLine(input, options, (line) => text.add(splitTokens(line)));
  if (text.ids.length === 0) {
    throw new DataError('there are no words; give tokenised sentences, one a line', { file: input });
  }
  const meta: TaggerMeta = { method: 'classes', lowercase: false };
  const packed = { ...TAGGER_FORMAT, meta, arrays: packLexicon(induceClasses(text, classes, options)) };
  if (output !== undefined) await writePacked(output, packed);
  if (table !== undefined) await writeLines(table, tableLines(new TagLexicon(packed.arrays)));
  return packed;
}
