import { type Cli, ioOptions, jsonFlag, numberFlag, textFlag } from '../flags.js';

export function register(cli: Cli): void {
  cli.command(
    'clean',
    'Drop sentence pairs that are empty, too long or too unequal in length',
    (command) =>
      command
        .option('source', { ...textFlag('Tokenised source sentences'), demandOption: true })
        .option('target', { ...textFlag('Tokenised target sentences'), demandOption: true })
        .option('source-output', { ...textFlag('File for the source sentences that are kept'), demandOption: true })
        .option('target-output', { ...textFlag('File for the target sentences that are kept'), demandOption: true })
        .option('max-length', numberFlag('max-length', 'Most tokens of either side (default: 80)'))
        .option('max-ratio', numberFlag('max-ratio', 'Highest ratio of the two lengths (default: 9)'))
        .option('json', jsonFlag)
        .example(
          '$0 clean --source all.de --target all.en --source-output clean.de --target-output clean.en',
          'Clean a corpus, and count what is dropped',
        ),
    async (flags) => {
      const { cleanCorpus, describeCleaning } = await import('../../text/cleaning.js');
      const { source, target, sourceOutput, targetOutput, maxLength, maxRatio } = flags;
      const files = { source, target, sourceOutput, targetOutput };
      const report = await cleanCorpus({ ...ioOptions(flags), ...files, maxLength, maxRatio });
      // The report must not mix with sentences on standard output.
      const stream = sourceOutput === '-' || targetOutput === '-' ? process.stderr : process.stdout;
      stream.write(`${flags.json ? JSON.stringify(report, null, 2) : describeCleaning(report)}\n`);
    },
  );
}
