import type { TreeFormat } from '../../annotate/parser/apply-parser.js';
import { type Cli, ioOptions, jsonFlag, numberFlag, repeatedFlag, seedFlag, textFlag, valueFlag } from '../flags.js';

const MODEL_FLAG = { ...textFlag('A parser from parse train'), demandOption: true } as const;
const TREEBANK_FLAG = { ...repeatedFlag('A CoNLL-U file; may be repeated'), demandOption: true } as const;

function registerApply(cli: Cli): void {
  cli.command(
    ['apply', '$0'],
    'Print a tree for each line of words',
    (command) =>
      command
        .options({
          model: MODEL_FLAG,
          input: { ...textFlag('Tokenised sentences (default: standard input)'), alias: 'i' },
          output: { ...textFlag('The trees (default: standard output)'), alias: 'o' },
          format: valueFlag('conllu (the default), penn or chunks', (text) => text as TreeFormat),
        })
        .example('$0 parse --model en.parser --format penn < test.en > test.trees', ''),
    async (flags) => {
      const { parseText } = await import('../../annotate/parser/apply-parser.js');
      await parseText({ ...flags, ...ioOptions(flags) });
    },
  );
}

function registerTrain(cli: Cli): void {
  cli.command(
    'train',
    'Train a dependency parser, with its taggers',
    (command) =>
      command
        .options({
          treebank: TREEBANK_FLAG,
          'upos-treebank': repeatedFlag('A further CoNLL-U file, whose XPOS tags are of another set and left unread'),
          output: { ...textFlag('The parser to write'), alias: 'o', demandOption: true },
          lowercase: { type: 'boolean', describe: 'Ignore case, for text that is lower-cased' },
          epochs: numberFlag('epochs', 'Passes over the sentences (default: 8)'),
          beam: numberFlag('beam', 'Analyses kept at each step; more are slower and more accurate (default: 4)'),
          seed: seedFlag,
        })
        .example('$0 parse train --treebank en.conllu --lowercase -o en.parser', ''),
    async (flags) => {
      const { trainParser } = await import('../../annotate/parser/train-parser.js');
      const files = { treebanks: flags.treebank, uposTreebanks: flags['upos-treebank'] };
      await trainParser({ ...flags, ...files, ...ioOptions(flags) });
    },
  );
}

function registerEval(cli: Cli): void {
  cli.command(
    'eval',
    "Measure a parser's accuracy and speed",
    (command) =>
      command
        .options({ model: MODEL_FLAG, treebank: TREEBANK_FLAG, json: jsonFlag })
        .example('$0 parse eval --model en.parser --treebank en-test.conllu', ''),
    async (flags) => {
      const { evaluateParser, formatParserReport } = await import('../../annotate/parser/evaluate-parser.js');
      const report = await evaluateParser({ ...flags, treebanks: flags.treebank, ...ioOptions(flags) });
      console.log(flags.json ? JSON.stringify(report, null, 2) : formatParserReport(report));
    },
  );
}

export function register(cli: Cli): void {
  cli.command('parse', 'Parse tokenised text, or train or evaluate a dependency parser', (command) => {
    registerApply(command);
    registerTrain(command);
    registerEval(command);
    return command;
  });
}
