import { DataError, locate } from '../../models/errors.js';

const BAD_GZIP = 'the gzip data is damaged or cut short; copy the file again';

const PROBLEMS: ReadonlyMap<string, string> = new Map([
  ['ENOENT', 'no such file or folder; check the path'],
  ['ENOTDIR', 'a part of this path is a file, not a folder; check the path'],
  ['EEXIST', 'this is a file, where a folder is needed; choose another path'],
  ['EISDIR', 'this is a folder, where a file is needed'],
  ['EACCES', 'permission denied; check the rights, or choose another path'],
  ['EPERM', 'permission denied; check the rights, or choose another path'],
  ['ENAMETOOLONG', 'the name is too long; choose a shorter one'],
  ['ELOOP', 'its symbolic links form a loop; check the path'],
  ['ENXIO', 'this cannot be opened as a file; write - for standard input or output'],
  ['EMFILE', 'too many files are open; raise the limit with ulimit -n'],
  ['EIO', 'the disk reports an error; check it, and run the command again'],
  ['EROFS', 'the disk is read-only; choose another path'],
  ['ENOSPC', 'the disk is full; free some space and run the command again'],
  ['EDQUOT', 'the disk quota is used up; free some space and run the command again'],
  ['EFBIG', 'the file has grown beyond the size that is allowed; raise ulimit -f, or choose another disk'],
  ['ERR_BUFFER_TOO_LARGE', 'it unpacks to more than can be held; check that it is the right file'],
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

/** The same for a failure that no reader or writer has explained, and for a lack of memory. */
export function systemError(error: unknown): unknown {
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) {
    return new DataError('there is not enough memory; free some, or give a lower --memory or fewer --threads');
  }
  return fileError(error, (error as NodeJS.ErrnoException | undefined)?.path);
}
