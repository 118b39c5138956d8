import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { InputText } from '../input/read.js';
import { makeFolder } from '../io/durable.js';
import { fileError } from '../io/file-errors.js';
import { JobRunner } from '../io/job-runner.js';
import { writeOutput } from '../io/output.js';
import { reporterOf } from '../io/reporter.js';
import { withScratchFolder } from '../io/temporary.js';
import { Cluster } from '../steps/cluster.js';
import { type Shard, type Step, shareOf } from '../steps/step.js';
import { MANIFEST_NAME } from '../system/manifest.js';
import { closePages } from '../system/pages.js';
import { readStoredSystem, writeStoredSystem } from '../system/store.js';
import { type TranslatedLines, type TranslationJob, translateLines } from './line-translator.js';
import type { TranslateOptions } from './options.js';

type ShardSettings = Pick<TranslationJob, 'search' | 'terms'> & { lines: number; shard: Shard };

/** Inputs and results go between machines as JSON, one to a line. */
function lineOf(item: InputText | TranslatedLines): string {
  return `${JSON.stringify(item)}\n`;
}

async function* readItems<Item>(path: string, first: number = 0, end: number = Infinity): AsyncGenerator<Item[]> {
  let index = 0;
  for await (const line of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
    if (index >= end) return;
    if (index++ >= first) yield [JSON.parse(line)];
  }
}

/** Writes `translations`, of one share of the lines. A manifest names its models by their content, so it stands for them. */
export const translationStep: Step<ShardSettings, { manifest: string; text: string }, void> = {
  name: 'translation',
  version: 1,
  module: import.meta.url,
  threaded: true,
  async run({ lines, shard, ...settings }, { manifest, text }, { folder, threads, memory }): Promise<void> {
    const system = readStoredSystem(dirname(manifest), memory);
    const job = { ...settings, system, preprocessing: system.preprocessing } as TranslationJob;
    const runner = new JobRunner(new URL('./line-translator.js', import.meta.url), threads, job);
    try {
      const tasks = readItems<InputText>(text, ...shareOf(lines, shard));
      await writeOutput(join(folder, 'translations'), (output) =>
        runner.run(translateLines, tasks, (result) => output.write(lineOf(result))),
      );
    } finally {
      await runner.close();
      closePages(system.pages);
    }
  },
};

/** Copies the system and the text to a folder of `parent` that is named for them, so that a second call finds the first one's. */
function stage(
  job: TranslationJob,
  batches: AsyncIterable<InputText[]>,
  parent: string,
): Promise<{ folder: string; lines: number }> {
  return withScratchFolder(async (draft) => {
    await writeStoredSystem({ ...job.system, preprocessing: job.preprocessing }, draft);
    const hash = createHash('sha256').update(readFileSync(join(draft, MANIFEST_NAME)));
    hash.update(JSON.stringify([job.search, job.terms]));
    let lines = 0;
    await writeOutput(join(draft, 'text'), async (output) => {
      for await (const batch of batches) {
        const text = batch.map(lineOf).join('');
        hash.update(text);
        lines += batch.length;
        await output.write(text);
      }
    });
    const folder = join(parent, `reweave-translation-${hash.digest('hex').slice(0, 12)}`);
    if (!existsSync(folder)) renameSync(draft, folder);
    return { folder, lines };
  }, parent);
}

/** Translates in shards, each a Slurm job. The files of the jobs stay only after a failure, for the next call to go on from. */
export async function translateOnCluster(
  job: TranslationJob,
  batches: AsyncIterable<InputText[]>,
  deliver: (result: TranslatedLines) => Promise<void>,
  options: TranslateOptions,
): Promise<void> {
  const { work = '.' } = options;
  const memory = job.system.pages.budget;
  try {
    makeFolder(work);
  } catch (error) {
    throw fileError(error, work);
  }
  const { folder, lines } = await stage(job, batches, work);
  const shards = await new Cluster(options, join(folder, 'work'), memory).runShards(
    translationStep,
    { search: job.search, terms: job.terms, lines },
    { manifest: join(folder, MANIFEST_NAME), text: join(folder, 'text') },
    reporterOf(options),
    lines,
  );
  for (const { file } of shards)
    for await (const [result] of readItems<TranslatedLines>(file('translations'))) await deliver(result);
  rmSync(folder, { recursive: true });
}
