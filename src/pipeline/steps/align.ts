import { join } from 'node:path';
import { alignCorpus } from '../../align/align.js';
import type { Step } from '../../steps/step.js';

/** Writes `links`. The budget is a setting, since it sizes the aligner's tables. */
export const alignStep: Step<{ seed: number; memory: number }, { source: string; target: string }, number> = {
  name: 'links',
  version: 1,
  module: import.meta.url,
  threaded: true,
  label: 'Aligning words',
  async run(settings, inputs, { folder, threads, reporter }): Promise<number> {
    return (await alignCorpus({ ...settings, ...inputs, threads, reporter, output: join(folder, 'links') })).links;
  },
};
