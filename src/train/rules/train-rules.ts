import { closeSync, openSync } from 'node:fs';
import { type NumberArray, sharedArray } from '../../../models/arrays.js';
import type { Packed } from '../../../models/container.js';
import type { PhraseTableMeta } from '../../../models/phrases/layout.js';
import { SourceFilter } from '../../../models/rules/filter.js';
import { RULE_PAGE_CELLS, RULE_TABLE_FORMAT } from '../../../models/rules/layout.js';
import { Vocabulary } from '../../../models/vocabulary.js';
import { appendExactly } from '../../io/binary.js';
import { fileError } from '../../io/file-errors.js';
import { type Job, JobRunner } from '../../io/job-runner.js';
import type { Reporter } from '../../io/reporter.js';
import { Scratch } from '../../io/scratch.js';
import { withScratchFolder } from '../../io/temporary.js';
import { type Corpus, readCorpus, type Side } from '../phrases/corpus.js';
import { lexicalBytes } from '../phrases/lexical-weights.js';
import type { LinkedFiles } from '../phrases/options.js';
import { MAX_PAGE_BITS } from '../phrases/pager.js';
import { PhraseIndex } from '../phrases/phrase-index.js';
import { COUNTS_KEPT } from '../phrases/smoothing.js';
import { phraseScoreCount } from '../phrases/step-settings.js';
import { shareCorpus } from './corpus.js';
import type { RuleStatistics } from './count.js';
import { drainFile } from './partitions.js';
import { OCCURRENCE_WIDTH, RULE_WIDTH } from './records.js';
import type { RuleSettings } from './settings.js';
import { countRules, extractRules, type RuleJob, scoreRules } from './worker.js';

export interface RuleOptions extends RuleSettings {
  corpora: readonly LinkedFiles[];
  threads: number;
  memory: number;
  /** The folder for what does not fit in memory, which is about as large as the table. */
  tempDir: string;
  reporter: Reporter;
}

/** What German and English give, roughly. They size the partitions and the pages, and change no rule. */
const RULES_A_WORD = 60;
const CELLS_A_RULE = 18;
const RECORDS_A_PARTITION: number = 1 << 19;
const MAX_PARTITION_BITS = 10;
const MIN_PAGE_BITS = 1;
const SENTENCES_A_TASK = 1000;

/** A further thread's own heap and code, and the least memory that makes it worth starting. */
const THREAD_CELLS: number = 1 << 23;
const MAX_SORT_CELLS: number = 1 << 28;
const MAX_BUFFER_CELLS: number = 1 << 22;

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** All that grows with the corpus: itself and its shared copy, the index that the lexical weights need, and the filter. */
function heldBytes(corpus: Corpus, expectedRules: number): number {
  const { source, target, linkStarts, linkTargets } = corpus;
  const arrays = [source.words, source.sentenceStarts, target.words, target.sentenceStarts, linkStarts, linkTargets];
  const copied = arrays.reduce((sum, array) => sum + array.byteLength, lexicalBytes(corpus));
  const spellings = source.spellings.heldBytes + target.spellings.heldBytes;
  return 2 * (copied + spellings) + PhraseIndex.bytesFor(source, 1) + 5 * SourceFilter.cellsFor(expectedRules);
}

function packWords({ spellings }: Side, name: string): Record<string, NumberArray> {
  const words = new Vocabulary();
  for (let id = 0; id < spellings.size; id++) words.add(spellings.text(id));
  return words.pack(name);
}

class TableMaker {
  private readonly runner: JobRunner<RuleJob>;
  private readonly partitions: number[];

  constructor(
    private readonly job: RuleJob,
    threads: number,
    private readonly reporter: Reporter,
  ) {
    this.runner = new JobRunner(new URL('./worker.js', import.meta.url), threads, job);
    this.partitions = Array.from({ length: 2 ** job.rules.bits }, (_, partition) => partition);
  }

  extract(sentences: number): Promise<void> {
    const tasks: [number, number][] = [];
    for (let first = 0; first < sentences; first += SENTENCES_A_TASK)
      tasks.push([first, Math.min(first + SENTENCES_A_TASK, sentences)]);
    return this.round('Extracting rules', extractRules, tasks, () => {});
  }

  async count(): Promise<RuleStatistics> {
    const all = { distinct: 0, kept: 0, countsOfCounts: new Float64Array(COUNTS_KEPT + 1) };
    await this.round('Counting rules', countRules, this.partitions, ({ distinct, kept, countsOfCounts }) => {
      all.distinct += distinct;
      all.kept += kept;
      for (const [count, rules] of countsOfCounts.entries()) all.countsOfCounts[count] += rules;
    });
    return all;
  }

  /** Joins the partitions' pages in one file. */
  async score(
    statistics: RuleStatistics,
    pagesPath: string,
  ): Promise<Pick<Packed<PhraseTableMeta>, 'meta' | 'arrays'>> {
    const { settings, rules } = this.job;
    const wantedBits = Math.ceil(Math.log2((statistics.kept * CELLS_A_RULE) / RULE_PAGE_CELLS));
    const pageBits = clamp(wantedBits, Math.max(rules.bits, MIN_PAGE_BITS), MAX_PAGE_BITS);
    const scoreCount = phraseScoreCount(settings);
    const meta = { scoreCount, ownScoreCount: scoreCount, pageBits, pairCount: 0 };
    const filter = SourceFilter.empty(statistics.kept).cells;
    const pageStarts = sharedArray(Float64Array, 2 ** pageBits + 1);
    const pageChecksums = sharedArray(Uint32Array, 2 ** pageBits);
    const tasks = this.partitions.map((partition) => ({ partition, statistics, pageBits, filter }));
    const descriptor = openSync(pagesPath, 'w');
    let page = 0;
    await this.round('Scoring rules', scoreRules, tasks, (part) => {
      for (const block of drainFile(part.path, 1)) appendExactly(descriptor, block);
      pageStarts.set(
        part.pageStarts.map((start) => start + pageStarts[page]),
        page,
      );
      pageChecksums.set(part.pageChecksums, page);
      page += part.pageChecksums.length;
      meta.pairCount += part.ruleCount;
    }).finally(() => closeSync(descriptor));
    return { meta, arrays: { pageStarts, pageChecksums, filter } };
  }

  close(): Promise<void> {
    return this.runner.close();
  }

  private async round<Task, Result>(
    label: string,
    job: Job<Task, RuleJob, Result>,
    tasks: readonly Task[],
    deliver: (result: Result) => void,
  ): Promise<void> {
    const progress = this.reporter.progress(label, tasks.length);
    let done = 0;
    await this.runner.run(job, tasks, (result) => {
      deliver(result);
      progress.update(++done);
    });
    progress.finish();
  }
}

async function makeTable(options: RuleOptions, pagesPath: string, folder: string): Promise<Packed<PhraseTableMeta>> {
  const { corpora, threads: mostThreads, memory, tempDir: _tempDir, reporter, ...settings } = options;
  const scratch = new Scratch(folder, memory);
  const text = await readCorpus(corpora, scratch, { reporter }).finally(() => scratch.close());
  const expected = RULES_A_WORD * text.source.words.length;
  const free = scratch.freeCells(heldBytes(text, expected), 'the corpus');
  const bits = clamp(Math.ceil(Math.log2(expected / RECORDS_A_PARTITION)), 0, MAX_PARTITION_BITS);
  const threads = clamp(Math.floor(free / (2 * THREAD_CELLS)), 1, Math.min(mostThreads, 2 ** bits));
  const share = Math.floor((free - (threads - 1) * THREAD_CELLS) / threads);
  const bufferCells = Math.min(share >> 2, MAX_BUFFER_CELLS);
  const job: RuleJob = {
    corpus: shareCorpus(text),
    settings,
    occurrences: { folder, name: 'occurrences', bits, width: OCCURRENCE_WIDTH },
    rules: { folder, name: 'rules', bits, width: RULE_WIDTH },
    writers: sharedArray(Int32Array, 1),
    sortCells: Math.min(share - 2 * bufferCells, MAX_SORT_CELLS),
    bufferCells,
  };
  const maker = new TableMaker(job, threads, reporter);
  try {
    await maker.extract(text.sentences);
    const { meta, arrays } = await maker.score(await maker.count(), pagesPath);
    const words = { ...packWords(text.source, 'source'), ...packWords(text.target, 'target') };
    return { ...RULE_TABLE_FORMAT, meta, arrays: { ...words, ...arrays } };
  } finally {
    await maker.close();
  }
}

/**
 * Extracts and scores the rules of a hierarchical system. Writes the table's pages to `pagesPath`, and gives their index.
 * Neither the budget nor the number of threads changes the result.
 */
export function trainRules(options: RuleOptions, pagesPath: string): Promise<Packed<PhraseTableMeta>> {
  return withScratchFolder((folder) => makeTable(options, pagesPath, folder), options.tempDir).catch(
    (error: unknown) => {
      throw (error as NodeJS.ErrnoException).code ? fileError(error, options.tempDir) : error;
    },
  );
}
