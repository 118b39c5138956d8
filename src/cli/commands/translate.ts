import { Deferral } from '../../io/deferred-arrays.js';
import { TRANSLATE_OPTIONS } from '../../translate/options.js';
import { action, type Command } from '../command.js';
import { openSystem, SYSTEM_OPTIONS } from '../open-system.js';

export const command: Command = action({
  name: 'translate',
  summary: 'Translate raw text, one sentence a line',
  takesMosesFlags: true,
  options: { ...SYSTEM_OPTIONS, ...TRANSLATE_OPTIONS },
  examples: [
    ['translate -f de-en < text.de > text.en', 'With a system from reweave train'],
    ['translate -f moses.ini --source-lang de --target-lang en --case lower', 'With the files of Moses'],
  ],
  run: (options): Promise<void> =>
    Deferral.during(async () => {
      const [system, { translateFile }] = await Promise.all([
        openSystem(options),
        import('../../translate/translate-file.js'),
      ]);
      await translateFile(system, options);
    }),
});
