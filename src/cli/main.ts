#!/usr/bin/env node
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { DataError, UsageError } from '../../models/errors.js';
import { errorCode, fileError } from '../io/file-errors.js';
import { cleanUpOnSignals } from '../io/temporary.js';
import { type Cli, type CommandFile, textFlag } from './flags.js';

// Its CommonJS build is one file, and loads in half the time.
const yargs: typeof import('yargs/yargs') = createRequire(import.meta.url)('yargs/yargs');

const COMMAND_FOLDER: URL = new URL('./commands/', import.meta.url);

async function run(words: string[]): Promise<void> {
  const names = readdirSync(COMMAND_FOLDER).flatMap((file) => (file.endsWith('.js') ? [file.slice(0, -3)] : []));
  // Only the command that is asked for is loaded, so that it starts fast.
  const known = names.includes(words[0]);
  const commands: CommandFile[] = await Promise.all(
    (known ? [words[0]] : names).map((name) => import(new URL(`${name}.js`, COMMAND_FOLDER).href)),
  );
  const respell = known ? commands[0].respell : undefined;
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  const cli: Cli = yargs(respell ? [words[0], ...respell(words.slice(1))] : words)
    .scriptName('reweave')
    .locale('en')
    .version(version)
    .parserConfiguration({ 'parse-numbers': false, 'parse-positional-numbers': false, 'dot-notation': false })
    .option('encoding', textFlag('Encoding of text files (default: detected)'))
    .option('quiet', { type: 'boolean', describe: 'Show no progress' })
    .demandCommand(1, 'name a command')
    .strict()
    .wrap(Math.min(110, process.stdout.columns ?? 110))
    .fail((message, error) => {
      throw message ? new UsageError(`${message} (see reweave ${known ? `${words[0]} ` : ''}--help)`) : error;
    });
  for (const command of commands) command.register(cli);
  await cli.parseAsync();
}

function fail(failure: unknown): never {
  // A reader that has seen enough, such as `head`, is no failure.
  if (errorCode(failure) === 'EPIPE') process.exit(0);
  const error = fileError(failure, (failure as NodeJS.ErrnoException | undefined)?.path);
  const expected = error instanceof DataError || error instanceof UsageError;
  console.error(expected ? `reweave: ${error.message}` : error);
  process.exit(error instanceof UsageError ? 2 : 1);
}

cleanUpOnSignals();
process.stdout.on('error', fail);
await run(process.argv.slice(2)).catch(fail);
