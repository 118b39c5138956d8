import { UsageError } from '../../../models/errors.js';
import { parseDecimal } from '../../../models/tokens.js';
import { reporterOf } from '../../io/reporter.js';
import type { OrientationModel } from '../../train/phrases/orientation.js';
import type { SignificanceThreshold } from '../../train/phrases/significance.js';
import type { Smoothing } from '../../train/phrases/smoothing.js';
import { type Cli, ioOptions, jsonFlag, memoryFlag, numberFlag, repeatedFlag, textFlag, valueFlag } from '../flags.js';

/** What is not a number goes on as it is, for the library to accept or refuse. */
function parseThreshold(text: string): SignificanceThreshold {
  const value = parseDecimal(text);
  return Number.isNaN(value) ? (text as SignificanceThreshold) : value;
}

export function register(cli: Cli): void {
  cli.command(
    'phrases',
    'Extract and score phrase pairs from word-aligned text',
    (command) =>
      command
        .options({
          source: {
            ...repeatedFlag('Tokenised source text; repeat the three files to add a corpus'),
            demandOption: true,
          },
          target: { ...repeatedFlag('Tokenised target text'), demandOption: true },
          links: { ...repeatedFlag('Word links, such as 0-0 2-1'), demandOption: true },
          output: { ...textFlag('Phrase table to write (default: standard output)'), alias: 'o' },
          'orientation-output': textFlag('Orientation table to write'),
          orientation: textFlag('wbe, phrase or hier, with -msd, -mslr or -monotonicity (default: hier-msd)'),
          'max-length': numberFlag('max-length', 'Most words in a phrase (default: 7)'),
          smoothing: textFlag('none, good-turing or kneser-ney (default: good-turing)'),
          'count-score': { type: 'boolean', describe: 'Add a fifth score, exp(-1 / count)' },
          significance: valueFlag('Drop pairs whose -ln p-value is not above a+e, a-e or a number', parseThreshold),
          'max-translations': numberFlag('max-translations', 'Keep this many translations of each source phrase'),
          memory: memoryFlag,
          'temp-dir': textFlag('Folder for what does not fit in memory'),
          json: jsonFlag,
        })
        .example('$0 phrases --source de --target en --links links -o pt.gz --orientation-output ro.gz', ''),
    async (flags) => {
      const { source, target, links, output = '-', orientationOutput } = flags;
      if (target.length !== source.length || links.length !== source.length) {
        throw new UsageError('give --source, --target and --links once each for every corpus');
      }
      if (flags.json && (output === '-' || orientationOutput === '-')) {
        throw new UsageError('--json prints to standard output; write the tables to files with -o');
      }
      const io = ioOptions(flags);
      const { trainPhrases } = await import('../../train/phrases/train-phrases.js');
      const report = await trainPhrases({
        ...io,
        corpora: source.map((path, index) => ({ source: path, target: target[index], links: links[index] })),
        output,
        orientationOutput,
        orientation: flags.orientation as OrientationModel | undefined,
        maxLength: flags.maxLength,
        smoothing: flags.smoothing as Smoothing | undefined,
        countScore: flags.countScore,
        significance: flags.significance,
        maxTranslations: flags.maxTranslations,
        memory: flags.memory,
        tempDir: flags.tempDir,
      });
      if (flags.json) console.log(JSON.stringify(report));
      else {
        reporterOf(io).info(
          `${report.sentences} sentence pairs gave ${report.extracted} phrase pairs, ` +
            `${report.distinct} distinct; wrote ${report.entries}`,
        );
      }
    },
  );
}
