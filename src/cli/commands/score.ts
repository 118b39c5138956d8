import { writeLines } from '../../io/output.js';
import type { MetricReport } from '../../metrics/score.js';
import type { BleuTokenizer } from '../../metrics/tokenizers.js';
import { type Cli, ioOptions, jsonFlag, repeatedFlag, textFlag, valueFlag } from '../flags.js';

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
    'Score translations with BLEU, KRS or KRS-V',
    (command) =>
      command
        .option('reference', { ...repeatedFlag('Reference translations; repeat it for several'), demandOption: true })
        .option('input', { ...textFlag('Translations to score (default: standard input)'), alias: 'i' })
        .option('metric', repeatedFlag('bleu (default), krs or krs-v; repeat it, or give a comma list'))
        .option(
          'tokenize',
          valueFlag('BLEU: none (default), 13a, zh or char', (name) => name as BleuTokenizer),
        )
        .option('lowercase', { type: 'boolean', describe: 'BLEU: ignore case' })
        .option('source', textFlag('KRS: the tokenised source sentences'))
        .option('reference-alignment', repeatedFlag('KRS: source-reference links, in the order of the references'))
        .option('output-alignment', textFlag('KRS: source-output links (default: after "|||" on each line)'))
        .option('source-tags', textFlag('KRS-V: one tag for each source word'))
        .option('verb-tags', textFlag('KRS-V: comma list of tags, such as WW*,AUX (default: STTS, Penn and UD verbs)'))
        .option('json', jsonFlag)
        .example('$0 score --reference test.en < output.en', 'BLEU of tokenised text')
        .example(
          '$0 score --metric bleu,krs --reference test.en --source test.de --reference-alignment test.align ' +
            '--output-alignment output.align < output.en',
          'BLEU and word order',
        ),
    async (flags) => {
      const { scoreFiles } = await import('../../metrics/score.js');
      const reports = await scoreFiles({
        ...ioOptions(flags),
        input: flags.input,
        references: flags.reference,
        metrics: flags.metric?.flatMap((names) => names.split(',')),
        tokenize: flags.tokenize,
        lowercase: flags.lowercase,
        source: flags.source,
        referenceAlignments: flags.referenceAlignment,
        outputAlignment: flags.outputAlignment,
        sourceTags: flags.sourceTags,
        verbTags: flags.verbTags?.split(',').map((tag) => tag.trim()),
      });
      const json = Object.fromEntries(reports.map((report) => [report.metric.toLowerCase(), report]));
      await writeLines('-', flags.json ? [JSON.stringify(json, null, 2)] : reports.map(formatReport));
    },
  );
}
