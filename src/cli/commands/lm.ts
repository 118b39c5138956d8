import { UsageError } from '../../../models/errors.js';
import { reporterOf } from '../../io/reporter.js';
import { type Cli, ioOptions, jsonFlag, memoryFlag, numberFlag, repeatedFlag, textFlag, valueFlag } from '../flags.js';

function parseCounts(text: string): number[] {
  const counts = text.trim().split(/\s*,\s*|\s+/);
  if (counts.every((count) => /^\d+$/.test(count))) return counts.map(Number);
  throw new UsageError(`--prune takes whole numbers with commas between, such as 0,0,1, not "${text}"`);
}

function registerTrain(cli: Cli): void {
  cli.command(
    ['train', '$0'],
    'Estimate a modified Kneser-Ney model, as ARPA text',
    (command) =>
      command
        .options({
          text: repeatedFlag('Tokenised text; may be repeated (default: standard input)'),
          output: { ...textFlag('ARPA file to write (default: standard output)'), alias: 'o' },
          order: numberFlag('order', 'Length of the longest n-grams (default: 4)'),
          prune: valueFlag('Highest count to drop for each order, such as 0,0,1', parseCounts),
          memory: memoryFlag,
          'temp-dir': textFlag('Folder for what does not fit in memory'),
          json: jsonFlag,
        })
        .example('$0 lm --text train.en --order 5 --prune 0,0,1 -o en.arpa.gz', ''),
    async (flags) => {
      const { text = '-', output = '-', order, prune, memory, tempDir } = flags;
      if (flags.json && output === '-') {
        throw new UsageError('--json prints to standard output; write the model to a file with -o');
      }
      const io = ioOptions(flags);
      const { trainLanguageModel } = await import('../../train/language/train-language-model.js');
      const report = await trainLanguageModel({ ...io, text, output, order, prune, memory, tempDir });
      const sizes = report.orders.map(({ ngrams }, index) => `${ngrams} ${index + 1}-grams`);
      if (flags.json) console.log(JSON.stringify(report));
      else reporterOf(io).info(`${report.words} words gave ${sizes.join(', ')}`);
    },
  );
}

function registerPerplexity(cli: Cli): void {
  cli.command(
    'perplexity',
    'Measure how well a model predicts a text',
    (command) =>
      command
        .options({
          model: { ...textFlag('ARPA file'), demandOption: true },
          text: textFlag('Tokenised text (default: standard input)'),
          json: jsonFlag,
        })
        .example('$0 lm perplexity --model en.arpa.gz --text test.en', ''),
    async (flags) => {
      const { measurePerplexity } = await import('../../train/language/perplexity.js');
      const report = await measurePerplexity({ ...ioOptions(flags), model: flags.model, text: flags.text ?? '-' });
      const lines = [
        `Perplexity with unknown words     ${report.perplexity.toFixed(2)}`,
        `Perplexity without unknown words  ${report.perplexityWithoutUnknown.toFixed(2)}`,
        `Unknown words                     ${report.unknownWords} of ${report.tokens} tokens`,
      ];
      console.log(flags.json ? JSON.stringify(report) : lines.join('\n'));
    },
  );
}

export function register(cli: Cli): void {
  cli.command('lm', 'Estimate an n-gram language model, or measure its perplexity', (command) => {
    registerTrain(command);
    registerPerplexity(command);
    return command;
  });
}
