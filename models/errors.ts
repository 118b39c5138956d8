/** Where in a user's input something went wrong. Lines and columns count from 1. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** Bad data. The problem says what is wrong and how to cure it; the message puts the place before it. */
export class DataError extends Error {
  override readonly name: string = 'DataError';

  constructor(
    readonly problem: string,
    readonly place: Place = {},
  ) {
    const { file, line, column } = place;
    const where = [file === '-' ? 'standard input' : file, line && `line ${line}`, column && `column ${column}`];
    const prefix = where.filter(Boolean).join(', ');
    super(prefix ? `${prefix}: ${problem}` : problem);
  }
}

/** One input is beyond a stated limit. In a batch, the others are still served. */
export class LimitError extends DataError {}

/** A setting or a combination of settings that cannot be honoured. */
export class UsageError extends Error {
  override readonly name: string = 'UsageError';
}

/** Adds what the caller knows of the place to a parser's error. Any other error comes back as it is. */
export function locate(error: unknown, place: Place): unknown {
  if (!(error instanceof DataError)) return error;
  return new (error instanceof LimitError ? LimitError : DataError)(error.problem, { ...place, ...error.place });
}

/** Users' text in a message: quoted, with control characters escaped, and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
