import { join } from 'node:path';
import { wholeNumber } from '../../models/checks.js';
import { quote, UsageError } from '../../models/errors.js';
import { openOutput } from '../io/output.js';
import { reporterOf } from '../io/reporter.js';
import { threadCount } from '../io/threads.js';
import { writeResults } from './collect.js';
import { type Batch, nameOf } from './executors/executor.js';
import { runLocally } from './executors/local.js';
import { runOnSlurm } from './executors/slurm.js';
import { sbatchOptions } from './executors/slurm-client.js';
import { codeVersions, Graph } from './graph.js';
import { type Plan, planStudy } from './plan.js';
import { RESULTS_NAME, type Results } from './results.js';
import type { Step, StepKind } from './steps/step.js';
import { readStudy, type Study, type StudyOptions, studyName } from './study/read.js';
import { WorkFolder } from './work-folder.js';

export interface ExperimentOptions extends StudyOptions {
  /** The folder of the results. Default: `out/` and the name of the study's file. */
  output?: string;
  /** The folder of cached steps, which several studies may share. Default: `work` in `output`. */
  work?: string;
  /** Default: `local`. */
  executor?: 'local' | 'slurm';
  /** Locally, the cores to fill (default: all). On Slurm, those of each job that can use several (default: 1). */
  threads?: number;
  /** Slurm: long options for every job, such as `partition=long`. */
  sbatch?: readonly string[];
  /** Slurm: how often a failed or killed job is submitted again. Default: 2. */
  retries?: number;
}

export interface ExperimentStep {
  id: string;
  kind: StepKind;
  label: string;
  /** The ids of the steps that it waits for. */
  after: string[];
  /** Whether it was done before this call. */
  cached: boolean;
}

export interface ExperimentRun {
  folder: string;
  results: Results;
  steps: ExperimentStep[];
}

function executorOf({
  executor = 'local',
  threads,
  sbatch = [],
  retries,
}: ExperimentOptions): (batch: Batch) => Promise<void> {
  if (executor === 'slurm') {
    const settings = {
      threads: threadCount(threads ?? 1),
      retries: wholeNumber('--retries', retries ?? 2, 0),
      sbatch: sbatchOptions(sbatch),
    };
    return (batch): Promise<void> => runOnSlurm(batch, settings);
  }
  if (executor !== 'local') throw new UsageError(`--executor takes local or slurm, not ${quote(executor)}`);
  if (sbatch.length > 0 || retries !== undefined) throw new UsageError('--sbatch and --retries need --executor slurm');
  const cores = threadCount(threads);
  return (batch): Promise<void> => runLocally(batch, cores);
}

async function prepare(
  options: ExperimentOptions,
): Promise<{ study: Study; plan: Plan; folder: string; work: WorkFolder; steps: ExperimentStep[] }> {
  const { output: folder = join('out', options.study === '-' ? 'study' : studyName(options.study)) } = options;
  if ([folder, options.work].some((name) => name === '-' || name === '')) {
    throw new UsageError('the results and the work are folders; give a name other than -');
  }
  const study = await readStudy(options);
  const plan = await planStudy(study, new Graph(codeVersions()), options);
  for (const notice of plan.notices) reporterOf(options).notice(notice);
  const work = new WorkFolder(options.work ?? join(folder, 'work'));
  const steps = new Map<string, ExperimentStep>();
  for (const { id, kind, label, after, inputs } of plan.graph.steps.values()) {
    // An input that is made again may come out otherwise, as when its maker is now a later build.
    const isFed = Object.values(inputs).every((input) => typeof input !== 'object' || steps.get(input.step)?.cached);
    steps.set(id, { id, kind, label, after, cached: isFed && work.receipt(id) !== undefined });
  }
  return { study, plan, folder, work, steps: [...steps.values()] };
}

/** Checks a study, and lists its steps in an order in which they can run. Nothing is written. */
export async function planExperiment(options: ExperimentOptions): Promise<ExperimentStep[]> {
  executorOf(options);
  return (await prepare(options)).steps;
}

/** Runs the steps of a study that are not in the cache, and writes its results folder. */
export async function runExperiment(options: ExperimentOptions): Promise<ExperimentRun> {
  const execute = executorOf(options);
  const { study, plan, folder, work, steps } = await prepare(options);
  const reporter = reporterOf(options);
  // A folder that cannot be written is found before the long work.
  openOutput(join(folder, RESULTS_NAME)).discard();
  const said = new Set(plan.notices);
  const tell = (notices: readonly string[]): void => {
    for (const notice of notices) if (said.size < said.add(notice).size) reporter.notice(notice);
  };
  const pending = steps.flatMap(({ id, cached }) => (cached ? [] : (plan.graph.steps.get(id) as Step)));
  for (const { id, cached } of steps) if (cached) tell(work.finished(id).notices);
  reporter.info(`${steps.length} steps: ${steps.length - pending.length} cached, ${pending.length} to do`);
  let done = 0;
  const onDone = (step: Step): void => {
    const { notices, seconds } = work.finished(step.id);
    tell(notices);
    reporter.info(`[${++done}/${pending.length}] ${nameOf(step)} (${seconds.toFixed(1)} s)`);
  };
  for (const step of pending) await work.post(step);
  // The dev and test sets are read here and first, so that their faults show at once.
  for (const step of pending.filter(({ kind }) => kind === 'text')) {
    await work.perform(step.id, 1, reporter);
    onDone(step);
  }
  const jobs = pending.filter(({ kind }) => kind !== 'text');
  if (jobs.length > 0) await execute({ steps: jobs, work, reporter, onDone });
  const results = await writeResults(study, plan, work, folder);
  tell(results.notices);
  return { folder, results, steps };
}
