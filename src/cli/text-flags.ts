import type { Argv } from 'yargs';
import { keepingPlaces } from '../io/refusals.js';
import type { TextFileOptions } from '../text/files.js';
import { type Cli, type GlobalFlags, ioOptions, textFlag, type ValueFlag } from './flags.js';

export type TextFlags = GlobalFlags & { input: string | undefined; output: string | undefined };

const inputFlag: ValueFlag<string> & { alias: 'i' } = {
  ...textFlag('Text to read (default: standard input)'),
  alias: 'i',
};

export function languageFlag(fallback: string): ValueFlag<string> & { alias: string[] } {
  return { ...textFlag(`Language code, such as en, de or zh (default: ${fallback})`), alias: ['l', 'language'] };
}

/** The flags of a command that turns each line into another. */
export function withTextFiles(command: Cli): Argv<TextFlags> {
  return command
    .option('input', inputFlag)
    .option('output', { ...textFlag('File to write (default: standard output)'), alias: 'o' });
}

/** The flags of a command that learns a model from text. */
export function withTrainingFiles(command: Cli): Argv<TextFlags & { output: string }> {
  return command
    .option('input', inputFlag)
    .option('output', { ...textFlag('Model file to write'), alias: 'o', demandOption: true });
}

export function textFiles(flags: TextFlags): TextFileOptions {
  return { ...ioOptions(flags), input: flags.input, output: flags.output };
}

/** Turns each line into another. One that is too long is left empty, and the command fails at the end. */
export async function convertText(
  flags: TextFlags,
  convert: (line: string, parallelLine: string) => string,
  parallel?: string,
): Promise<void> {
  const { convertLines } = await import('../text/files.js');
  const files = { ...textFiles(flags), parallel };
  await keepingPlaces(files, (refusals) => {
    const batch = { ...files, refusals };
    return convertLines(batch, convert);
  });
}
