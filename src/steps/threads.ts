import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { BroadcastChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Reporter } from '../io/reporter.js';
import type { StepCache } from './cache.js';
import type { Cluster } from './cluster.js';
import { headerOf } from './load.js';
import { RunProgress } from './progress.js';
import { type Made, type Recipe, rehearse, type Scheduler } from './runner.js';
import type { AnyStep, Budget, Inputs, Step } from './step.js';
import { StepThreads } from './step-threads.js';
import type { StepMessage, StepTask } from './thread-entry.js';

export interface Workplace {
  cache: StepCache;
  budget: Budget;
  reporter: Reporter;
  /** With it, each step is a job. */
  cluster?: Cluster;
  /** False if the memory is too little for two steps at once. */
  goesSideBySide?: boolean;
}

/** What the chains of one run share. */
interface Run {
  cache: StepCache;
  progress: RunProgress;
  ran: string[];
  threads: StepThreads;
  cluster: Cluster | undefined;
  goesSideBySide: boolean;
  /** Takes the result of a deciding step, and plans the rest anew. */
  decide(result: unknown): Promise<void>;
}

class ThreadScheduler implements Scheduler {
  constructor(
    private readonly shared: Run,
    readonly budget: Budget,
  ) {}

  async run<Settings, Files extends Inputs, Result>(
    step: Step<Settings, Files, Result>,
    settings: Settings,
    inputs: Files,
  ): Promise<Made<Result>> {
    const { folder, result, reused } = await this.outcomeOf(step, settings, inputs);
    if (!reused) this.shared.ran.push(step.name);
    if (step.decides) await this.shared.decide(result);
    return { result, file: (output: string): string => join(folder, output) };
  }

  async sideBySide<One, Other>(one: Recipe<One>, other: Recipe<Other>): Promise<[One, Other]> {
    if (this.budget.threads === 1 || !this.shared.goesSideBySide) return [await one(this), await other(this)];
    const half = new ThreadScheduler(this.shared, { threads: 1, memory: this.budget.memory / 2 });
    const chains = [one(half), other(half)] as const;
    try {
      return await Promise.all(chains);
    } catch (error) {
      await this.shared.threads.close();
      await Promise.allSettled(chains);
      throw error;
    }
  }

  say(kind: 'info' | 'notice', message: string): void {
    this.shared.progress.say(kind, message);
  }

  private async outcomeOf<Settings, Files extends Inputs, Result>(
    step: Step<Settings, Files, Result>,
    settings: Settings,
    inputs: Files,
  ): Promise<{ folder: string; result: Result; reused: boolean }> {
    const { cache, progress, cluster } = this.shared;
    const { drive } = step;
    if (cluster && !drive) {
      const asJob = step as Step<Settings & object, Files, Result>;
      const each = [settings as Settings & object];
      return (await progress.during(step, (reporter) => cluster.runJobs(asJob, each, inputs, reporter)))[0];
    }
    const make = (folder: string, keep: (notice: string) => void): Promise<Result> => {
      const lent = { folder, cache: cache.root, ...this.budget };
      if (cluster && drive)
        return progress.during(step, (reporter) => drive(settings, inputs, { ...lent, reporter }, cluster), keep);
      return this.onThread(step, { ...lent, step: headerOf(step), settings, inputs, channel: randomUUID() }, keep);
    };
    const notify = (notice: string): void => progress.say('notice', notice);
    const outcome = await cache.run({ ...headerOf(step), settings, inputs }, make, notify);
    if (outcome.reused) {
      progress.reuse(step);
      outcome.notices.forEach(notify);
    }
    return outcome;
  }

  private async onThread<Result>(step: AnyStep, task: StepTask, keep: (notice: string) => void): Promise<Result> {
    const { progress, threads } = this.shared;
    const receive = (message: StepMessage): void => {
      if ('bar' in message) progress.advance(step, message);
      else if ('info' in message) progress.say('info', `  ${message.info}`);
      else {
        keep(message.notice);
        progress.say('notice', message.notice);
      }
    };
    const channel = new BroadcastChannel(task.channel);
    channel.onmessage = (event): void => receive((event as { data: StepMessage }).data);
    try {
      progress.start(step);
      return await threads.run<Result>(task);
    } finally {
      // The result may have overtaken the last messages.
      const port = channel as unknown as MessagePort;
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) receive(next.message);
      channel.close();
      progress.finish(step);
    }
  }
}

/** Runs a recipe in this process, under one progress display. `ran` names the steps that were not in the cache. */
export async function runOnThreads<Result>(
  recipe: Recipe<Result>,
  { cache, budget, reporter, cluster, goesSideBySide = true }: Workplace,
): Promise<{ result: Result; ran: string[] }> {
  const progress = new RunProgress(await rehearse(recipe), reporter);
  const decisions: unknown[] = [];
  const decide = async (result: unknown): Promise<void> => {
    decisions.push(result);
    progress.replan(await rehearse(recipe, decisions));
  };
  const run: Run = {
    cache,
    progress,
    ran: [],
    threads: new StepThreads(budget.memory),
    cluster,
    goesSideBySide: goesSideBySide && !cluster,
    decide,
  };
  try {
    return { result: await recipe(new ThreadScheduler(run, budget)), ran: run.ran };
  } finally {
    progress.close();
    await run.threads.close();
  }
}
