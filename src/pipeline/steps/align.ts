import { join } from 'node:path';
import { alignBySchedule } from '../../align/align.js';
import { sampledPasses, trainingPasses } from '../../align/schedule.js';
import type { Step } from '../../steps/step.js';

export interface AlignSettings {
  seed: number;
  /** The budget is a setting, since it sizes the aligner's tables. */
  memory: number;
  /** Whether all passes but the last two read a sample. */
  samples?: true;
}

/** Writes `links`. */
export const alignStep: Step<AlignSettings, { source: string; target: string }, number> = {
  name: 'links',
  version: 1,
  module: import.meta.url,
  threaded: true,
  label: 'Aligning words',
  async run({ samples, ...settings }, inputs, { folder, threads, reporter }): Promise<number> {
    const options = { ...settings, ...inputs, threads, reporter, output: join(folder, 'links') };
    return (await alignBySchedule(options, samples ? sampledPasses : trainingPasses)).links;
  },
};
