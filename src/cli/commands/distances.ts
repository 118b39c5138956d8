import { writeLines } from '../../io/output.js';
import type { DistanceReport } from '../../preorder/dependency/distances.js';
import { type Cli, ioOptions, jsonFlag, textFlag } from '../flags.js';

function formatReport({ sentences, dependants, meanDistance, within }: DistanceReport): string[] {
  return [
    `${sentences} sentences, ${dependants} dependants, mean distance ${meanDistance.toFixed(2)}`,
    ...within.map(({ distance, percent }) => `within ${String(distance).padStart(2)}: ${percent.toFixed(1)}%`),
  ];
}

export function register(cli: Cli): void {
  cli.command(
    'distances',
    'Measure how far words stand from their heads',
    (command) =>
      command
        .option('input', { ...textFlag('Trees in CoNLL-U (default: standard input)'), alias: 'i' })
        .option('json', jsonFlag)
        .example('$0 distances -i nl.conllu', 'The share of words within 1, 2, ... 20 words of their head'),
    async (flags) => {
      const { measureDistances } = await import('../../preorder/dependency/distances.js');
      const report = await measureDistances({ input: flags.input ?? '-', ...ioOptions(flags) });
      await writeLines('-', flags.json ? [JSON.stringify(report)] : formatReport(report));
    },
  );
}
