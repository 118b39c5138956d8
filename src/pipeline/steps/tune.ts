import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Format } from '../../../models/container.js';
import type { InputFormat } from '../../input/options.js';
import { totalBytes } from '../../io/disk.js';
import { readPacked, writePacked } from '../../io/packed-file.js';
import { listed, type Shard, type Step, type StepContext, shareOf } from '../../steps/step.js';
import type { System } from '../../system/system.js';
import type { CandidateRows } from '../../tune/candidates.js';
import type { TuneOptions } from '../../tune/options.js';
import { openTuning, type TuneReport, tuneInto } from '../../tune/tune.js';
import { type CandidateRequest, type CandidateSource, candidatesOnThreads } from '../../tune/tuning-set.js';
import { assembleSystem, type SystemFiles, type SystemPlan } from '../assemble.js';
import type { TrainTuning } from '../options.js';

/** What tuning holds besides the models: the candidates with their checkpoint, and each thread's search. */
const POOL_BYTES: number = 400 * 2 ** 20;
const THREAD_BYTES: number = 150 * 2 ** 20;

/** One array for each sentence, named by its number. */
const CANDIDATES_FORMAT: Format = { kind: 'tuning candidates', version: 1 };

/** Tokens for the system to prepare or, with a `format`, what the user's own trees have made of them. */
export type DevFiles = { source: string; reference: string; tags?: string; links?: string; original?: string };
type TuningPlan = SystemPlan & { tuning: TrainTuning & { runs: number }; format?: InputFormat; warmsUp?: true };
/** More references are `otherReference0` and so on. */
type TuningFiles = SystemFiles & DevFiles;

async function withSystem<Result>(
  plan: TuningPlan,
  { source, reference, tags, links, original, ...rest }: TuningFiles,
  { folder, threads: mostThreads, memory, reporter }: StepContext,
  work: (system: System, options: TuneOptions & { threads: number }) => Promise<Result>,
): Promise<Result> {
  const files = Object.fromEntries(
    Object.entries(rest).filter(([role]) => !role.startsWith('otherReference')),
  ) as SystemFiles;
  const free = memory - POOL_BYTES - totalBytes(Object.values({ ...files, pages: undefined }));
  const threads = Math.max(1, Math.min(mostThreads, Math.floor(free / THREAD_BYTES)));
  // A table that does not fit in what is left stays on disk.
  const tableMemory = Math.max(free - threads * THREAD_BYTES, THREAD_BYTES / 2);
  const system = assembleSystem(plan, files, tableMemory).withDefaults(plan.format ?? {});
  try {
    return await work(system, {
      ...plan.tuning,
      source,
      references: [reference, ...listed('otherReference', rest)],
      referenceAlignments: links === undefined ? [] : [links],
      original,
      tags,
      output: folder,
      threads,
      reporter,
    });
  } finally {
    system.close();
  }
}

function tune(
  plan: TuningPlan,
  files: TuningFiles,
  context: StepContext,
  candidates?: CandidateSource,
): Promise<TuneReport> {
  return withSystem(plan, files, context, async (system, options) => {
    const { startsWell, warmsUp } = plan;
    return (await tuneInto(system, options, { startsWell, warmsUp, candidates })).report;
  });
}

/** Writes `candidates`: the lists of one share of the dev set, under these weights. */
export const candidatesStep: Step<TuningPlan & CandidateRequest & { shard: Shard }, TuningFiles, void> = {
  name: 'candidates',
  version: 1,
  module: import.meta.url,
  threaded: true,
  run({ weights, nbest, stride, shard, ...plan }, files, context): Promise<void> {
    // The process that drives the tuning has read the same files, and has shown their notices.
    const reporter = { ...context.reporter, notice: (): void => {} };
    return withSystem(plan, files, { ...context, reporter }, async (system, options) => {
      const { job, inputs } = await openTuning(system, options);
      const source = candidatesOnThreads(job, inputs.slice(...shareOf(inputs.length, shard)), options.threads);
      const lists: CandidateRows[] = [];
      await source.translate({ weights, nbest, stride }, (some) => lists.push(...some)).finally(source.close);
      const arrays = Object.fromEntries(lists.map(({ id, rows }) => [id, rows]));
      await writePacked(join(context.folder, 'candidates'), { ...CANDIDATES_FORMAT, meta: {}, arrays });
    });
  },
};

/** Writes `tuning.json` alone: the models are in the other steps' folders already. */
export const tuneStep: Step<TuningPlan, TuningFiles, TuneReport> = {
  name: 'tuning',
  version: 7,
  module: import.meta.url,
  resumable: true,
  label: 'Tuning',
  run: (plan, files, context): Promise<TuneReport> => tune(plan, files, context),
  drive: (plan, files, context, jobs): Promise<TuneReport> =>
    tune(plan, files, context, {
      async translate(request, deliver): Promise<void> {
        for (const shard of await jobs.runShards(candidatesStep, { ...plan, ...request }, files, context.reporter)) {
          const { arrays } = readPacked(shard.file('candidates'), CANDIDATES_FORMAT);
          deliver(Object.entries(arrays).map(([id, rows]) => ({ id: Number(id), rows: rows as Float32Array })));
          rmSync(shard.folder, { recursive: true });
        }
      },
    }),
};
