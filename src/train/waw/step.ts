import { join } from 'node:path';
import type { Step } from '../../steps/step.js';
import { trainWaw } from './train.js';

/** Writes `model`. Without tags it induces word classes, which the model keeps. */
export const wawStep: Step<
  { seed: number; sampleWords?: number },
  { source: string; links: string; tags?: string },
  void
> = {
  name: 'waw',
  version: 1,
  module: import.meta.url,
  label: 'Training the WaW model',
  async run(settings, inputs, { folder, reporter }): Promise<void> {
    await trainWaw({ ...inputs, ...settings, reporter, output: join(folder, 'model') });
  },
};
