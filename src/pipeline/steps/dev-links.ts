import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { alignCorpus } from '../../align/align.js';
import { convertRows } from '../../corpus/columns.js';
import { readLines } from '../../io/lines.js';
import { writeLines } from '../../io/output.js';
import type { Step } from '../../steps/step.js';

/** Enough to place most words, in a fraction of the time that the whole corpus takes. */
const HELPING_PAIRS = 30_000;

type Files = Record<'source' | 'target' | 'devSource' | 'devTarget', string>;

/** Writes `links`, from the dev tokens to their references, for tuning on word order. No model sees them. */
export const devLinksStep: Step<{ pairs: number; seed: number; memory: number }, Files, void> = {
  name: 'dev-links',
  version: 1,
  module: import.meta.url,
  threaded: true,
  label: 'Aligning the dev set',
  async run({ pairs, ...settings }, { devSource, devTarget, ...training }, context): Promise<void> {
    const { folder, threads } = context;
    const [source, target, output] = ['source', 'target', 'all'].map((name) => join(folder, name));
    const step = Math.ceil(pairs / HELPING_PAIRS);
    const sides = [await readLines(devSource), await readLines(devTarget)];
    const devPairs = sides[0].length;
    await convertRows(training, context, (row, line) => {
      if (line % step !== 0) return;
      sides[0].push(row.source);
      sides[1].push(row.target);
    });
    for (const [side, path] of [source, target].entries())
      await writeLines(
        path,
        sides[side].map((line) => line.toLowerCase()),
      );
    // Its notices would count lines of this mixture, which the user never sees.
    await alignCorpus({
      ...settings,
      source,
      target,
      output,
      threads,
      reporter: { ...context.reporter, notice: (): void => {} },
    });
    await writeLines(join(folder, 'links'), (await readLines(output)).slice(0, devPairs));
    for (const path of [source, target, output]) rmSync(path);
  },
};
