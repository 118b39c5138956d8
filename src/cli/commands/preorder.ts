import { UsageError } from '../../../models/errors.js';
import { type Cli, ioOptions, jsonFlag, seedFlag, textFlag, valueFlag } from '../flags.js';
import { factorsFlag, LINK_FLAGS, maxArcsFlag, setFlag } from '../preorder-flags.js';
import { withTextFiles } from '../text-flags.js';

const ANNOTATION_FLAGS = {
  tags: textFlag('A tag for each token'),
  tagger: textFlag('A tagger, in place of --tags'),
  trees: textFlag('A tree for each sentence, in CoNLL-U or Penn brackets'),
  parser: textFlag('A parser, in place of --trees'),
  set: setFlag,
} as const;

function registerLearn(cli: Cli): void {
  cli.command(
    'learn',
    'Learn reordering rules from aligned text',
    (command) =>
      command
        .options({
          families: valueFlag(
            'A comma list of short, long, tree, mlt, dependency, clause, swap (default: short,long)',
            (text) => text.split(','),
          ),
          source: textFlag('Tokenised source text'),
          links: textFlag('Its word links'),
          ...ANNOTATION_FLAGS,
          'source-lang': textFlag('Language code, such as de, for the families that ask for it'),
          'target-lang': textFlag('Likewise, of the target'),
          output: { ...textFlag('The rule file to write'), alias: 'o', demandOption: true },
          seed: seedFlag,
          json: jsonFlag,
        })
        .example('$0 preorder learn --source train.de --links train.align --tags train.pos -o de-en.rules', ''),
    async (flags) => {
      if (flags.json && flags.output === '-')
        throw new UsageError('the report goes to standard output; give the rules a file');
      const { learnRules } = await import('../../preorder/learn.js');
      const io = ioOptions(flags);
      const report = await learnRules({
        ...flags,
        ...io,
        families: flags.families ?? ['short', 'long'],
        settings: flags.set,
        sourceLanguage: flags.sourceLang,
        targetLanguage: flags.targetLang,
      });
      const counts = Object.entries(report.rules).map(([name, count]) => `${count} ${name}`);
      if (flags.json) console.log(JSON.stringify(report, undefined, 2));
      else io.reporter?.info(`Rules from ${report.pairs} pairs: ${counts.join(', ')}`);
    },
  );
}

function registerApply(cli: Cli): void {
  cli.command(
    'apply',
    'Turn tokenised sentences into PLF lattices, or put them in their best order',
    (command) =>
      withTextFiles(command)
        .options({
          rules: { ...textFlag('A rule file'), demandOption: true },
          ...ANNOTATION_FLAGS,
          best: { type: 'boolean', describe: 'Write the likeliest order, in place of a lattice' },
          factors: factorsFlag('The parts of each token to write'),
          'max-arcs': maxArcsFlag,
          ...LINK_FLAGS,
        })
        .example('$0 preorder apply --rules de-en.rules --tags test.pos < test.de > test.plf', ''),
    async (flags) => {
      const { applyRules } = await import('../../preorder/apply.js');
      await applyRules({ ...flags, ...ioOptions(flags), settings: flags.set });
    },
  );
}

function registerSettings(cli: Cli): void {
  cli.command(
    'settings',
    'List what --set can change, with the defaults',
    (command) => command.example('$0 preorder settings', ''),
    async () => {
      const { describeSettings } = await import('../../preorder/settings.js');
      console.log(describeSettings().join('\n'));
    },
  );
}

export function register(cli: Cli): void {
  cli.command('preorder', 'Learn reordering rules, or apply them', (command) => {
    registerLearn(command);
    registerApply(command);
    registerSettings(command);
    return command
      .demandCommand(1, 'name one of learn, apply and settings')
      .example('$0 preorder learn --source train.de --links train.align -o de-en.rules', '');
  });
}
