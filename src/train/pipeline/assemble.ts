import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { FeatureSpec } from '../../../decoder/features/feature.js';
import type { SearchOptions } from '../../../decoder/settings.js';
import type { Packed } from '../../../models/container.js';
import { LANGUAGE_MODEL_FORMAT } from '../../../models/language/layout.js';
import { parseOrientationScheme } from '../../../models/orientation/scheme.js';
import { PHRASE_TABLE_FORMAT } from '../../../models/phrases/layout.js';
import { WAW_FORMAT } from '../../../models/waw/model.js';
import { readPacked } from '../../io/packed-file.js';
import type { InputFormat } from '../../system/decode/options.js';
import { openPages } from '../../system/pages.js';
import { System } from '../../system/system.js';
import { flatWeights } from '../../system/weights.js';
import { type TuneReport, tuneSystem } from '../../tune/tune.js';
import { orientationType, PHRASE_SCORES } from './model-stages.js';
import type { TrainTuning } from './options.js';
import { type Inputs, listed, type Stage } from './stage.js';

/** The share of the budget in which tuning may hold the phrase table. A larger table stays on disk. */
const TABLE_SHARE = 0.6;

export interface SystemPlan {
  orientation: string;
  search: SearchOptions;
  /** Of the tuning input. Lattices bring a feature for their probabilities. */
  format?: InputFormat;
}

/** The language models are `languageModel0` and so on. */
export type SystemFiles = Inputs & { index: string; pages: string; waw?: string };

function feature(type: string, name: string, size: number = 1, model?: Packed): FeatureSpec {
  return {
    type,
    name,
    weights: new Array(size).fill(1),
    tunable: type !== 'unknown-word-penalty',
    settings: {},
    model,
  };
}

/** A system with flat weights, straight from the files of the steps. */
export function assembleSystem(
  { orientation, search, format }: SystemPlan,
  files: SystemFiles,
  tableMemory: number,
): System {
  const type = orientationType(orientation);
  const features = [
    feature('unknown-word-penalty', 'UnknownWordPenalty0'),
    feature('word-penalty', 'WordPenalty0'),
    feature('phrase-penalty', 'PhrasePenalty0'),
    feature('translation', 'TranslationModel0', PHRASE_SCORES),
    {
      ...feature('orientation', 'LexicalReordering0', parseOrientationScheme(type).scoreCount),
      settings: { type, scoreOffset: PHRASE_SCORES },
    },
    feature('distortion', 'Distortion0'),
    ...listed('languageModel', files).map((path, at) =>
      feature('language-model', `LM${at}`, 1, readPacked(path, LANGUAGE_MODEL_FORMAT)),
    ),
    ...(files.waw === undefined ? [] : [feature('waw', 'WaW0', 1, readPacked(files.waw, WAW_FORMAT))]),
    ...(format?.inputType === 'lattice' ? [feature('input', 'InputFeature0')] : []),
  ];
  const tableIndex = readPacked(files.index, PHRASE_TABLE_FORMAT);
  const pages = openPages(tableIndex, files.pages, tableMemory);
  return new System({ features, tableIndex, pages, defaults: { search, ...format } }).withWeights(
    flatWeights(features),
  );
}

type DevFiles = { source: string; reference: string; tags?: string };

/** Keeps `tuning.json` alone: the models are in the other steps' folders already. */
export const tuneStage: Stage<
  SystemPlan & { tuning: TrainTuning & { runs: number } },
  SystemFiles & DevFiles,
  TuneReport
> = {
  name: 'tuning',
  version: 1,
  resumable: true,
  label: 'Tuning',
  cost: 200,
  phases: 18,
  async run(settings, inputs, { folder, threads, memory, reporter }): Promise<TuneReport> {
    const system = assembleSystem(settings, inputs, TABLE_SHARE * memory);
    try {
      const { source, reference, tags } = inputs;
      const options = { ...settings.tuning, source, references: [reference], tags, output: folder, threads, reporter };
      const { report } = await tuneSystem(system, options);
      // The manifest goes first, since a resumed attempt would read one that was left.
      for (const name of ['system.json', ...readdirSync(folder)]) {
        if (name !== 'tuning.json') rmSync(join(folder, name), { recursive: true, force: true });
      }
      return report;
    } finally {
      system.close();
    }
  },
};
