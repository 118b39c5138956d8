import type { OrientationType } from '../../../models/orientation/scheme.js';
import { type IoOptions, type Reporter, reporterOf } from '../../io/reporter.js';
import { MAX_REGION_CELLS, type Scratch } from '../../io/scratch.js';
import type { Cursor } from '../../io/sort/cursor.js';
import { RecordSorter } from '../../io/sort/record-sorter.js';
import { type Corpus, readCorpus } from './corpus.js';
import { Extractor, type IndexedCorpus } from './extract.js';
import { lexicalBytes, lexicalFactors } from './lexical-weights.js';
import type { LinkedFiles, SignificanceThreshold, Smoothing } from './options.js';
import { PhraseIndex } from './phrase-index.js';
import { OCCURRENCE_WIDTH, PAIR_CELLS } from './records.js';
import { ScoredPairs } from './score.js';
import { SignificanceTest } from './significance.js';
import { smoothCounts } from './smoothing.js';
import { RecurringPhrases, TargetCounts } from './target-counts.js';

export interface EstimatorSettings extends IoOptions {
  corpora: readonly LinkedFiles[];
  maxLength: number;
  /** Nothing if no orientations are counted. */
  orientation: OrientationType | undefined;
  smoothing: Smoothing;
  pruneLoose?: boolean;
  significance?: SignificanceThreshold;
  maxTranslations: number;
}

/** The occurrences of phrase pairs in sorted order. Each call of `read` starts from the first. */
export interface Occurrences {
  count: number;
  read(): Cursor;
}

/** Its two counts, its sentences, and a share of its numbering. Their number is known only once the index is there. */
const CELLS_A_RECURRING_TARGET = 4;

/** All that grows with the corpus. */
function heldBytes(corpus: Corpus, settings: EstimatorSettings): number {
  let bytes = corpus.linkStarts.byteLength + corpus.linkTargets.byteLength + lexicalBytes(corpus);
  for (const side of [corpus.source, corpus.target]) {
    bytes += side.words.byteLength + side.sentenceStarts.byteLength + side.spellings.heldBytes;
    bytes += PhraseIndex.bytesFor(side, settings.maxLength);
  }
  return bytes + (settings.significance === undefined ? 0 : SignificanceTest.bytesFor(corpus));
}

/** The two stages of making a phrase table. Extraction can take a part of the corpus, and scoring takes all. */
export class PhraseEstimator {
  readonly corpus: IndexedCorpus;
  private readonly recurringTargets: RecurringPhrases;
  private readonly sortCells: number;
  private readonly reporter: Reporter;

  static async open(settings: EstimatorSettings, scratch: Scratch): Promise<PhraseEstimator> {
    return new PhraseEstimator(await readCorpus(settings.corpora, scratch, settings), settings, scratch);
  }

  private constructor(
    text: Corpus,
    private readonly settings: EstimatorSettings,
    private readonly scratch: Scratch,
  ) {
    const { maxLength } = settings;
    const free = scratch.freeCells(heldBytes(text, settings), 'the corpus and its index');
    const [sourceIndex, targetIndex] = [text.source, text.target].map((side) => new PhraseIndex(side, maxLength));
    this.corpus = { ...text, sourceIndex, targetIndex, maxLength };
    this.recurringTargets = new RecurringPhrases(targetIndex);
    const counted = CELLS_A_RECURRING_TARGET * this.recurringTargets.size;
    this.sortCells = Math.min(Math.max(free - counted, free >> 2), MAX_REGION_CELLS);
    this.reporter = reporterOf(settings);
  }

  /** Of the sentences from `first` to before `end`. */
  extract(first: number = 0, end: number = this.corpus.sentences): Occurrences {
    const { orientation, pruneLoose = false } = this.settings;
    const sorter = new RecordSorter(this.scratch, new Int32Array(this.sortCells), OCCURRENCE_WIDTH, PAIR_CELLS);
    const extractor = new Extractor(this.corpus, orientation, pruneLoose, sorter);
    const progress = this.reporter.progress('Extracting phrase pairs', end - first);
    for (let sentence = first; sentence < end; sentence++) {
      extractor.extract(sentence);
      if (sentence % 1024 === 0) progress.update(sentence - first);
    }
    progress.finish();
    return { count: extractor.extracted, read: sorter.sortedRepeatedly() };
  }

  /** Gives the table's entries, and the number of distinct pairs that they were chosen from. */
  score(occurrences: Occurrences): { pairs: ScoredPairs; distinct: number } {
    const { corpus, recurringTargets, reporter } = this;
    const { smoothing, significance: threshold, pruneLoose: prunes = false, maxTranslations } = this.settings;
    const { skippedEmpty, skippedUnlinked } = corpus;
    if (skippedEmpty + skippedUnlinked > 0) {
      reporter.notice(`skipped sentence pairs: ${skippedEmpty} with an empty side, ${skippedUnlinked} without links`);
    }
    const targets = new TargetCounts(recurringTargets);
    const counting = reporter.progress('Counting phrase pairs', occurrences.count);
    const statistics = targets.addAll(occurrences.read(), counting);
    counting.finish();
    const scoring = {
      factors: lexicalFactors(corpus, corpus.sourceIndex),
      targets,
      smooth: smoothCounts(smoothing, statistics, reporter),
      prunes,
      significance: threshold === undefined ? undefined : new SignificanceTest(corpus, recurringTargets, threshold),
      maxTranslations,
    };
    return { pairs: new ScoredPairs(corpus, occurrences.read(), scoring, this.scratch), distinct: statistics.distinct };
  }
}
