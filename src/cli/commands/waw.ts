import { type Cli, ioOptions, jsonFlag, numberFlag, seedFlag, textFlag } from '../flags.js';

const FILE_FLAGS = {
  source: { ...textFlag('Tokenised source sentences'), demandOption: true },
  links: { ...textFlag('Word links, source-target from 0'), demandOption: true },
  tags: textFlag('A tag for each source word'),
  chunks: textFlag('A chunk label for each source word, such as B-NP'),
  target: textFlag('Target sentences, read only to check the links'),
} as const;

function registerTrain(cli: Cli): void {
  cli.command(
    'train',
    'Train a model from word links',
    (command) =>
      command
        .options({
          ...FILE_FLAGS,
          output: { ...textFlag('The model to write'), alias: 'o', demandOption: true },
          window: numberFlag('window', 'Distance within which every uncovered word is a sample (default: 10)'),
          cutoff: numberFlag('cutoff', 'Fewest occurrences of a feature (default: 20)'),
          epochs: numberFlag('epochs', 'Passes over the corpus (default: 1 to 3, by its size)'),
          l1: numberFlag('l1', 'L1 penalty (default: 0.5)'),
          l2: numberFlag('l2', 'L2 penalty (default: 1)'),
          classes: numberFlag('classes', 'Word classes to induce without tags; 0 for words only (default: 50)'),
          'max-sentences': numberFlag('max-sentences', 'Use only the first N sentences'),
          seed: seedFlag,
        })
        .example('$0 waw train --source train.de --links train.align --tags train.pos -o de.waw', ''),
    async (flags) => {
      const { trainWaw } = await import('../../train/waw/train.js');
      const io = ioOptions(flags);
      const { sentences, samples } = await trainWaw({ ...flags, ...io });
      io.reporter?.info(`Trained on ${sentences} sentences, ${samples} samples a pass`);
    },
  );
}

function registerEval(cli: Cli): void {
  cli.command(
    'eval',
    'Measure how a model ranks the jumps of reference orders',
    (command) =>
      command
        .options({
          model: { ...textFlag('A model from waw train'), demandOption: true },
          ...FILE_FLAGS,
          'distortion-limit': numberFlag('distortion-limit', 'Longest jump considered; -1 for any (default: 18)'),
          json: jsonFlag,
        })
        .example('$0 waw eval --model de.waw --source dev.de --links dev.align --tags dev.pos', ''),
    async (flags) => {
      const { evaluateWaw, formatWawReport } = await import('../../train/waw/evaluate.js');
      const report = await evaluateWaw({ ...flags, ...ioOptions(flags) });
      console.log(flags.json ? JSON.stringify(report, null, 2) : formatWawReport(report));
    },
  );
}

export function register(cli: Cli): void {
  cli.command('waw', 'Train or evaluate a word-after-word reordering model', (command) => {
    registerTrain(command);
    registerEval(command);
    return command
      .demandCommand(1, 'name a step: train or eval')
      .example('$0 waw train --source train.de --links train.align -o de.waw', '');
  });
}
