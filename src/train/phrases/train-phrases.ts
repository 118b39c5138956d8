import type { Defaults } from '../../../decoder/declaration.js';
import { UsageError } from '../../../models/errors.js';
import { type OrientationType, parseOrientationType } from '../../../models/orientation/scheme.js';
import { type Output, writeOutput } from '../../io/output.js';
import { reporterOf } from '../../io/reporter.js';
import { type Scratch, withScratch } from '../../io/scratch.js';
import { checkOneStandardInput } from '../../io/standard-input.js';
import { checkOptions } from '../../options/check.js';
import { filesRead } from '../../options/files.js';
import { PhraseEstimator } from './estimator.js';
import { LINKED_FILES, PHRASE_OPTIONS, type PhraseOptions } from './options.js';
import { phraseScoreCount } from './step-settings.js';
import { TableText } from './table-text.js';

export interface PhraseReport {
  /** Sentence pairs used. */
  sentences: number;
  skippedEmpty: number;
  skippedUnlinked: number;
  /** Occurrences of phrase pairs. */
  extracted: number;
  /** Distinct pairs, before pruning. */
  distinct: number;
  /** Pairs written. */
  entries: number;
  spilledRuns: number;
}

interface Settings extends Omit<PhraseOptions & Defaults<typeof PHRASE_OPTIONS>, 'orientation'> {
  /** Nothing if no orientation table is written. */
  orientation: OrientationType | undefined;
  maxTranslations: number;
}

function checkedSettings(given: PhraseOptions): Settings {
  const keepsAll = given.maxTranslations === Infinity;
  const { corpora } = given;
  if (!corpora?.length) throw new UsageError('give at least one corpus');
  const read = corpora.flatMap((files) => filesRead(LINKED_FILES, checkOptions(LINKED_FILES, files)));
  const options = checkOptions(PHRASE_OPTIONS, keepsAll ? { ...given, maxTranslations: undefined } : given, read);
  const { orientationOutput, maxTranslations = Infinity } = options;
  checkOneStandardInput(read.map(({ path }) => path));
  if (orientationOutput === undefined && given.orientation !== undefined) {
    throw new UsageError('--orientation needs --orientation-output');
  }
  const orientation = orientationOutput === undefined ? undefined : parseOrientationType(options.orientation);
  return { ...options, orientation, maxTranslations };
}

async function makeTables(
  settings: Settings,
  scratch: Scratch,
  phraseFile: Output,
  orientationFile?: Output,
): Promise<PhraseReport> {
  const reporter = reporterOf(settings);
  const estimator = await PhraseEstimator.open(settings, scratch);
  const { corpus } = estimator;
  const occurrences = estimator.extract();
  const { pairs, distinct } = estimator.score(occurrences);
  const extracted = occurrences.count;
  const scoring = reporter.progress('Scoring phrase pairs', extracted, 'even');
  const tables = new TableText(corpus, pairs, settings.orientation?.classCount ?? 0, phraseScoreCount(settings));
  for (let more = true; more; ) {
    more = tables.fill();
    await Promise.all([phraseFile.write(tables.phrases.take()), orientationFile?.write(tables.orientations.take())]);
    scoring.update(pairs.consumed);
  }
  scoring.finish();

  const { sentences, skippedEmpty, skippedUnlinked } = corpus;
  const { entries } = tables;
  if (entries === 0) reporter.notice('the phrase table is empty; raise --max-length or lower --significance');
  return { sentences, skippedEmpty, skippedUnlinked, extracted, distinct, entries, spilledRuns: scratch.spilledRuns };
}

/** Extracts and scores phrase pairs, and writes them in Moses's text formats. The budget never changes the result. */
export async function trainPhrases(options: PhraseOptions): Promise<PhraseReport> {
  const settings = checkedSettings(options);
  const { output, orientationOutput } = settings;
  return withScratch(settings, (scratch) =>
    writeOutput(output, (phraseFile) => {
      const make = (orientationFile?: Output): Promise<PhraseReport> =>
        makeTables(settings, scratch, phraseFile, orientationFile);
      return orientationOutput === undefined ? make() : writeOutput(orientationOutput, make);
    }),
  );
}
