import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { splitTokens } from '../../../models/tokens.js';
import { openPreparer } from '../../input/open-preparer.js';
import { readLines } from '../../io/lines.js';
import { writeLines, writeText } from '../../io/output.js';
import { listed, type Step, type StepContext } from '../../steps/step.js';
import type { TuneOptions } from '../../tune/options.js';
import { tuneInto } from '../../tune/tune.js';
import { type SetupInputs, type SetupSettings, setUp } from './setup.js';

export type TuneSettings = SetupSettings & { tuning: Partial<TuneOptions> };

/** Writes `weights`, and gives their score on dev. */
async function run(settings: TuneSettings, inputs: SetupInputs, context: StepContext): Promise<number> {
  const { folder, threads, reporter } = context;
  const scratch = join(folder, 'scratch');
  const { system, source, tags } = await setUp(settings, inputs, { scratch, reporter });
  try {
    const preparer = openPreparer(system.data.preprocessing);
    const references: string[] = [];
    for (const [at, path] of listed('target', inputs).entries()) {
      references.push(join(scratch, `target${at}`));
      const lines = await readLines(path);
      await writeLines(
        references[at],
        lines.map((line) => preparer?.asAnswered(splitTokens(line)).join(' ') ?? line),
      );
    }
    const scoring = {
      references,
      referenceAlignments: listed('referenceLinks', inputs),
      sourceTags: inputs.sourceTags,
    };
    const options = { ...settings.tuning, ...scoring, source, tags, output: scratch, threads, reporter };
    const { report } = await tuneInto(system, options);
    await writeText(join(folder, 'weights'), JSON.stringify(report.weights));
    rmSync(scratch, { recursive: true });
    return report.score;
  } finally {
    system.close();
  }
}

export const tuneStep: Step<TuneSettings, SetupInputs, number> = {
  name: 'tune',
  version: 1,
  module: import.meta.url,
  resumable: true,
  threaded: true,
  rank: 1,
  run,
};
