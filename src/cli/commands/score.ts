import { writeLines } from '../../io/output.js';
import type { MetricReport } from '../../metrics/score.js';
import { type Cli, ioOptions, jsonFlag, textFlag } from '../flags.js';
import { jsonByMetric, metricNames, metricSettings, TEST_SET_FLAGS } from '../metric-flags.js';

function formatReport({ metric, score, signature, details }: MetricReport): string {
  const parts = Object.entries(details).map(([name, value]) => {
    const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
    return `${words} ${Array.isArray(value) ? value.map((part) => part.toFixed(1)).join('/') : +value.toFixed(3)}`;
  });
  return `${metric} = ${score.toFixed(2)} (${parts.join(', ')}) ${signature}`;
}

export function register(cli: Cli): void {
  cli.command(
    'score',
    'Score translations with BLEU, chrF, TER, KRS and other metrics',
    (command) =>
      command
        .option('input', { ...textFlag('Translations to score (default: standard input)'), alias: 'i' })
        .options(TEST_SET_FLAGS)
        .option('output-alignment', textFlag('KRS, LRscore: source-output links (default: after "|||" on each line)'))
        .option('json', jsonFlag)
        .example('$0 score --reference test.en < output.en', 'BLEU of tokenised text')
        .example(
          '$0 score --metric bleu,krs --reference test.en --source test.de --reference-alignment test.align ' +
            '--output-alignment output.align < output.en',
          'BLEU and word order',
        ),
    async (flags) => {
      const { scoreFiles } = await import('../../metrics/score.js');
      const metrics = metricNames(flags.metric);
      const reports = await scoreFiles({
        ...ioOptions(flags),
        input: flags.input,
        references: flags.reference,
        metrics,
        ...metricSettings(flags),
        source: flags.source,
        referenceAlignments: flags.referenceAlignment,
        outputAlignment: flags.outputAlignment,
        sourceTags: flags.sourceTags,
      });
      await writeLines('-', flags.json ? [jsonByMetric(metrics, reports)] : reports.map(formatReport));
    },
  );
}
