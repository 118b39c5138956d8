import type { Reporter } from '../io/reporter.js';
import { asScratch } from '../io/temporary.js';

export interface Budget {
  threads: number;
  /** In bytes. */
  memory: number;
}

/** What a step is lent. None of it may change its outputs, unless it is also among its settings. */
export interface StepContext extends Budget {
  /** Where the outputs go. */
  folder: string;
  /** The folder of the cache, for a step that runs steps of its own. */
  cache: string;
  reporter: Reporter;
}

/** Files by role. Their content counts, and their names do not. */
export type Inputs = Readonly<Record<string, string | undefined>>;

/** The plain data of a step, which another thread or process can be sent. */
export interface StepHeader {
  name: string;
  /** Raised when the same settings and inputs start to give other outputs. */
  version: number;
  /** The `import.meta.url` of the module that exports the step. */
  module: string;
  /** Whether a new attempt gets the folder of a killed one, to go on from. */
  resumable?: boolean;
  /** As a job: whether it gains from several threads. */
  threaded?: boolean;
  /** As a job: of those that are ready, the lowest rank starts first. Default: 0. */
  rank?: number;
}

/** Work that makes files from settings and other files. Its settings and its result must survive JSON. */
export interface Step<Settings, Files extends Inputs, Result> extends StepHeader {
  /** For the progress display: what it does. */
  label?: string;
  /** Stands for the result in a rehearsal. Only a step whose caller looks inside its result needs one. */
  rehearsedResult?: Result;
  /** Whether later steps depend on its result. Its rehearsed result must then lead to all of them. */
  decides?: boolean;
  run(settings: Settings, inputs: Files, context: StepContext): Promise<Result>;
  /** On a cluster: makes the same outputs in the process that drives the run, with jobs for the long work. */
  drive?(settings: Settings, inputs: Files, context: StepContext, jobs: ShardRunner): Promise<Result>;
}

export type AnyStep = Step<never, never, unknown>;

/** The cache syncs a step's outputs when they are all there. Only what a new attempt goes on from is synced earlier. */
export function runAttempt(step: AnyStep, settings: unknown, inputs: Inputs, context: StepContext): Promise<unknown> {
  const run = (): Promise<unknown> => step.run(settings as never, inputs as never, context);
  return step.resumable ? run() : asScratch(context.folder, run);
}

/** Files of one kind as a step's inputs: `text0`, `text1` and so on. */
export function numbered(role: string, paths: readonly string[]): Record<string, string> {
  return Object.fromEntries(paths.map((path, index) => [`${role}${index}`, path]));
}

export function listed(role: string, inputs: Inputs): string[] {
  const paths: string[] = [];
  while (inputs[`${role}${paths.length}`] !== undefined) paths.push(inputs[`${role}${paths.length}`] as string);
  return paths;
}

/** One of `count` parts of some work, from 0. */
export interface Shard {
  index: number;
  count: number;
}

/** The first of so many items that fall to a shard, and the one after its last. */
export function shareOf(items: number, { index, count }: Shard): [number, number] {
  return [Math.floor((items * index) / count), Math.floor((items * (index + 1)) / count)];
}

export interface Made<Result> {
  result: Result;
  /** The path of one of its outputs. */
  file(name: string): string;
}

export interface ShardRunner {
  /** A job for each shard, of which there are at most `items`. One that fails is submitted again alone. */
  runShards<Settings extends object, Files extends Inputs, Result>(
    step: Step<Settings & { shard: Shard }, Files, Result>,
    settings: Settings,
    inputs: NoInfer<Files>,
    reporter: Reporter,
    items?: number,
  ): Promise<(Made<Result> & { folder: string })[]>;
}
