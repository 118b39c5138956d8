import type { Declarations, Defaults, Given } from '../../decoder/declaration.js';
import type { StepRunner } from '../steps/runner.js';
import type { PhraseSettings } from '../train/phrases/step-settings.js';

/** Files of tokens as the models spell them, and their word links. */
export type LinkedText = { source: string; target: string; links: string };

/** What `train` has made by the time that features get their models. */
export interface TrainingMaterial {
  /** In the original order of the source, which `tags` follow. */
  corpus: LinkedText;
  tags: string | undefined;
  /** The same sentences, in the order in which the decoder is to get them. */
  reordered: LinkedText;
  /** All text in the target language. */
  targetText: readonly string[];
  /** The user's own language model, packed. */
  givenLanguageModel: string | undefined;
  /** A context model of `corpus` that an earlier step has trained. */
  givenContextModel?: string;
  /** Set for a large corpus: a model that gains little from more need see only so many words. */
  sampleWords?: number;
  seed: number;
}

/** What `train` has decided of the rest of the system. */
export interface SystemOutline {
  phrases: PhraseSettings;
  /** The scores on each arc of its lattices; 0 without lattices. */
  arcScores: number;
}

/** What a feature is besides its weights and its model. */
export interface FeatureShape {
  /** The number of its scores, and so of its weights. */
  size: number;
  settings: Record<string, string | number | boolean>;
}

/** A feature's options, after the preset and the defaults have filled the gaps. */
export type Choices<Options> = Given<Options> & Defaults<Options>;

/** How `train` makes a feature. */
export interface FeatureTraining<Options extends Declarations> {
  /** They become options of `train`, and keys of studies. */
  options?: Options;
  /** Their values in the preset `best`, where those are not the defaults. */
  best?: Given<Options>;
  /** Default: every system gets the feature. */
  isWanted?(choices: Choices<Options>, outline: SystemOutline): boolean;
  /** Default: one score, and no settings. */
  shape?(choices: Choices<Options>, outline: SystemOutline): Partial<FeatureShape>;
  /** Whether `makeModel` should get all threads, and not one beside the extraction of phrases. */
  threaded?: boolean;
  /** Gives the file of its stored model. It imports its step when called, so that translating never loads that. */
  makeModel?(runner: StepRunner, material: TrainingMaterial, choices: Choices<Options>): Promise<string>;
}
