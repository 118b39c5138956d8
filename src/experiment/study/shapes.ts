import { z } from 'zod';
import { unknownName } from './near-miss.js';

// The shapes of values in a study, each with the words that follow its key in a message.

type Wording = { error(issue: { input?: unknown }): string };

export function takes(expected: string): Wording {
  return {
    error: ({ input }): string =>
      input === undefined
        ? `is missing; give ${expected}`
        : `takes ${expected}, not ${input === null ? 'nothing' : JSON.stringify(input).slice(0, 60)}`,
  };
}

export function words(expected: string): z.ZodType<string> {
  return z.string(takes(expected)).min(1, takes(expected));
}

export function whole(least: number, most: number = 2 ** 31 - 1): z.ZodType<number> {
  const wording = takes(`a whole number from ${least}${most < 2 ** 31 - 1 ? ` to ${most}` : ''}`);
  return z.number(wording).int(wording).min(least, wording).max(most, wording);
}

export function choice<const T extends string>(...choices: T[]): z.ZodType<T> {
  return z.enum(choices, takes(`one of ${choices.join(', ')}`));
}

/** A list that is not empty. One item needs no brackets. */
export function several<T>(item: z.ZodType<T>, expected: string): z.ZodType<T[]> {
  return z.preprocess(
    (value) => (value === undefined || Array.isArray(value) ? value : [value]),
    z.array(item, takes(expected)).min(1, takes(expected)),
  );
}

export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue): string =>
      issue.code === 'unrecognized_keys'
        ? unknownName('key', issue.keys[0], keys)
        : takes(`the keys ${keys.join(', ')}`).error(issue),
  });
}

/** Keys of the user's choice. A key with nothing after it holds none. */
export function mapping<T>(item: z.ZodType<T>, expected: string): z.ZodType<Record<string, T>> {
  return z.preprocess((value) => (value === null ? {} : value), z.record(z.string(), item, takes(expected)));
}

export const truth: z.ZodType<boolean> = z.boolean(takes('true or false'));
export const amount: z.ZodType<number> = z.number(takes('a number'));
export const fileName: z.ZodType<string> = words('a file name');
