import { splitTokens } from '../../../models/tokens.js';
import { trainTextModel } from '../../text/files.js';
import { type Cli, numberFlag, textFlag } from '../flags.js';
import { convertText, languageFlag, textFiles, withTextFiles, withTrainingFiles } from '../text-flags.js';

export function register(cli: Cli): void {
  cli.command('compounds', 'Split compound words by the frequency of their parts', (group) =>
    group
      .command(
        'train',
        'Count the words of tokenised text',
        (command) =>
          withTrainingFiles(command)
            .option('lang', languageFlag('de'))
            .option('fillers', textFlag('Comma list of letters that may join two parts (default: by language)'))
            .option('min-part-length', numberFlag('min-part-length', 'Fewest letters of a part (default: 4)'))
            .option('min-part-count', numberFlag('min-part-count', 'Fewest occurrences of a part (default: 3)'))
            .option('max-word-count', numberFlag('max-word-count', 'Keep words whole that occur more often than this'))
            .example('$0 compounds train --lang de -i tokens.de -o compounds.de', 'Learn German parts'),
        async (flags) => {
          const { CompoundSplitter } = await import('../../text/compounds.js');
          const { lang: language, minPartLength, minPartCount, maxWordCount } = flags;
          const fillers = flags.fillers?.split(',').map((filler) => filler.trim());
          const splitter = new CompoundSplitter({ language, fillers, minPartLength, minPartCount, maxWordCount });
          await trainTextModel(splitter, { ...textFiles(flags), output: flags.output });
        },
      )
      .command(
        'split',
        'Replace each compound with its parts',
        (command) =>
          withTextFiles(command)
            .option('model', { ...textFlag('Model from "compounds train"'), demandOption: true })
            .option('alternatives', numberFlag('alternatives', 'Print up to this many analyses of each word, as JSON'))
            .example('$0 compounds split --model compounds.de < tokens.de', 'Split German compounds'),
        async (flags) => {
          const { COMPOUND_MODEL_FORMAT, CompoundSplitter } = await import('../../text/compounds.js');
          const { readPacked } = await import('../../io/packed-file.js');
          const splitter = CompoundSplitter.unpack(readPacked(flags.model, COMPOUND_MODEL_FORMAT));
          await convertText(flags, (line) =>
            flags.alternatives === undefined
              ? splitter.split(splitTokens(line)).join(' ')
              : JSON.stringify(splitTokens(line).map((word) => splitter.alternatives(word, flags.alternatives))),
          );
        },
      )
      .demandCommand(1, 'name a compounds command')
      .example('$0 compounds train --lang de -i tokens.de -o compounds.de', 'Learn German parts'),
  );
}
