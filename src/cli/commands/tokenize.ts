import { splitTokens } from '../../../models/tokens.js';
import { readLines } from '../../io/lines.js';
import { type Cli, ioOptions, textFlag } from '../flags.js';
import { convertText, languageFlag, withTextFiles } from '../text-flags.js';

export function register(cli: Cli): void {
  cli.command(
    'tokenize',
    'Cut raw text into tokens',
    (command) =>
      withTextFiles(command)
        .option('lang', languageFlag('en'))
        .option('lowercase', { type: 'boolean', describe: 'Write all tokens in lower case' })
        .option('normalize', { type: 'boolean', describe: 'Spell typographic quotes, dashes and ellipses in ASCII' })
        .option('escape', { type: 'boolean', default: true, describe: "Write Moses's escapes; --no-escape does not" })
        .option('split-hyphens', { type: 'boolean', alias: 'a', describe: 'Cut words at hyphens, which become @-@' })
        .option('abbreviations', textFlag('File of more words that keep their full stop'))
        .example('$0 tokenize --lang de --normalize --lowercase < raw.de > tokens.de', 'Prepare German text'),
    async (flags) => {
      const { Tokenizer } = await import('../../text/tokenizer.js');
      const list = flags.abbreviations === undefined ? [] : await readLines(flags.abbreviations, ioOptions(flags));
      const tokenizer = new Tokenizer({
        language: flags.lang,
        lowercase: flags.lowercase,
        normalize: flags.normalize,
        escape: flags.escape,
        splitHyphens: flags.splitHyphens,
        abbreviations: list.filter((line) => !line.startsWith('#')).flatMap(splitTokens),
      });
      await convertText(flags, (line) => tokenizer.tokenize(line).join(' '));
    },
  );
}
