import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Packed } from '../../../models/container.js';
import type { StepContext } from '../../steps/step.js';
import { estimatePackedModel, type NgramSettings } from './packed-model.js';

/** Estimates a model of the files `text0` and so on in the folder, and removes them. */
export async function estimateSymbolModel(
  count: number,
  settings: NgramSettings,
  context: StepContext,
): Promise<Packed> {
  const text = Array.from({ length: count }, (_, at) => join(context.folder, `text${at}`));
  // A few classes or operations often leave no discounts to estimate, which is nothing that the user could mend.
  const reporter = { ...context.reporter, notice: (): void => {} };
  const model = await estimatePackedModel(text, settings, { ...context, reporter });
  for (const path of text) rmSync(path);
  return model;
}
