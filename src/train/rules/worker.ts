// The three rounds of making a rule table. Each task of a round can run on any thread.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { SourceFilter } from '../../../models/rules/filter.js';
import { keptPerThread } from '../../io/job-runner.js';
import { Scratch } from '../../io/scratch.js';
import { type Cursor, copyCells } from '../../io/sort/cursor.js';
import { RecordSorter } from '../../io/sort/record-sorter.js';
import { Tape } from '../../io/tape.js';
import { writePages } from '../phrases/pager.js';
import { goodTuring, type PairStatistics } from '../phrases/smoothing.js';
import { phraseScoreCount } from '../phrases/step-settings.js';
import type { RuleCorpus } from './corpus.js';
import { RuleCounter, type RuleStatistics } from './count.js';
import { RuleExtractor } from './extract.js';
import { drainPartition, type Partitions, PartitionWriter } from './partitions.js';
import { OCCURRENCE_WIDTH, RULE_KEY_WIDTH, RULE_WIDTH } from './records.js';
import { RuleScorer } from './score.js';
import type { RuleSettings } from './settings.js';

export interface RuleJob {
  corpus: RuleCorpus;
  settings: RuleSettings;
  occurrences: Partitions;
  rules: Partitions;
  /** One shared cell: the number of threads that have joined. */
  writers: Int32Array;
  /** For each thread. */
  sortCells: number;
  bufferCells: number;
}

export interface ScoringTask {
  partition: number;
  statistics: PairStatistics;
  pageBits: number;
  filter: Int32Array;
}

/** The pages of one partition, in a file of their own. */
export interface TablePart {
  path: string;
  pageStarts: Float64Array;
  pageChecksums: Uint32Array;
  ruleCount: number;
}

/** One thread's memory and files. */
class Desk {
  readonly folder: string;
  readonly occurrences: PartitionWriter;
  readonly rules: PartitionWriter;
  private readonly region: Int32Array;

  constructor(private readonly job: RuleJob) {
    const writer = Atomics.add(job.writers, 0, 1);
    this.folder = join(job.rules.folder, `thread-${writer}`);
    mkdirSync(this.folder);
    this.occurrences = new PartitionWriter(job.occurrences, writer, job.bufferCells);
    this.rules = new PartitionWriter(job.rules, writer, job.bufferCells);
    this.region = new Int32Array(job.sortCells);
  }

  /** Lends `work` the records of a partition in order. */
  withSorted<Result>(
    partitions: Partitions,
    partition: number,
    keyWidth: number,
    work: (records: Cursor, scratch: Scratch) => Result,
  ): Result {
    const { width } = partitions;
    const scratch = new Scratch(this.folder, this.region.byteLength);
    try {
      const sorter = new RecordSorter(scratch, this.region, width, keyWidth);
      for (const block of drainPartition(partitions, partition, Atomics.load(this.job.writers, 0))) {
        for (let at = 0; at < block.length; at += width) copyCells(block, at, sorter.cells, sorter.add(), width);
      }
      return work(sorter.sorted(), scratch);
    } finally {
      scratch.close();
    }
  }
}

const deskOf: (job: RuleJob) => Desk = keptPerThread((job) => new Desk(job));

export function extractRules([first, end]: readonly [number, number], job: RuleJob): void {
  const { occurrences } = deskOf(job);
  const extractor = new RuleExtractor(job.corpus, occurrences, job.settings.pruneLoose ?? false);
  for (let sentence = first; sentence < end; sentence++) extractor.extract(sentence);
  occurrences.flush();
}

export function countRules(partition: number, job: RuleJob): RuleStatistics {
  const desk = deskOf(job);
  const statistics = desk.withSorted(job.occurrences, partition, OCCURRENCE_WIDTH, (occurrences, scratch) =>
    new RuleCounter(job.corpus, occurrences, new Tape(scratch, RULE_WIDTH), job.settings.minPlaces).countInto(
      desk.rules,
    ),
  );
  desk.rules.flush();
  return statistics;
}

export function scoreRules({ partition, statistics, pageBits, filter }: ScoringTask, job: RuleJob): TablePart {
  const { settings } = job;
  const desk = deskOf(job);
  const path = join(desk.folder, `pages-${partition}`);
  const count = 2 ** (pageBits - job.rules.bits);
  return desk.withSorted(job.rules, partition, RULE_KEY_WIDTH, (rules) => {
    const scorer = new RuleScorer(job.corpus, rules, {
      smooth: settings.smoothing === 'none' ? (own): number => own : goodTuring(statistics),
      scoreCount: phraseScoreCount(settings),
      maxTranslations: settings.maxTranslations || Infinity,
      pageBits,
    });
    const pages = scorer.pages(partition * count, (partition + 1) * count);
    return { path, ...writePages(pages, count, path, new SourceFilter(filter)), ruleCount: scorer.ruleCount };
  });
}
