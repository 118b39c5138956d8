import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../models/errors.js';
import { withOutputFolder } from '../io/output-folder.js';
import { damageNotice, jsonIn } from '../io/remnants.js';
import { reporterOf } from '../io/reporter.js';
import { threadCount } from '../io/threads.js';
import { checkOptions } from '../options/check.js';
import { slurmSettings } from '../steps/cluster.js';
import type { Executor } from '../steps/executors/executor.js';
import { runLocally } from '../steps/executors/local.js';
import { runOnSlurm } from '../steps/executors/slurm.js';
import { usesSlurm } from '../steps/options.js';
import { cachedSteps, runGraph } from '../steps/schedule.js';
import { WorkFolder } from '../steps/work-folder.js';
import { changedFiles, writeResults } from './collect.js';
import { EXPERIMENT_OPTIONS, type ExperimentOptions } from './options.js';
import { type Plan, planStudy } from './plan.js';
import { RESULTS_NAME, type Results } from './results.js';
import { filesOfStudy, RESULTS_FOLDER } from './results-folder.js';
import { textStep } from './steps/text.js';
import { readStudy, type Study, studyName } from './study/read.js';
import { codeVersions, StudyGraph } from './study-graph.js';

export type StepKind = 'text' | 'head' | 'aligner' | 'links' | 'train' | 'compile' | 'tune' | 'decode' | 'score';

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

function executorOf(options: ExperimentOptions): Executor {
  const { threads } = checkOptions(EXPERIMENT_OPTIONS, options);
  if (usesSlurm(options)) {
    const settings = slurmSettings(options);
    return (batch): Promise<void> => runOnSlurm(batch, settings);
  }
  return (batch): Promise<void> => runLocally(batch, threadCount(threads));
}

async function prepare(options: ExperimentOptions): Promise<{
  study: Study;
  plan: Plan;
  folder: string;
  work: WorkFolder;
  cached: Set<string>;
  steps: ExperimentStep[];
}> {
  const { output: folder = join('out', options.study === '-' ? 'study' : studyName(options.study)) } = options;
  if ([folder, options.work].includes('-')) {
    throw new UsageError('the results and the work are folders; give a name other than -');
  }
  const study = await readStudy(options);
  const plan = await planStudy(study, new StudyGraph(codeVersions()), options);
  for (const notice of plan.notices) reporterOf(options).notice(notice);
  const work = new WorkFolder(options.work ?? join(folder, 'work'));
  const cached = cachedSteps(plan.graph, work);
  const steps = [...plan.graph.steps.values()].map(
    ({ id, name, label, after }): ExperimentStep => ({
      id,
      kind: name as StepKind,
      label,
      after,
      cached: cached.has(id),
    }),
  );
  return { study, plan, folder, work, cached, steps };
}

/** Checks a study, and lists its steps in an order in which they can run. Nothing is written. */
export async function planExperiment(options: ExperimentOptions): Promise<ExperimentStep[]> {
  executorOf(options);
  return (await prepare(options)).steps;
}

/** Runs the steps of a study that are not in the cache, and writes its results folder. */
export async function runExperiment(options: ExperimentOptions): Promise<ExperimentRun> {
  const execute = executorOf(options);
  const { study, plan, folder, work, cached, steps } = await prepare(options);
  const reporter = reporterOf(options);
  const said = new Set(plan.notices);
  const noticeOnce = (notice: string): void => {
    if (said.size < said.add(notice).size) reporter.notice(notice);
  };
  const use = { ...options, reads: await filesOfStudy(study, options.encoding) };
  const results = await withOutputFolder(folder, RESULTS_FOLDER, use, async (output) => {
    output.check(Object.values(changedFiles(plan, folder)).flat());
    const index = join(folder, RESULTS_NAME);
    if (!options.force && existsSync(index) && !jsonIn(index)) reporter.notice(damageNotice(index));
    await runGraph({
      graph: plan.graph,
      work,
      cached,
      first: textStep,
      execute,
      reporter: { notice: noticeOnce, info: reporter.info.bind(reporter), progress: reporter.progress.bind(reporter) },
    });
    return writeResults(study, plan, work, output);
  });
  for (const notice of results.notices) noticeOnce(notice);
  return { folder, results, steps };
}
