import { checkSymmetrization, SYMMETRIZATIONS, type Symmetrization } from '../../align/settings.js';
import {
  type Cli,
  ioOptions,
  jsonFlag,
  memoryFlag,
  numberFlag,
  seedFlag,
  textFlag,
  threadsFlag,
  type ValueFlag,
  valueFlag,
} from '../flags.js';

const methodFlag: ValueFlag<Symmetrization> = valueFlag(
  `How the two directions are merged: ${SYMMETRIZATIONS.join(', ')} (default: the first)`,
  checkSymmetrization,
);
const outputFlag = { ...textFlag('File for the links (default: standard output)'), alias: 'o' } as const;

function registerCorpus(cli: Cli): void {
  cli.command(
    '$0',
    'Print the word links of parallel text, one line a pair',
    (command) =>
      command
        .option('source', { ...textFlag('Tokenised source text'), demandOption: true })
        .option('target', { ...textFlag('Tokenised target text'), demandOption: true })
        .option('output', outputFlag)
        .option('method', methodFlag)
        .option('save-model', textFlag('Store the trained model in this file'))
        .option('model', textFlag('Align with this stored model, without training'))
        .option('iterations', numberFlag('iterations', 'Training passes of the HMMs (default: by corpus size)'))
        .option('seed', seedFlag)
        .option('threads', threadsFlag)
        .option('memory', memoryFlag)
        .example('$0 align --source train.de --target train.en > train.align', 'Train, and print the links')
        .example('$0 align --source train.de --target train.en --save-model de-en.aligner', 'Keep the model too')
        .example('$0 align --source new.de --target new.en --model de-en.aligner', 'Align new pairs with it'),
    async (flags) => {
      const { alignCorpus } = await import('../../align/align.js');
      const { source, target, output, method, model, saveModel, iterations, seed, threads, memory } = flags;
      await alignCorpus({
        ...ioOptions(flags),
        source,
        target,
        output,
        method,
        model,
        saveModel,
        iterations,
        seed,
        threads,
        memory,
      });
    },
  );
}

function registerSymmetrize(cli: Cli): void {
  cli.command(
    ['symmetrize', 'symmetrise'],
    'Merge given links of two directions',
    (command) =>
      command
        .option('forward', { ...textFlag('Links of one direction, written source-target'), demandOption: true })
        .option('reverse', { ...textFlag('Links of the other, also written source-target'), demandOption: true })
        .option('output', outputFlag)
        .option('method', methodFlag)
        .example('$0 align symmetrize --forward forward.align --reverse reverse.align', 'Grow-diag-final-and'),
    async (flags) => {
      const { symmetrizeFiles } = await import('../../align/symmetrize.js');
      const { forward, reverse, output, method } = flags;
      await symmetrizeFiles({ ...ioOptions(flags), forward, reverse, output, method });
    },
  );
}

function registerScore(cli: Cli): void {
  cli.command(
    'score',
    'Print the alignment error rate of links',
    (command) =>
      command
        .option('reference', { ...textFlag('The right links: 2-3 is sure, 2?3 possible'), demandOption: true })
        .option('links', textFlag('The links to score (default: standard input)'))
        .option('json', jsonFlag)
        .example('$0 align score --reference gold.align < test.align', 'Error rate, precision and recall'),
    async (flags) => {
      const { scoreAlignment } = await import('../../align/error-rate.js');
      const score = await scoreAlignment({
        ...ioOptions(flags),
        reference: flags.reference,
        links: flags.links ?? '-',
      });
      const [errorRate, precision, recall] = [score.errorRate, score.precision, score.recall].map((value) =>
        value.toFixed(2),
      );
      console.log(flags.json ? JSON.stringify(score) : `AER ${errorRate}, precision ${precision}, recall ${recall}`);
    },
  );
}

export function register(cli: Cli): void {
  cli.command('align', 'Align the words of parallel text; merge and score links', (command) => {
    registerCorpus(command);
    registerSymmetrize(command);
    registerScore(command);
  });
}
