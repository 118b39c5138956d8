import { DataError } from '../../models/errors.js';
import { splitTokens } from '../../models/tokens.js';
import type { InputText } from '../input/read.js';
import { JobRunner } from '../io/job-runner.js';
import type { Reporter } from '../io/reporter.js';
import { createMetric } from '../metrics/create.js';
import type { Metric } from '../metrics/metric.js';
import { type CandidateRows, type CandidateTask, makeCandidates, type TuningJob } from './candidates.js';
import type { CandidatePool } from './pool.js';

const INPUTS_A_TASK = 8;

export interface CandidateRequest {
  weights: number[];
  nbest: number;
  /** Only every so many sentences are translated. */
  stride: number;
}

/** Gives the lists of the tuning sentences in order, a few at a time. */
export interface CandidateSource {
  translate(request: CandidateRequest, deliver: (lists: CandidateRows[]) => void): Promise<void>;
  close?(): Promise<void>;
}

export function candidatesOnThreads(
  job: TuningJob,
  inputs: readonly InputText[],
  threads: number,
): Required<CandidateSource> {
  const runner = new JobRunner(new URL('./candidates.js', import.meta.url), threads, job);
  return {
    translate({ weights, nbest, stride }, deliver): Promise<void> {
      const wanted = inputs.filter(({ id }) => id % stride === 0);
      const tasks: CandidateTask[] = [];
      for (let at = 0; at < wanted.length; at += INPUTS_A_TASK) {
        tasks.push({ weights, nbest, inputs: wanted.slice(at, at + INPUTS_A_TASK) });
      }
      return runner.run(makeCandidates, tasks, deliver);
    },
    close: (): Promise<void> => runner.close(),
  };
}

/** The tuning sentences with what translates them, again and again. */
export class TuningSet {
  readonly metric: Metric;
  /** Whether the metric holds BLEU as a part, and that has been 0 every time. */
  lacksBleu: boolean | undefined;
  /** The mean number of words in a reference. */
  readonly sentenceLength: number;
  private readonly source: CandidateSource;

  constructor(
    job: TuningJob,
    readonly inputs: InputText[],
    /** Or the number of threads that are to make them. */
    source: CandidateSource | number,
    private readonly reporter: Reporter,
  ) {
    if (inputs.every(({ text }) => text.trim() === '')) {
      throw new DataError('there is nothing to tune on; give at least one sentence', { file: job.input.input });
    }
    this.metric = createMetric(job.metric);
    const references = job.segments.flatMap((segment) => segment.references);
    this.sentenceLength = references.reduce((sum, text) => sum + splitTokens(text).length, 0) / references.length;
    this.source = typeof source === 'number' ? candidatesOnThreads(job, inputs, source) : source;
  }

  /** The score of the best translations. With a pool, the `nbest` of each sentence are added to it. */
  async translate(weights: number[], nbest: number = 1, pool?: CandidatePool, stride: number = 1): Promise<number> {
    const { inputs, metric } = this;
    const sums = new Float64Array(metric.size);
    const statisticsEnd = weights.length + metric.size;
    const progress = this.reporter.progress('Translating', inputs.length, 'even');
    const deliver = (lists: CandidateRows[]): void => {
      for (const { id, rows } of lists) {
        for (let index = 0; index < metric.size; index++) sums[index] += rows[weights.length + index];
        for (let at = 0; pool && at < rows.length; at += statisticsEnd + 1) {
          const features = rows.subarray(at, at + weights.length);
          pool.add(id, features, rows.subarray(at + weights.length, at + statisticsEnd), rows[at + statisticsEnd]);
        }
        progress.update(id + 1);
      }
    };
    await this.source.translate({ weights, nbest, stride }, deliver).finally(() => progress.finish());
    this.lacksBleu = (this.lacksBleu ?? true) && metric.details?.(sums).bleu === 0;
    return metric.score(sums);
  }

  async close(): Promise<void> {
    await this.source.close?.();
  }
}
