import type { Reporter } from '../io/reporter.js';
import { type Executor, nameOf } from './executors/executor.js';
import type { Graph, PlannedStep } from './graph.js';
import type { AnyStep } from './step.js';
import type { WorkFolder } from './work-folder.js';

/** The ids of the steps that are done. Nothing is written. */
export function cachedSteps(graph: Graph, work: WorkFolder): Set<string> {
  const cached = new Set<string>();
  for (const { id, inputs } of graph.steps.values()) {
    // An input that is made again may come out otherwise, as when its maker is a later build.
    const isFed = Object.values(inputs).every((input) => typeof input !== 'object' || cached.has(input.step));
    if (isFed && work.receipt(id)) cached.add(id);
  }
  return cached;
}

export interface GraphRun {
  graph: Graph;
  work: WorkFolder;
  cached: ReadonlySet<string>;
  /** A quick step that waits for no other. It runs in this process before any job, so that its faults show at once. */
  first?: AnyStep;
  execute: Executor;
  /** It gets the notices of cached steps too. */
  reporter: Reporter;
}

/** Runs the steps of a graph that are not cached. */
export async function runGraph({ graph, work, cached, first, execute, reporter }: GraphRun): Promise<void> {
  const pending = [...graph.steps.values()].filter(({ id }) => !cached.has(id));
  for (const id of cached) for (const notice of work.finished(id).notices) reporter.notice(notice);
  reporter.info(`${graph.steps.size} steps: ${cached.size} cached, ${pending.length} to do`);
  let done = 0;
  const onDone = (step: PlannedStep): void => {
    const { notices, repairs = [], seconds } = work.finished(step.id);
    for (const notice of [...repairs, ...notices]) reporter.notice(notice);
    reporter.info(`[${++done}/${pending.length}] ${nameOf(step)} (${seconds.toFixed(1)} s)`);
  };
  for (const step of pending) await work.post(step);
  for (const step of pending.filter(({ name }) => name === first?.name)) {
    await work.perform(step.id, 1, reporter, first);
    onDone(step);
  }
  const jobs = pending.filter(({ name }) => name !== first?.name);
  if (jobs.length > 0) await execute({ steps: jobs, work, reporter, onDone });
}
