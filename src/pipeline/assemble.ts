import type { SearchOptions } from '../../decoder/settings.js';
import { context } from '../features/context.js';
import { descriptorOf, newFeature, usualWeightsOf } from '../features/features.js';
import { tableFormatOf } from '../features/glue.js';
import type { FeatureShape } from '../features/training.js';
import { PREPROCESSING_MODELS, type Preprocessing } from '../input/preprocessing.js';
import { readPacked } from '../io/packed-file.js';
import { openPages } from '../system/pages.js';
import { System } from '../system/system.js';

export type PlannedFeature = Partial<FeatureShape> & { type: string };

export interface SystemPlan {
  features: PlannedFeature[];
  /** Whether the features get their usual weights, and not flat ones. */
  startsWell?: true;
  search: SearchOptions;
  preprocessing: Omit<Preprocessing, 'models'>;
}

/** The stored model of each feature, by its type. */
export type FeatureModels = Partial<Record<`model of ${string}`, string>>;

export type SystemFiles = Preprocessing['models'] & Record<'index' | 'pages', string> & FeatureModels;

/** An untuned system, straight from the files of the steps. */
export function assembleSystem(plan: SystemPlan, files: SystemFiles, tableMemory: number): System {
  const hasContext = plan.features.some(({ type }) => type === context.type);
  const features = plan.features.map(({ type, ...shape }) => {
    const descriptor = descriptorOf(type);
    const model = descriptor.model && readPacked(files[`model of ${type}`] as string, descriptor.model);
    const feature = newFeature(descriptor, shape, model);
    if (plan.startsWell && feature.tunable)
      feature.weights = usualWeightsOf(descriptor, feature.weights.length, hasContext);
    return feature;
  });
  const models = Object.entries(files).filter(([role]) => PREPROCESSING_MODELS.some((own) => own === role));
  const tableIndex = readPacked(files.index, tableFormatOf(features));
  return new System({
    features,
    tableIndex,
    pages: openPages(tableIndex, files.pages, tableMemory),
    defaults: { search: plan.search },
    preprocessing: { ...plan.preprocessing, models: Object.fromEntries(models) },
  });
}
