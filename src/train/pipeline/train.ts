import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { resolveSettings } from '../../../decoder/settings.js';
import { PARSER_FORMAT } from '../../annotate/parser/parser.js';
import { DEFAULT_MEMORY } from '../../io/memory.js';
import { writeText } from '../../io/output.js';
import { readPacked } from '../../io/packed-file.js';
import { reporterOf } from '../../io/reporter.js';
import { withScratchFolder } from '../../io/temporary.js';
import { threadCount } from '../../io/threads.js';
import { prepareFolder, writeStoredSystem } from '../../system/store.js';
import type { Preprocessing } from '../../system/translate/preprocessing.js';
import { readTextModels } from '../../system/translate/text-processor.js';
import { type CleaningReport, describeCleaning } from '../../text/cleaning.js';
import type { TuneReport } from '../../tune/tune.js';
import { assembleSystem, type SystemFiles, tuneStage } from './assemble.js';
import { StepCache } from './cache.js';
import { findPipes, withPipesCopied } from './input-files.js';
import { alignStage, languageModelStage, phrasesStage, wawStage } from './model-stages.js';
import { type TrainOptions, type TrainSettings, trainSettings } from './options.js';
import { makeTrees, type Preordered, preorder, preorderingStages } from './preordering.js';
import { RunProgress } from './progress.js';
import { type Budget, type Made, StageRunner } from './runner.js';
import { type AnyStage, numbered } from './stage.js';
import { type CorpusReport, corpusStage, devStage, monolingualStage, tokensStage } from './text-stages.js';

export interface TrainReport {
  cleaning: CleaningReport;
  trainingPairs: number;
  devPairs: number;
  phrasePairs: number;
  /** The number of rules of each family, and of training pairs that they reorder. */
  preordering?: { rules: Record<string, number>; reorderedPairs: number };
  /** Absent if the system was not tuned. */
  tuning?: TuneReport;
  /** The stages that were run, and not found in the cache. */
  ran: string[];
}

interface PreparedText {
  corpus: Made<CorpusReport>;
  dev: { source: string; reference: string; tags: string | undefined };
  devPairs: number;
  trees: { train: string; dev: string } | undefined;
  /** The files that the language model learns from. */
  targetText: string[];
  models: Preprocessing['models'];
}

function plannedStages(options: TrainOptions, settings: TrainSettings): AnyStage[] {
  return [
    [tokensStage, corpusStage, languageModelStage, phrasesStage],
    settings.tuning ? [tuneStage] : [],
    options.devSource === undefined ? [] : [devStage],
    options.monolingual?.length ? [monolingualStage] : [],
    options.links === undefined ? [alignStage] : [],
    settings.waw ? [wawStage] : [],
    settings.preordering ? preorderingStages(settings.preordering) : [],
  ].flat();
}

async function prepareText(runner: StageRunner, options: TrainOptions, settings: TrainSettings): Promise<PreparedText> {
  const { source, target, links, tags, tagger, devSource, devTarget, devTags, monolingual = [], encoding } = options;
  const { text, splitCompounds, limits, seed, preordering } = settings;
  const forTrees = preordering?.hasTrees || undefined;
  const tokens = await runner.run(tokensStage, { text, encoding, splitCompounds }, { source, target, links, tags });
  const models: Preprocessing['models'] = {
    ...Object.fromEntries(tokens.result.map((role) => [role, tokens.file(role)])),
    tagger,
  };
  const holdsOut = devSource === undefined || devTarget === undefined;
  const corpus = await runner.run(
    corpusStage,
    { text, limits, holdOutSeed: holdsOut ? seed : undefined, forTrees },
    {
      source: tokens.file('source'),
      target: tokens.file('target'),
      links: links && tokens.file('links'),
      tags: tags && tokens.file('tags'),
      ...models,
    },
  );
  const { cleaning, heldOut, repeatsOfHeldOut } = corpus.result;
  if (Object.values(cleaning.dropped).some((count) => count > 0))
    runner.progress.say('notice', describeCleaning(cleaning));
  if (holdsOut) {
    const repeats = repeatsOfHeldOut > 0 ? `, and ${repeatsOfHeldOut} more that share a sentence with them` : '';
    runner.progress.say('info', `  Held out ${heldOut} pairs for tuning${repeats}`);
  }
  const given = holdsOut
    ? undefined
    : await runner.run(
        devStage,
        { text, encoding, forTrees },
        { source: devSource, target: devTarget, tags: devTags, trained: corpus.file('train.source'), ...models },
      );
  const { file } = given ?? corpus;
  const dev = {
    source: file('dev.source'),
    reference: file('dev.target'),
    tags: (tagger ?? (holdsOut ? tags : devTags)) && file('dev.tags'),
  };
  const targetText = [corpus.file('text')];
  if (monolingual.length > 0) {
    const inputs = {
      ...numbered('text', monolingual),
      targetCase: models.targetCase,
      heldOut: holdsOut ? dev.reference : undefined,
    };
    const more = await runner.run(monolingualStage, { text, encoding }, inputs);
    targetText.push(...monolingual.map((_, index) => more.file(`text${index}`)));
  }
  const trees = preordering?.hasTrees
    ? await makeTrees(runner, preordering, options, { corpus, dev: given ?? corpus })
    : undefined;
  return { corpus, dev, trees, devPairs: given?.result ?? heldOut, targetText, models };
}

async function trainModels(
  runner: StageRunner,
  { corpus, targetText, dev, trees }: PreparedText,
  options: TrainOptions,
  { order, seed, waw, preordering, phrases: phraseSettings }: TrainSettings,
): Promise<{ files: SystemFiles; phrasePairs: number; preordered: Preordered | undefined }> {
  const { languageModel: arpa, encoding } = options;
  const [source, target] = [corpus.file('train.source'), corpus.file('train.target')];
  // The user's own model is read first, so that a bad one is refused before the long work.
  const givenModel = arpa === undefined ? undefined : await runner.run(languageModelStage, { encoding }, { arpa });
  const firstLinks = options.links
    ? corpus.file('train.links')
    : (await runner.run(alignStage, { seed, memory: runner.budget.memory }, { source, target })).file('links');
  const tags = (options.tags ?? options.tagger) && corpus.file('train.tags');
  const preordered =
    preordering &&
    (await preorder(
      runner,
      preordering,
      { source, target, links: firstLinks, tags, trees: trees?.train },
      { source: dev.source, tags: dev.tags, trees: trees?.dev },
    ));
  const links = preordered?.links ?? firstLinks;
  const corpora = preordered?.corpora ?? [{ source, target, links }];
  const phraseInputs = Object.fromEntries(
    corpora.flatMap((part, at) => Object.entries(part).map(([role, path]) => [role + at, path])),
  );
  const otherModels = async (budget: Budget): Promise<Record<string, string | undefined>> => {
    const model = givenModel ?? (await runner.run(languageModelStage, { order }, numbered('text', targetText), budget));
    const reordering = waw ? await runner.run(wawStage, { seed }, { source, links, tags }, budget) : undefined;
    return { ...numbered('languageModel', [model.file('model')]), waw: reordering?.file('model') };
  };
  const [phrases, others] = await runner.sideBySide(
    (budget) => runner.run(phrasesStage, phraseSettings, phraseInputs, budget),
    otherModels,
  );
  return {
    files: { ...others, index: phrases.file('index'), pages: phrases.file('pages') },
    phrasePairs: phrases.result,
    preordered,
  };
}

async function build(runner: StageRunner, options: TrainOptions, settings: TrainSettings): Promise<TrainReport> {
  const { search } = settings;
  const text = await prepareText(runner, options, settings);
  const { files, phrasePairs, preordered } = await trainModels(runner, text, options, settings);
  const plan = { orientation: settings.phrases.orientation, search, format: preordered?.dev.format };
  const dev = preordered ? { source: preordered.dev.source, reference: text.dev.reference } : text.dev;
  // The decoder's defaults shape the weights too, so the step is known by all of its search settings.
  const tuning = settings.tuning
    ? await runner.run(
        tuneStage,
        { ...plan, search: resolveSettings(search), tuning: settings.tuning },
        { ...files, ...dev },
      )
    : undefined;
  const system = assembleSystem(plan, files, 0).withWeights(tuning?.result.weights ?? {});
  try {
    const models = { ...text.models, rules: preordered?.rules, parser: options.parser };
    const preprocessing = { ...settings.text, preorder: settings.preordering?.use, models };
    await writeStoredSystem({ ...system.data, defaults: { search }, preprocessing }, options.output, files.pages);
  } finally {
    system.close();
  }
  const record = join(options.output, 'tuning.json');
  if (tuning) await writeText(record, readFileSync(tuning.file('tuning.json'), 'utf8'));
  else rmSync(record, { force: true });
  const { cleaning, pairs: trainingPairs } = text.corpus.result;
  return {
    cleaning,
    trainingPairs,
    devPairs: text.devPairs,
    phrasePairs,
    preordering: preordered?.report,
    tuning: tuning?.result,
    ran: runner.ran,
  };
}

/** Parallel text to a tuned system. Finished steps are cached, so a second call does only what has changed or is left. */
export async function trainSystem(options: TrainOptions): Promise<TrainReport> {
  const settings = trainSettings(options);
  const budget = { threads: threadCount(options.threads), memory: options.memory ?? DEFAULT_MEMORY };
  const reporter = reporterOf(options);
  const pipes = findPipes(options);
  if (options.tagger !== undefined && !pipes.includes(options.tagger)) readTextModels({ tagger: options.tagger });
  if (options.parser !== undefined && !pipes.includes(options.parser)) readPacked(options.parser, PARSER_FORMAT);
  if (options.trees !== undefined && options.parser === undefined) {
    reporter.notice('without --parser, translate has no trees; preorder apply takes them with --trees, for decode');
  }
  if (options.languageModel !== undefined && options.devSource === undefined) {
    reporter.notice(
      'if the given language model has seen the held-out sentences, tuning will trust it too much; give a dev set',
    );
  }
  if (options.tags !== undefined && options.tagger === undefined) {
    reporter.notice(
      "without --tagger, translate uses each word's most frequent tag; decode takes real ones with --tags",
    );
  }
  prepareFolder(options.output);
  const cache = new StepCache(options.work ?? join(options.output, 'work'));
  const progress = new RunProgress(plannedStages(options, settings), reporter);
  const runner = new StageRunner(cache, progress, budget);
  try {
    if (pipes.length === 0) return await build(runner, options, settings);
    return await withScratchFolder(
      async (folder) => build(runner, await withPipesCopied(options, pipes, folder), settings),
      cache.root,
    );
  } finally {
    progress.close();
  }
}
