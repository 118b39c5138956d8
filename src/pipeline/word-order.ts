import { mergeSearchOptions, type SearchOptions } from '../../decoder/settings.js';
import type { LinkedText } from '../features/training.js';
import type { Scheduler } from '../steps/runner.js';
import { trialContextStep } from '../train/context/step.js';
import {
  chooseLimit,
  chooseMargin,
  choosePreordering,
  choosePruning,
  describeChoices,
  type OrderChoices,
  ruleOutPreordering,
} from './choices.js';
import type { Preordering } from './preordering.js';
import type { TrainSettings } from './settings.js';
import { wordOrderStep } from './steps/word-order.js';

export interface SettledOrder {
  preordering: Preordering | undefined;
  search: SearchOptions;
  choices: OrderChoices;
  /** A small context model, if the preordering needs one. */
  trialModel: string | undefined;
}

/** Settles what the options leave open of preordering, the distortion limit, pruning and the search's width. */
export async function settleWordOrder(
  runner: Scheduler,
  corpus: LinkedText,
  linkedDev: () => Promise<{ source: string; links: string }>,
  { open, preordering: planned, search, seed }: Pick<TrainSettings, 'open' | 'preordering' | 'search' | 'seed'>,
): Promise<SettledOrder> {
  const choices: OrderChoices = {};
  const { source, links } = corpus;
  const measuresCorpus = open.preorder || (open.distortionLimit && !planned);
  let distance = measuresCorpus ? (await runner.run(wordOrderStep, {}, { source, links })).result.original : undefined;
  if (open.preorder && distance) choices.preorder = ruleOutPreordering(distance);

  let trialModel: string | undefined;
  const measuresDev = open.preorder || open.distortionLimit;
  if (planned?.readsContext && !choices.preorder && (measuresDev || planned.alignsAgain)) {
    trialModel = (await runner.run(trialContextStep, { seed }, corpus)).file('model');
    if (measuresDev) {
      const onDev = (await runner.run(wordOrderStep, {}, { ...(await linkedDev()), context: trialModel })).result;
      if (open.preorder) choices.preorder = choosePreordering(onDev);
      if (choices.preorder?.value !== false) distance = onDev.preordered;
    }
  }

  const preordering = choices.preorder?.value === false ? undefined : planned;
  if (open.distortionLimit && distance) {
    choices.distortionLimit = chooseLimit(distance);
    if (open.contextPruning) choices.contextPruning = choosePruning(choices.distortionLimit.value);
    const margin = open.width && !preordering && chooseMargin(distance, choices.distortionLimit.value);
    if (margin) choices.margin = margin;
  }
  for (const line of describeChoices(choices)) runner.say('info', `  ${line}`);
  const chosenSearch = {
    ...(choices.distortionLimit && { distortionLimit: choices.distortionLimit.value }),
    ...(choices.contextPruning?.value && { contextPruning: true }),
    ...(choices.margin && { margin: choices.margin.value }),
  };
  return {
    preordering,
    search: mergeSearchOptions(search, chosenSearch),
    choices,
    trialModel,
  };
}
