import { splitTokens } from '../../../models/tokens.js';
import type { CaseModel } from '../../text/casing.js';
import { trainTextModel } from '../../text/files.js';
import { type Cli, textFlag } from '../flags.js';
import { convertText, textFiles, withTextFiles, withTrainingFiles } from '../text-flags.js';

const modelFlag = { ...textFlag('Model from "case train"'), demandOption: true } as const;

async function readModel(path: string): Promise<CaseModel> {
  const { CASE_MODEL_FORMAT, CaseModel } = await import('../../text/casing.js');
  const { readPacked } = await import('../../io/packed-file.js');
  return CaseModel.unpack(readPacked(path, CASE_MODEL_FORMAT));
}

export function register(cli: Cli): void {
  cli.command('case', 'Truecase tokenised text, and restore its case', (group) =>
    group
      .command(
        'train',
        'Learn the usual case of each word from tokenised, cased text',
        (command) => withTrainingFiles(command).example('$0 case train -i tokens.en -o case.en', 'Learn English case'),
        async (flags) => {
          const { CaseModel } = await import('../../text/casing.js');
          await trainTextModel(new CaseModel(), { ...textFiles(flags), output: flags.output });
        },
      )
      .command(
        'truecase',
        'Give the first word of each sentence its usual case',
        (command) =>
          withTextFiles(command)
            .option('model', modelFlag)
            .example('$0 case truecase --model case.en < tokens.en', 'Prepare text for training'),
        async (flags) => {
          const model = await readModel(flags.model);
          await convertText(flags, (line) => model.truecase(splitTokens(line)).join(' '));
        },
      )
      .command(
        'detruecase',
        'Capitalise the first word of each sentence',
        (command) => withTextFiles(command).example('$0 case detruecase < output.en', 'Finish truecased output'),
        async (flags) => {
          const { detruecase } = await import('../../text/casing.js');
          await convertText(flags, (line) => detruecase(splitTokens(line)).join(' '));
        },
      )
      .command(
        'restore',
        'Restore the case of lower-cased text',
        (command) =>
          withTextFiles(command)
            .option('model', modelFlag)
            .option('source', textFlag('The tokenised, cased source, for words that were copied from it'))
            .example('$0 case restore --model case.en --source tokens.de < output.en', 'Finish lower-cased output'),
        async (flags) => {
          const model = await readModel(flags.model);
          await convertText(
            flags,
            (line, source) => model.restore(splitTokens(line), splitTokens(source)).join(' '),
            flags.source,
          );
        },
      )
      .demandCommand(1, 'name a case command')
      .example('$0 case train -i tokens.en -o case.en', 'Learn English case'),
  );
}
