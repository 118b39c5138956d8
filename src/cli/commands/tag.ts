import { type Cli, ioOptions, jsonFlag, numberFlag, repeatedFlag, seedFlag, textFlag, valueFlag } from '../flags.js';

const MODEL_FLAG = { ...textFlag('A tagger from tag train or from classes'), demandOption: true } as const;

// The library checks the column and the method.
const TAGGED_FLAGS = {
  treebank: repeatedFlag('A CoNLL-U file; may be repeated'),
  column: valueFlag("The treebanks' column of tags: xpos or upos", (text) => text as 'xpos' | 'upos'),
  text: textFlag('Tokenised sentences, in place of treebanks'),
  tags: textFlag('A tag for each word of --text'),
} as const;

function registerApply(cli: Cli): void {
  cli.command(
    ['apply', '$0'],
    'Print a line of tags for each line of words',
    (command) =>
      command
        .options({
          model: MODEL_FLAG,
          input: { ...textFlag('Tokenised sentences (default: standard input)'), alias: 'i' },
          output: { ...textFlag('The tags (default: standard output)'), alias: 'o' },
        })
        .example('$0 tag --model de.tagger < test.de > test.pos', ''),
    async (flags) => {
      const { tagText } = await import('../../annotate/apply-tagger.js');
      await tagText({ ...flags, ...ioOptions(flags) });
    },
  );
}

function registerTrain(cli: Cli): void {
  cli.command(
    'train',
    'Train a tagger',
    (command) =>
      command
        .options({
          ...TAGGED_FLAGS,
          output: { ...textFlag('The tagger to write'), alias: 'o', demandOption: true },
          method: valueFlag(
            "context (the default), or frequent for each word's most frequent tag",
            (text) => text as 'context' | 'frequent',
          ),
          lowercase: { type: 'boolean', describe: 'Ignore case, for text that is lower-cased' },
          epochs: numberFlag('epochs', 'Passes over the sentences (default: 10)'),
          seed: seedFlag,
        })
        .example('$0 tag train --treebank de.conllu --lowercase -o de.tagger', ''),
    async (flags) => {
      const { trainTagger } = await import('../../annotate/train-tagger.js');
      await trainTagger({ ...flags, treebanks: flags.treebank, ...ioOptions(flags) });
    },
  );
}

function registerEval(cli: Cli): void {
  cli.command(
    'eval',
    "Measure a tagger's accuracy",
    (command) =>
      command
        .options({ model: MODEL_FLAG, ...TAGGED_FLAGS, json: jsonFlag })
        .example('$0 tag eval --model de.tagger --treebank de-test.conllu', ''),
    async (flags) => {
      const { evaluateTagger, formatTaggerReport } = await import('../../annotate/evaluate-tagger.js');
      const report = await evaluateTagger({ ...flags, treebanks: flags.treebank, ...ioOptions(flags) });
      console.log(flags.json ? JSON.stringify(report, null, 2) : formatTaggerReport(report));
    },
  );
}

export function register(cli: Cli): void {
  cli.command('tag', 'Tag tokenised text, or train or evaluate a tagger', (command) => {
    registerApply(command);
    registerTrain(command);
    registerEval(command);
    return command;
  });
}
