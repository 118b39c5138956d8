#!/usr/bin/env node
import { DataError, UsageError } from '../../models/errors.js';
import { errorCode, fileError, systemError } from '../io/file-errors.js';
import { cleanUpOnSignals } from '../io/temporary.js';
import { openProgram } from './program.js';

function fail(failure: unknown): never {
  // A reader that has seen enough, such as `head`, is no failure.
  if (errorCode(failure) === 'EPIPE') process.exit(0);
  const error = systemError(failure);
  const expected = error instanceof DataError || error instanceof UsageError;
  console.error(expected ? `reweave: ${error.message}` : error);
  process.exit(error instanceof UsageError ? 2 : 1);
}

cleanUpOnSignals();
process.stdout.on('error', (error) => fail(fileError(error, 'standard output')));
// Messages that nobody can read are no reason to stop the work.
process.stderr.on('error', () => {});
await openProgram(process.argv.slice(2))
  .then((program) => program.parseAsync())
  .catch(fail);
