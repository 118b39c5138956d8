import { splitTokens } from '../../../models/tokens.js';
import type { Cli } from '../flags.js';
import { convertText, languageFlag, withTextFiles } from '../text-flags.js';

export function register(cli: Cli): void {
  cli.command(
    'detokenize',
    'Join tokens into running text',
    (command) =>
      withTextFiles(command)
        .option('lang', languageFlag('en'))
        .example('$0 detokenize --lang en < output.en', 'Make translations readable'),
    async (flags) => {
      const { Detokenizer } = await import('../../text/detokenizer.js');
      const detokenizer = new Detokenizer({ language: flags.lang });
      await convertText(flags, (line) => detokenizer.detokenize(splitTokens(line)));
    },
  );
}
