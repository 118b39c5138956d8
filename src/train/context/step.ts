import { join } from 'node:path';
import type { Step } from '../../steps/step.js';
import type { ContextSettings } from './options.js';
import { trainContext } from './train.js';

/** A checkpoint of a large corpus takes 100 MB, and would soon be most of what a training writes. */
const CHECKPOINT_SECONDS = 240;

/** Writes `model`. A new attempt goes on from the checkpoint that a killed one left beside it. */
export const contextStep: Step<ContextSettings, { source: string; target: string; links: string }, void> = {
  name: 'context',
  version: 1,
  module: import.meta.url,
  resumable: true,
  threaded: true,
  label: 'Training the context model',
  async run(settings, inputs, { folder, threads, reporter }): Promise<void> {
    await trainContext({
      ...settings,
      ...inputs,
      threads,
      reporter,
      checkpointSeconds: CHECKPOINT_SECONDS,
      output: join(folder, 'model'),
    });
  },
};

/** Enough to tell whether preordering pays, and to mend the links, at a tenth of the cost. */
const TRIAL = { epochs: 1, embeddingSize: 48, hiddenSize: 48, layers: 1 } as const;

/** Writes `model`, a small one. */
export const trialContextStep: typeof contextStep = {
  ...contextStep,
  name: 'trial-context',
  label: 'Training a small context model',
  run: (settings, inputs, context): Promise<void> => contextStep.run({ ...TRIAL, ...settings }, inputs, context),
};
