import { descriptorOf, FEATURES } from '../features/features.js';
import type { LinkedText, TrainingMaterial } from '../features/training.js';
import { arcScoreCount } from '../preorder/settings.js';
import type { Scheduler, StepRunner } from '../steps/runner.js';
import { languageModelStep } from '../train/language/step.js';
import { phrasesStep } from '../train/phrases/step.js';
import { ruleTableStep } from '../train/rules/step.js';
import { unknownWordsStep } from '../train/unknown/step.js';
import type { FeatureModels, PlannedFeature, SystemFiles } from './assemble.js';
import { type EarlierModels, type Preordered, preorder } from './preorder.js';
import type { PreparedText } from './prepare-text.js';
import type { TrainSettings } from './settings.js';
import { alignStep } from './steps/align.js';
import type { TrainingFiles } from './training.js';

type ModelSettings = Pick<
  TrainSettings,
  'features' | 'phrases' | 'prunesFrom' | 'samplesFrom' | 'rules' | 'preordering' | 'rewriteUnknown' | 'seed'
>;

const SAMPLE_WORDS = 3_000_000;

export interface Groundwork {
  linked: LinkedText;
  givenLanguageModel: string | undefined;
}

/** The features that the settings ask for. */
export function planFeatures({ features: choices, phrases, rules, preordering }: ModelSettings): PlannedFeature[] {
  const outline = { phrases, arcScores: preordering?.use.input === 'lattice' ? arcScoreCount(preordering.plan) : 0 };
  const fitting = FEATURES.filter((feature) => (rules ? feature.createChartScorer : feature.createScorer));
  const wanted = fitting.filter(({ training }) => training?.isWanted?.(choices, outline) ?? true);
  return wanted.map(({ type, training }) => ({ type, ...training?.shape?.(choices, outline) }));
}

/** The models that need all threads, or the others. */
async function trainFeatures(
  runner: StepRunner,
  material: TrainingMaterial,
  settings: ModelSettings,
  threaded: boolean,
): Promise<FeatureModels> {
  const models: FeatureModels = {};
  for (const { type } of planFeatures(settings)) {
    const { training } = descriptorOf(type);
    if ((training?.threaded ?? false) !== threaded) continue;
    models[`model of ${type}`] = await training?.makeModel?.(runner, material, settings.features);
  }
  return models;
}

export function learnsFromSamples(
  { corpus }: Pick<PreparedText, 'corpus'>,
  { samplesFrom }: ModelSettings,
): true | undefined {
  return corpus.result.pairs >= (samplesFrom ?? Infinity) || undefined;
}

/** The user's own language model and links, or else links from the aligner. */
export async function linkCorpus(
  runner: Scheduler,
  { corpus }: PreparedText,
  given: Pick<TrainingFiles, 'languageModel' | 'links'>,
  seed: number,
  encoding: string | undefined,
): Promise<Groundwork> {
  const { languageModel: arpa } = given;
  const [source, target] = [corpus.file('train.source'), corpus.file('train.target')];
  // The user's own model is read first, so that a bad one is refused before the long work.
  const givenModel = arpa === undefined ? undefined : await runner.run(languageModelStep, { encoding }, { arpa });
  const links = given.links
    ? corpus.file('train.links')
    : (await runner.run(alignStep, { seed, memory: runner.budget.memory }, { source, target })).file('links');
  return { linked: { source, target, links }, givenLanguageModel: givenModel?.file('model') };
}

export async function trainModels(
  runner: Scheduler,
  { corpus, targetText, dev, trees, models }: PreparedText,
  { linked: first, givenLanguageModel, ...earlier }: Groundwork & EarlierModels,
  given: Pick<TrainingFiles, 'tags' | 'tagger' | 'parser'>,
  settings: ModelSettings,
): Promise<{ files: SystemFiles; phrasePairs: number; preordered: Preordered | undefined }> {
  const { seed, preordering } = settings;
  const tags = (given.tags ?? given.tagger) && corpus.file('train.tags');
  const preordered =
    preordering &&
    (await preorder(
      runner,
      preordering,
      { ...first, tags, trees: trees?.train },
      { source: dev.source, tags: dev.tags, trees: trees?.dev },
      earlier,
    ));
  const linked = { ...first, links: preordered?.links ?? first.links };
  const corpora = preordered?.corpora ?? [linked];
  const phraseInputs = Object.fromEntries(
    corpora.flatMap((part, at) => Object.entries(part).map(([role, path]) => [role + at, path])),
  );
  const material: TrainingMaterial = {
    corpus: linked,
    tags,
    reordered: preordered?.reordered ?? linked,
    targetText,
    givenLanguageModel,
    givenContextModel: preordered?.context ?? earlier.contextModel,
    sampleWords: learnsFromSamples({ corpus }, settings) ? SAMPLE_WORDS : undefined,
    seed,
  };
  const { maxLength } = settings.phrases;
  const pruneLoose = corpus.result.pairs >= (settings.prunesFrom ?? Infinity) || undefined;
  const otherModels = async (lane: StepRunner): Promise<FeatureModels & { unknownWords?: string }> => ({
    ...(await trainFeatures(lane, material, settings, false)),
    unknownWords: settings.rewriteUnknown
      ? (await lane.run(unknownWordsStep, { maxLength }, linked)).file('model')
      : undefined,
  });
  const onAllThreads = await trainFeatures(runner, material, settings, true);
  const [phrases, others] = settings.rules
    ? [await runner.run(ruleTableStep, { ...settings.rules, pruneLoose }, phraseInputs), await otherModels(runner)]
    : await runner.sideBySide(
        (lane) => lane.run(phrasesStep, { ...settings.phrases, pruneLoose }, phraseInputs),
        otherModels,
      );
  return {
    files: {
      ...models,
      ...others,
      ...onAllThreads,
      context: preordered?.context,
      rules: preordered?.rules,
      parser: given.parser,
      index: phrases.file('index'),
      pages: phrases.file('pages'),
    },
    phrasePairs: phrases.result,
    preordered,
  };
}
