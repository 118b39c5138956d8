import type { NumberArray } from '../../models/arrays.js';
import { wholeNumber } from '../../models/checks.js';
import type { Packed } from '../../models/container.js';
import { DataError, UsageError } from '../../models/errors.js';
import { Random } from '../../models/random.js';
import { packLexicon, TagLexicon } from '../../models/waw/lexicon.js';
import { checkModelPath, writePacked } from '../io/packed-file.js';
import { type IoOptions, reporterOf } from '../io/reporter.js';
import { plainSpelling } from './spelling.js';
import { forEachTagged, type TagColumn, type TaggedFiles, type TaggedSentence } from './tagged-text.js';
import { TAGGER_FORMAT, type TaggerMeta } from './tagger.js';
import { TaggerLearner } from './tagger-learner.js';
import { TokenColumn } from './token-column.js';

export interface TrainTaggerOptions extends TaggedFiles {
  /** Where to store the tagger, if anywhere. */
  output?: string;
  /** `context` (the default) reads the sentence; `frequent` gives each word its most frequent tag. */
  method?: 'context' | 'frequent';
  /** The treebanks' column to learn. Default `xpos`. */
  column?: TagColumn;
  /** Ignore case, for text that is lower-cased. */
  lowercase?: boolean;
  /** Passes over the sentences, for `context`. Default 10. */
  epochs?: number;
  seed?: number;
}

const FOLDS = 8;
/** Each feature has a weight for every tag. */
const MAX_TAGS = 512;

class TaggedColumns {
  readonly words: TokenColumn = new TokenColumn();
  readonly tags: TokenColumn = new TokenColumn();

  add(words: readonly string[], tags: readonly string[]): void {
    this.words.add(words);
    this.tags.add(tags);
  }

  packLexicon(): Record<string, NumberArray> {
    const { words, tags } = this;
    return packLexicon({ words: words.vocabulary, wordIds: words.ids, tags: tags.vocabulary, tagIds: tags.ids });
  }
}

/** For each fold, the lexicon of all the others: in training it then errs and lacks words as it will on new text. */
function heldOutLexicons(text: TaggedColumns, folds: readonly number[]): TagLexicon[] {
  return Array.from({ length: FOLDS }, (_, heldOut) => {
    const rest = new TaggedColumns();
    folds.forEach((fold, index) => {
      if (fold !== heldOut) rest.add(text.words.tokens(index), text.tags.tokens(index));
    });
    return new TagLexicon((rest.words.sentences > 0 ? rest : text).packLexicon());
  });
}

function learnWeights(
  text: TaggedColumns,
  folds: readonly number[],
  epochs: number,
  random: Random,
  options: IoOptions,
): Record<string, NumberArray> {
  const { words, tags } = text;
  if (tags.vocabulary.size > MAX_TAGS) {
    throw new DataError(
      `there are ${tags.vocabulary.size} different tags, and the tagger takes up to ${MAX_TAGS}; ` +
        'use coarser ones (--column upos), or --method frequent',
    );
  }
  const lexicons = heldOutLexicons(text, folds);
  const learner = new TaggerLearner(tags.vocabulary.size, random);
  const schedule = folds.map((_, index) => index);
  const steps = epochs * schedule.length;
  const progress = reporterOf(options).progress('Training the tagger', steps);
  for (let step = 0; step < steps; step++) {
    if (step % schedule.length === 0) random.shuffle(schedule);
    const index = schedule[step % schedule.length];
    const right = [...tags.ids.subarray(tags.start(index), tags.start(index + 1))];
    learner.learn(words.tokens(index), right, lexicons[folds[index]], Math.min(1, 3 * (1 - step / steps)));
    if (step % 256 === 0) progress.update(step);
  }
  progress.finish();
  return { ...tags.vocabulary.pack('tags'), ...learner.pack() };
}

export function checkColumn(column: string | undefined, files: TaggedFiles): void {
  if (column === undefined) return;
  if (column !== 'xpos' && column !== 'upos') throw new UsageError(`the column must be xpos or upos, not ${column}`);
  if (!files.treebanks?.length) throw new UsageError('a column can be chosen only for treebanks');
}

/** Trains a tagger. `loadTagger` opens the result. */
export async function trainTagger(options: TrainTaggerOptions): Promise<Packed> {
  const { method = 'context', column = 'xpos', lowercase = false, output } = options;
  if (method !== 'context' && method !== 'frequent') {
    throw new UsageError(`the method must be context or frequent, not ${method}`);
  }
  if (method === 'frequent' && (options.epochs !== undefined || options.seed !== undefined)) {
    throw new UsageError('the method frequent only counts; leave out the epochs and the seed');
  }
  checkColumn(options.column, options);
  const epochs = wholeNumber('the number of epochs', options.epochs ?? 10, 1);
  const random = new Random(wholeNumber('the seed', options.seed ?? 1, 0));
  if (output !== undefined) checkModelPath(output);

  const text = new TaggedColumns();
  const folds: number[] = [];
  let sentences = 0;
  const add = ({ words, tags }: TaggedSentence): void => {
    const spelt = words.map((word) => plainSpelling(word, lowercase));
    text.add(spelt, tags);
    // Runs of sentences share a fold, since neighbours share their rare words.
    folds.push((sentences >> 4) % FOLDS);
  };
  await forEachTagged(options, column, (sentence) => {
    add(sentence);
    if (sentence.contracted) add(sentence.contracted);
    sentences++;
  });
  const weights = method === 'context' ? learnWeights(text, folds, epochs, random, options) : {};
  const meta: TaggerMeta = { method, lowercase, ...(options.treebanks?.length ? { column } : {}) };
  const packed = { ...TAGGER_FORMAT, meta, arrays: { ...text.packLexicon(), ...weights } };
  if (output !== undefined) await writePacked(output, packed);
  return packed;
}
