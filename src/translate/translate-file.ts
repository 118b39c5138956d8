import { LimitError, UsageError } from '../../models/errors.js';
import { readInputs } from '../input/read.js';
import { watched, watchForRawText, watchForTokens } from '../input/wrong-form.js';
import { inTasks, JobRunner } from '../io/job-runner.js';
import { writeOutput } from '../io/output.js';
import { Refusals } from '../io/refusals.js';
import { reporterOf } from '../io/reporter.js';
import { checkOneStandardInput } from '../io/standard-input.js';
import { checkOptions } from '../options/check.js';
import { usesSlurm } from '../steps/options.js';
import { systemFiles } from '../system/sources.js';
import type { System } from '../system/system.js';
import { noticeIdleSettings } from './idle-settings.js';
import { type TranslatedLines, translateLines } from './line-translator.js';
import { TRANSLATE_OPTIONS, type TranslateOptions } from './options.js';
import { openTextJob } from './text-job.js';

const LINES_A_TASK = 8;

/**
 * Translates a file or a pipe of raw text, line for line. A line beyond a limit gets a notice and an empty line; the
 * rest is translated and written, and then the call fails.
 */
export async function translateFile(system: System, options: TranslateOptions = {}): Promise<void> {
  const ofSystem = systemFiles(system.data.sources);
  const { input, output, threads, encoding, search } = checkOptions(TRANSLATE_OPTIONS, options, ofSystem);
  const reporter = reporterOf(options);
  const onSlurm = usesSlurm(options);
  if (!onSlurm && options.work !== undefined) throw new UsageError('--work needs --executor slurm');
  checkOneStandardInput([input ?? '-', options.glossary]);
  const job = { system: system.data, search: search ?? {}, ...(await openTextJob(system, options)) };
  noticeIdleSettings(system.data, { search }, reporter);
  // An empty task builds the decoder, so that bad settings are refused before any input is awaited.
  translateLines([], job);
  let lines = 0;
  let refused = 0;
  const refusals = new Refusals(reporter);
  const watch = job.preprocessing.tokenizer
    ? watchForTokens(reporter, 'use reweave decode, or run reweave detokenize first')
    : watchForRawText(reporter, 'the input', 'this system was trained with --tokenized, so run reweave tokenize first');
  const inputs = watched(readInputs({ input, encoding, reporter, refusals }), watch);
  await writeOutput(output, async (file) => {
    const deliver = (result: TranslatedLines): Promise<void> => {
      for (const { problem, line } of result.refusals)
        reporter.notice(new LimitError(problem, { file: input, line }).message);
      lines += result.lines;
      refused += result.refusals.length;
      return file.write(result.text);
    };
    if (onSlurm) return (await import('./on-cluster.js')).translateOnCluster(job, inputs, deliver, options);
    const runner = new JobRunner(new URL('./line-translator.js', import.meta.url), threads, job);
    await runner.run(translateLines, inTasks(inputs, LINES_A_TASK), deliver).finally(() => runner.close());
  });
  refused += refusals.count;
  if (refused > 0) throw new LimitError(`${refused} of ${lines} lines were beyond a limit, and left empty`);
}
