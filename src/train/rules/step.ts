import { join } from 'node:path';
import { writePacked } from '../../io/packed-file.js';
import type { Inputs, Step } from '../../steps/step.js';
import { corporaOf } from '../phrases/step.js';
import type { RuleSettings } from './settings.js';
import { trainRules } from './train-rules.js';

/** Writes `index` and `pages` from the corpora `source0`, `target0`, `links0` and so on, and counts the rules. */
export const ruleTableStep: Step<RuleSettings, Inputs, number> = {
  name: 'rule-table',
  version: 1,
  module: import.meta.url,
  threaded: true,
  label: 'Extracting rules',
  async run(settings, inputs, { folder, threads, memory, reporter }): Promise<number> {
    const options = { ...settings, corpora: corporaOf(inputs), threads, memory, tempDir: folder, reporter };
    const index = await trainRules(options, join(folder, 'pages'));
    await writePacked(join(folder, 'index'), index);
    return index.meta.pairCount;
  },
};
