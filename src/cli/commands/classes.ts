import { type Cli, ioOptions, numberFlag, textFlag } from '../flags.js';

export function register(cli: Cli): void {
  cli.command(
    'classes',
    'Induce word classes from tokenised text',
    (command) =>
      command
        .options({
          input: { ...textFlag('Tokenised sentences (default: standard input)'), alias: 'i' },
          classes: numberFlag('classes', 'Number of classes (default: 50)'),
          output: { ...textFlag('Store the classes as a tagger, for reweave tag'), alias: 'o' },
          table: textFlag('Write word<TAB>class lines (default without -o: standard output)'),
        })
        .example('$0 classes -i train.de -o de.classes --table de.classes.txt', ''),
    async (flags) => {
      const { trainClasses } = await import('../../annotate/classes.js');
      const { input = '-', classes, output, table = output === undefined ? '-' : undefined } = flags;
      await trainClasses({ input, classes, output, table, ...ioOptions(flags) });
    },
  );
}
