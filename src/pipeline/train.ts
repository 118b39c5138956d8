import { join } from 'node:path';
import { DEFAULT_MEMORY } from '../io/memory.js';
import { reporterOf } from '../io/reporter.js';
import { withScratchFolder } from '../io/temporary.js';
import { threadCount } from '../io/threads.js';
import { filesRead } from '../options/files.js';
import { StepCache } from '../steps/cache.js';
import { Cluster } from '../steps/cluster.js';
import { usesSlurm } from '../steps/options.js';
import { withSystemFolder } from '../system/folder.js';
import { buildSystem, checkAnnotators, type TrainReport } from './build.js';
import { findPipes, refuseCorpusFiles, withPipesCopied } from './input-files.js';
import { tellLeftovers } from './needs.js';
import { type CorpusTrainOptions, TRAIN_OPTIONS } from './options.js';
import { trainSettings } from './settings.js';
import type { TrainingFiles } from './training.js';

export type { TrainReport };

/** Parallel text to a tuned system. Finished steps are cached, so a second call does only what has changed or is left. */
export async function trainSystem(options: CorpusTrainOptions): Promise<TrainReport> {
  const settings = trainSettings(options);
  const onSlurm = usesSlurm(options);
  const budget = {
    threads: threadCount(options.threads ?? (onSlurm ? 1 : undefined)),
    memory: options.memory ?? DEFAULT_MEMORY,
  };
  const reporter = reporterOf(options);
  const pipes = findPipes(options);
  const [tagger, parser] = [options.tagger, options.parser].map((path) =>
    path && pipes.includes(path) ? undefined : path,
  );
  checkAnnotators({ tagger, parser });
  if (options.trees !== undefined && options.parser === undefined) {
    reporter.notice('without --parser, translate has no trees; preorder apply takes them with --trees, for decode');
  }
  if (options.languageModel !== undefined && options.devSource === undefined && !options.devCorpus?.length) {
    reporter.notice(
      'if the given language model has seen the held-out sentences, tuning will trust it too much; give a dev set',
    );
  }
  if (options.tags !== undefined && options.tagger === undefined) {
    reporter.notice(
      "without --tagger, translate uses each word's most frequent tag; decode takes real ones with --tags",
    );
  }
  const { output, encoding } = options;
  const use = { ...options, reads: filesRead(TRAIN_OPTIONS, options), isTuned: Boolean(settings.tuning) };
  return withSystemFolder(output, use, (claim) => {
    const work = options.work ?? join(output, 'work');
    const cache = new StepCache(work);
    const cluster = onSlurm ? new Cluster(options, cache.root, budget.memory) : undefined;
    const build = async (files: TrainingFiles): Promise<TrainReport> => {
      await refuseCorpusFiles(files, options);
      const report = await buildSystem(
        { files, settings, encoding },
        output,
        { cache, budget, reporter, cluster },
        claim,
      );
      tellLeftovers(work, reporter);
      return report;
    };
    if (pipes.length === 0) return build(options);
    return withScratchFolder(async (folder) => build(await withPipesCopied(options, pipes, folder)), cache.root);
  });
}
