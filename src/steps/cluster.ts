import { join, resolve } from 'node:path';
import type { Reporter } from '../io/reporter.js';
import type { Batch } from './executors/executor.js';
import { runOnSlurm, type SlurmSettings } from './executors/slurm.js';
import { sbatchOptions } from './executors/slurm-client.js';
import { Graph } from './graph.js';
import { CLUSTER_OPTIONS, type ClusterOptions } from './options.js';
import { cachedSteps, runGraph } from './schedule.js';
import type { Inputs, Made, Shard, ShardRunner, Step } from './step.js';
import { WorkFolder } from './work-folder.js';

export interface JobOutcome<Result> extends Made<Result> {
  folder: string;
  reused: boolean;
}

export function slurmSettings(options: ClusterOptions): SlurmSettings {
  const { threads = 1, retries = CLUSTER_OPTIONS.retries.default, sbatch = [] } = options;
  return { threads, retries, sbatch: sbatchOptions(sbatch) };
}

/** Runs steps as Slurm jobs, one call at a time, for a program that decides what comes next from their results. */
export class Cluster implements ShardRunner {
  private readonly work: WorkFolder;
  private readonly settings: SlurmSettings;
  private readonly shards: number;

  /** All machines must share `folder`. `memory` is the budget of each job. */
  constructor(
    options: ClusterOptions,
    folder: string,
    private readonly memory: number,
  ) {
    this.work = new WorkFolder(folder);
    this.settings = slurmSettings(options);
    this.shards = options.shards ?? CLUSTER_OPTIONS.shards.default;
  }

  runShards<Settings extends object, Files extends Inputs, Result>(
    step: Step<Settings & { shard: Shard }, Files, Result>,
    settings: Settings,
    inputs: NoInfer<Files>,
    reporter: Reporter,
    items: number = Infinity,
  ): Promise<JobOutcome<Result>[]> {
    const count = Math.min(this.shards, items);
    const each = Array.from({ length: count }, (_, index) => ({ ...settings, shard: { index, count } }));
    return this.runJobs(step, each, inputs, reporter);
  }

  async runJobs<Settings extends object, Files extends Inputs, Result>(
    step: Step<Settings, Files, Result>,
    each: readonly Settings[],
    inputs: Files,
    reporter: Reporter,
  ): Promise<JobOutcome<Result>[]> {
    const { work, memory } = this;
    const graph = new Graph();
    // A job may start in another folder than this process is in by then.
    const paths = Object.fromEntries(Object.entries(inputs).map(([role, path]) => [role, path && resolve(path)]));
    const planned = each.map((settings, at) =>
      Object.assign(graph.add(step, `job ${at + 1} of ${each.length}`, settings, paths), { memory }),
    );
    const cached = cachedSteps(graph, work);
    const progress = reporter.progress('Waiting for Slurm', each.length);
    let done = cached.size;
    const execute = (batch: Batch): Promise<void> => {
      const onDone: Batch['onDone'] = (finished): void => {
        batch.onDone(finished);
        progress.update(++done);
      };
      return runOnSlurm({ ...batch, onDone }, this.settings);
    };
    const noticesOnly = { ...reporter, notice: reporter.notice.bind(reporter), info: (): void => {} };
    await runGraph({ graph, work, cached, execute, reporter: noticesOnly }).finally(() => progress.finish());
    return planned.map(({ id }) => {
      const receipt = work.finished<Result>(id);
      const folder = join(work.root, receipt.folder);
      return {
        result: receipt.result,
        folder,
        file: (name: string): string => join(folder, name),
        reused: cached.has(id),
      };
    });
  }
}
