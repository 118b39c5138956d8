import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DataError } from '../../../models/errors.js';
import { parseOrientationType } from '../../../models/orientation/scheme.js';
import { writePacked } from '../../io/packed-file.js';
import { withScratch } from '../../io/scratch.js';
import { withRunFiles, writeRunFile } from '../../io/sort/run-files.js';
import { type Inputs, listed, numbered, type Shard, type Step, type StepContext, shareOf } from '../../steps/step.js';
import { type Occurrences, PhraseEstimator } from './estimator.js';
import type { LinkedFiles } from './options.js';
import { TablePager } from './pager.js';
import { OCCURRENCE_WIDTH, PAIR_CELLS } from './records.js';
import { type PhraseSettings, phraseScoreCount } from './step-settings.js';
import { TableRecords } from './table-records.js';

export function corporaOf(inputs: Inputs): LinkedFiles[] {
  const [targets, links] = [listed('target', inputs), listed('links', inputs)];
  return listed('source', inputs).map((source, at) => ({ source, target: targets[at], links: links[at] }));
}

function withEstimator<Result>(
  settings: PhraseSettings,
  inputs: Inputs,
  { folder, memory, reporter }: StepContext,
  work: (estimator: PhraseEstimator) => Result | Promise<Result>,
): Promise<Result> {
  const orientation = parseOrientationType(settings.orientation);
  return withScratch({ memory, tempDir: folder }, async (scratch) =>
    work(await PhraseEstimator.open({ ...settings, orientation, corpora: corporaOf(inputs), reporter }, scratch)),
  );
}

async function writeTable(
  estimator: PhraseEstimator,
  occurrences: Occurrences,
  settings: PhraseSettings,
  { folder, memory, reporter }: StepContext,
): Promise<number> {
  const { pairs } = estimator.score(occurrences);
  const pager = new TablePager(memory, folder);
  try {
    const ownScoreCount = phraseScoreCount(settings);
    const { classCount } = parseOrientationType(settings.orientation);
    const records = new TableRecords(estimator.corpus, ownScoreCount, classCount, pager.add);
    const progress = reporter.progress('Scoring phrase pairs', occurrences.count, 'even');
    let pairCount = 0;
    while (pairs.next()) {
      records.add(pairs);
      if (++pairCount % 0x4000 === 0) progress.update(pairs.consumed);
    }
    if (pairCount === 0) throw new DataError('the links allow no phrase pair; check the step that made them');
    const shape = { scoreCount: records.scoreCount, ownScoreCount, pairCount };
    await writePacked(join(folder, 'index'), pager.write(shape, records.packWords(), join(folder, 'pages')));
    progress.finish();
    return pairCount;
  } finally {
    pager.close();
  }
}

/** Writes `occurrences`: the sorted phrase pairs of one share of the sentences. Its inputs are those of `phrasesStep`. */
export const extractionStep: Step<PhraseSettings & { shard: Shard }, Inputs, void> = {
  name: 'extraction',
  version: 1,
  module: import.meta.url,
  run: ({ shard, ...settings }, inputs, context): Promise<void> =>
    withEstimator(settings, inputs, context, (estimator) => {
      const { read } = estimator.extract(...shareOf(estimator.corpus.sentences, shard));
      writeRunFile(read(), join(context.folder, 'occurrences'));
    }),
};

/** Writes `index` and `pages` from the corpora, as `phrasesStep` does, and from their `occurrences0` and so on. */
export const phraseScoringStep: Step<PhraseSettings & { shard: Shard }, Inputs, number> = {
  name: 'phrase-scoring',
  version: 1,
  module: import.meta.url,
  run: (settings, inputs, context): Promise<number> =>
    withEstimator(settings, inputs, context, (estimator) =>
      withRunFiles(listed('occurrences', inputs), OCCURRENCE_WIDTH, PAIR_CELLS, (occurrences) =>
        writeTable(estimator, occurrences, settings, context),
      ),
    ),
};

/** Writes `index` and `pages` from the corpora `source0`, `target0`, `links0` and so on, and counts the pairs. */
export const phrasesStep: Step<PhraseSettings, Inputs, number> = {
  name: 'phrases',
  version: 2,
  module: import.meta.url,
  label: 'Extracting phrases',
  run: (settings, inputs, context): Promise<number> =>
    withEstimator(settings, inputs, context, (estimator) =>
      writeTable(estimator, estimator.extract(), settings, context),
    ),
  async drive(settings, inputs, { folder, reporter }, jobs): Promise<number> {
    const shards = await jobs.runShards(extractionStep, settings, inputs, reporter);
    const occurrences = numbered(
      'occurrences',
      shards.map(({ file }) => file('occurrences')),
    );
    const [table] = await jobs.runShards(phraseScoringStep, settings, { ...inputs, ...occurrences }, reporter, 1);
    for (const name of ['index', 'pages']) renameSync(table.file(name), join(folder, name));
    for (const job of [table, ...shards]) rmSync(job.folder, { recursive: true });
    return table.result;
  },
};
