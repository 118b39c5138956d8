import { DataError, locate } from '../../models/errors.js';

const BAD_GZIP = 'the gzip data is damaged or cut short; copy the file again';

const PROBLEMS: ReadonlyMap<string, string> = new Map([
  ['ENOENT', 'no such file or folder; check the path'],
  ['ENOTDIR', 'a part of this path is a file, not a folder; check the path'],
  ['EEXIST', 'this is a file, where a folder is needed; choose another path'],
  ['EISDIR', 'this is a folder, where a file is needed'],
  ['EACCES', 'permission denied; check the rights, or choose another path'],
  ['EROFS', 'the disk is read-only; choose another path'],
  ['ENOSPC', 'the disk is full; free some space and run the command again'],
  ['Z_BUF_ERROR', BAD_GZIP],
  ['Z_DATA_ERROR', BAD_GZIP],
]);

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Turns the system's failures on a file into errors that name it, and adds its name to a parser's error. */
export function fileError(error: unknown, file: string | undefined): unknown {
  const problem = PROBLEMS.get(errorCode(error) ?? '');
  return problem ? new DataError(problem, { file }) : locate(error, { file });
}
