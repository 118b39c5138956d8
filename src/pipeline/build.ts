import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveSettings } from '../../decoder/settings.js';
import { PARSER_FORMAT } from '../annotate/parser/parser.js';
import { readTextModels } from '../input/text-processor.js';
import { writeText } from '../io/output.js';
import { readPacked } from '../io/packed-file.js';
import { createMetric } from '../metrics/create.js';
import { type Made, rehearse, type Scheduler } from '../steps/runner.js';
import { type AnyStep, numbered } from '../steps/step.js';
import { runOnThreads, type Workplace } from '../steps/threads.js';
import { removeTuningRecord } from '../system/folder.js';
import { TUNING_RECORD_NAME } from '../system/manifest.js';
import { writeStoredSystem } from '../system/store.js';
import type { CleaningReport } from '../text/cleaning.js';
import type { TuneReport } from '../tune/tune.js';
import { assembleSystem, type SystemFiles, type SystemPlan } from './assemble.js';
import type { OrderChoices } from './choices.js';
import { estimateNeeds, tellNeeds } from './needs.js';
import type { Preordered } from './preorder.js';
import { type PreparedText, prepareText, tellLosses } from './prepare-text.js';
import { readText } from './read-text.js';
import { devLinksStep } from './steps/dev-links.js';
import type { DevFiles } from './steps/tune.js';
import { tuneStep } from './steps/tune.js';
import { withTestSetsFound } from './test-sets.js';
import { learnsFromSamples, linkCorpus, planFeatures, trainModels } from './train-models.js';
import type { Training, TrainingFiles } from './training.js';
import { settleWordOrder } from './word-order.js';

/** What two steps need at once, as a multiple of the least memory for one. */
const SIDE_BY_SIDE_MEMORY = 2;

export interface TrainReport {
  cleaning: CleaningReport;
  trainingPairs: number;
  devPairs: number;
  /** In a hierarchical system, its rules. */
  phrasePairs: number;
  /** What the preset `best` chose from the data, and why. */
  choices?: OrderChoices;
  /** The number of rules of each family, and of training pairs that they reorder. */
  preordering?: { rules: Record<string, number>; reorderedPairs: number };
  /** Absent if the system was not tuned. */
  tuning?: TuneReport;
  /** The steps that were run, and not found in the cache. */
  ran: string[];
}

interface Trained {
  plan: SystemPlan;
  files: SystemFiles;
  tuning: Made<TuneReport> | undefined;
  report: Omit<TrainReport, 'ran'>;
}

/** Links from the dev source to its references: from its tokens as they came, or from the parts of split compounds. */
async function alignDev(
  runner: Scheduler,
  { corpus, tokens, dev }: PreparedText,
  seed: number,
  split: boolean,
): Promise<{ source: string; links: string }> {
  const [source, target, devSource] = split
    ? [corpus.file('train.source'), corpus.file('train.target'), dev.source]
    : [tokens.file('source'), tokens.file('target'), dev.tokens];
  const pairs = split ? corpus.result.pairs : corpus.result.cleaning.kept;
  const aligned = await runner.run(
    devLinksStep,
    { pairs, seed, memory: runner.budget.memory },
    { source, target, devSource, devTarget: dev.reference },
  );
  return { source: dev.source, links: aligned.file('links') };
}

function devFiles(
  { tokens, reference, givenTags }: PreparedText['dev'],
  reordered: Preordered['dev'],
  links: string | undefined,
): DevFiles {
  if (reordered) return { source: reordered.source, reference, links, original: links && tokens };
  return { source: tokens, reference, links, tags: givenTags };
}

/** It is rehearsed too, so it touches no file itself. */
async function runSteps(runner: Scheduler, training: Training): Promise<Trained> {
  const { files: given, settings: asked, encoding } = training;
  const { seed, keepsAllPairs } = asked;
  const read = await readText(runner, training);
  const holdsOut = !read.dev && (asked.tuning !== false || !keepsAllPairs);
  const text = await prepareText(runner, training, read, holdsOut);
  tellLosses(runner, text.corpus.result, holdsOut);
  const groundwork = await linkCorpus(runner, text, given, seed, encoding);
  let linkedTokens: ReturnType<typeof alignDev> | undefined;
  const linkTokens = (): ReturnType<typeof alignDev> => (linkedTokens ??= alignDev(runner, text, seed, false));
  const linkWords = text.models.compounds
    ? (): ReturnType<typeof alignDev> => alignDev(runner, text, seed, true)
    : linkTokens;
  const { preordering, search, choices, trialModel } = await settleWordOrder(
    runner,
    groundwork.linked,
    linkWords,
    asked,
  );
  const settings = { ...asked, preordering, search };
  let models = await trainModels(runner, text, { ...groundwork, trialModel }, given, settings);
  const plan = {
    features: planFeatures(settings),
    startsWell: settings.startsWell,
    search,
    preprocessing: { ...read.settings, preorder: settings.preordering?.use },
  };
  let tuning: Made<TuneReport> | undefined;
  let { corpus } = text;
  if (settings.tuning && text.devPairs !== 0) {
    const { files, preordered } = models;
    const { needsLinks } = createMetric(settings.tuning.metric);
    const links = needsLinks ? (await linkTokens()).links : undefined;
    const format = preordered?.dev?.format ?? (read.settings.reversible && { reversible: true });
    const warmsUp = learnsFromSamples(text, settings);
    // The decoder's defaults shape the weights too, so the step is known by all of its search settings.
    tuning = await runner.run(
      tuneStep,
      { ...plan, search: resolveSettings(search), tuning: settings.tuning, format, warmsUp },
      { ...files, ...devFiles(text.dev, preordered?.dev, links), ...numbered('otherReference', text.otherReferences) },
    );
    if (holdsOut && keepsAllPairs) {
      runner.say('info', '  The held-out pairs return to the models');
      const whole = await prepareText(runner, training, read, false);
      // The context model stays: it is the dearest, and gains least from a few more pairs.
      const earlier = { trialModel, contextModel: files.context ?? files['model of context'] };
      const linked = await linkCorpus(runner, whole, given, seed, encoding);
      models = await trainModels(runner, whole, { ...linked, ...earlier }, given, settings);
      corpus = whole.corpus;
    }
  }
  const { files, phrasePairs, preordered } = models;
  const { cleaning, pairs: trainingPairs } = corpus.result;
  const report = {
    cleaning,
    trainingPairs,
    devPairs: text.devPairs,
    phrasePairs,
    choices: Object.values(choices).some(Boolean) ? choices : undefined,
    preordering: preordered?.report,
    tuning: tuning?.result,
  };
  return { plan, files: { ...files, memory: read.memory }, tuning, report };
}

/** The steps that a training takes. No file is read. */
export function stepsOf(training: Training): Promise<AnyStep[]> {
  return rehearse((runner) => runSteps(runner, training));
}

/** Refuses a bad tagger or parser before the long work. */
export function checkAnnotators({ tagger, parser }: Pick<TrainingFiles, 'tagger' | 'parser'>): void {
  if (tagger !== undefined) readTextModels({ tagger });
  if (parser !== undefined) readPacked(parser, PARSER_FORMAT);
}

/** Runs the steps that are not in the cache, and stores the system in `output`, after a call of `claim`. */
export async function buildSystem(
  training: Training,
  output: string,
  workplace: Workplace,
  claim?: () => Promise<void>,
): Promise<TrainReport> {
  const found = await withTestSetsFound(training);
  const { cache, budget, reporter } = workplace;
  const needs = await estimateNeeds(found);
  tellNeeds(needs, budget.memory, cache.root, reporter);
  const goesSideBySide = needs.memory * SIDE_BY_SIDE_MEMORY <= budget.memory;
  const { result, ran } = await runOnThreads((runner) => runSteps(runner, found), { ...workplace, goesSideBySide });
  const { plan, files, tuning, report } = result;
  await claim?.();
  const system = assembleSystem(plan, files, 0).withWeights(tuning?.result.weights ?? {});
  try {
    await writeStoredSystem(system.data, output);
  } finally {
    system.close();
  }
  if (tuning) await writeText(join(output, TUNING_RECORD_NAME), readFileSync(tuning.file(TUNING_RECORD_NAME), 'utf8'));
  else removeTuningRecord(output);
  return { ...report, ran };
}
