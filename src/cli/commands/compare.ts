import { existsSync } from 'node:fs';
import { writeLines } from '../../io/output.js';
import type { Comparison, SystemScore } from '../../metrics/compare.js';
import type { Estimate } from '../../metrics/significance.js';
import { type Cli, ioOptions, jsonFlag, numberFlag, repeatedFlag, seedFlag } from '../flags.js';
import { jsonByMetric, metricNames, metricSettings, TEST_SET_FLAGS } from '../metric-flags.js';

/** A comma parts the runs of a system, unless it belongs to the name of a file. */
function runsOf(list: string): string[] {
  return existsSync(list) ? [list] : list.split(',');
}

function formatComparison({ metric, signature, lowerIsBetter, baseline, systems }: Comparison): string {
  const plain = (value: number): string => value.toFixed(2);
  const signed = (value: number): string => `${value < 0 ? '' : '+'}${value.toFixed(2)}`;
  const estimate = ({ score, interval }: Estimate, format: (value: number) => string): string =>
    `${format(score)} [${interval.map(format).join(', ')}]`;
  const hasRuns = [baseline, ...systems].some(({ runs }) => runs.length > 1);
  const scoreCells = (system: SystemScore): string[] => [
    system.files.join(','),
    estimate(system, plain),
    ...(hasRuns ? [system.deviation?.toFixed(2) ?? '-'] : []),
  ];
  const rows = [
    [
      'system',
      'score [95%]',
      ...(hasRuns ? ['s.d. of runs'] : []),
      'difference [95%]',
      'p bootstrap',
      'p randomisation',
    ],
    [...scoreCells(baseline), 'baseline'],
    ...systems.map((system) => [
      ...scoreCells(system),
      estimate(system.difference, signed),
      ...[system.p.bootstrap, system.p.randomization].map((p) => (p < 0.00005 ? '<0.0001' : p.toFixed(4))),
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join('  '));
  return [`${metric}${lowerIsBetter ? ' (lower is better)' : ''} ${signature}`, ...lines]
    .map((line) => line.trimEnd())
    .join('\n');
}

export function register(cli: Cli): void {
  cli.command(
    'compare',
    'Test whether systems differ from a baseline',
    (command) =>
      command
        .option('baseline', {
          ...repeatedFlag('Its translations; a comma list for several tuning runs'),
          demandOption: true,
        })
        .option('system', {
          ...repeatedFlag('The same for a system to compare with it; repeat it for several systems'),
          demandOption: true,
        })
        .options(TEST_SET_FLAGS)
        .option(
          'output-alignment',
          repeatedFlag('KRS, LRscore: source-output links of each output in order (default: after "|||" on each line)'),
        )
        .option('samples', numberFlag('samples', 'Resampled test sets of the paired bootstrap (default: 1000)'))
        .option('shuffles', numberFlag('shuffles', 'Shuffles of approximate randomisation (default: 10000)'))
        .option('seed', seedFlag)
        .option('json', jsonFlag)
        .example('$0 compare --reference test.en --baseline old.en --system new.en --metric bleu,ter', 'Two outputs')
        .example('$0 compare --reference test.en --baseline a1,a2,a3 --system b1,b2,b3', 'Three tuning runs of each'),
    async (flags) => {
      const { compareFiles } = await import('../../metrics/compare.js');
      const metrics = metricNames(flags.metric);
      const comparisons = await compareFiles({
        ...ioOptions(flags),
        ...metricSettings(flags),
        metrics,
        baseline: flags.baseline.flatMap(runsOf),
        systems: flags.system.map(runsOf),
        references: flags.reference,
        source: flags.source,
        referenceAlignments: flags.referenceAlignment,
        outputAlignments: flags.outputAlignment?.flatMap(runsOf),
        sourceTags: flags.sourceTags,
        samples: flags.samples,
        shuffles: flags.shuffles,
        seed: flags.seed,
      });
      const text = flags.json ? jsonByMetric(metrics, comparisons) : comparisons.map(formatComparison).join('\n\n');
      await writeLines('-', [text]);
    },
  );
}
