import type { ReportOptions } from '../experiment/report/report.js';
import { type Cli, ioOptions, jsonFlag, numberFlag, repeatedFlag, seedFlag, textFlag } from './flags.js';

/** Adds `report` to the `experiment` command. */
export function register(cli: Cli): void {
  cli.command(
    'report <results>',
    'Write the report of a study: an HTML page, tables, plots and a CSV of sentences',
    (command) =>
      command
        .positional('results', { type: 'string', demandOption: true, describe: 'The folder that experiment run wrote' })
        .options({
          output: { ...textFlag('The folder to write (default: report, in the results folder)'), alias: 'o' },
          metric: textFlag("The metric that picks the best system and ranks sentences (default: the study's first)"),
          pair: repeatedFlag('A cell whose sentences to compare: with the baseline, or with a second --pair'),
          sentences: numberFlag('sentences', 'Sentences to show each way (default: 5)'),
          against: textFlag('What a row is tested against: same-settings (default), baseline or previous'),
          test: textFlag('The significance test: bootstrap (default) or randomization'),
          samples: numberFlag('samples', 'Resampled test sets or shuffles in each test (default: 1000)'),
          seed: seedFlag,
          json: jsonFlag,
        })
        .example('$0 experiment report results', '')
        .example('$0 experiment report results --metric krs --against previous -o by-krs', ''),
    async (flags) => {
      const { writeReport } = await import('../experiment/report/report.js');
      const report = await writeReport({ ...(flags as ReportOptions), ...ioOptions(flags) });
      console.log(flags.json ? JSON.stringify(report, null, 2) : report.page);
    },
  );
}
