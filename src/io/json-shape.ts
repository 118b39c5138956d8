import { DataError } from '../../models/errors.js';

// Checks of stored JSON. A schema library would take longer to load than a whole system takes to open.

/** Gives the value back as a T, or refuses it by its path. */
export type Shape<T> = (value: unknown, path: string) => T;

type Fields = Record<string, Shape<unknown>>;
type ValuesOf<F extends Fields> = {
  [Key in keyof F as undefined extends ReturnType<F[Key]> ? never : Key]: ReturnType<F[Key]>;
} & {
  [Key in keyof F as undefined extends ReturnType<F[Key]> ? Key : never]?: ReturnType<F[Key]>;
};

function refusal(path: string): DataError {
  return new DataError(
    `${path.slice(1) || 'the content'} is not as reweave wrote it; undo the edit, or make the file again`,
  );
}

export function satisfying<T>(test: (value: unknown) => boolean): Shape<T> {
  return (value: unknown, path: string): T => {
    if (test(value)) return value as T;
    throw refusal(path);
  };
}

export const aNumber: Shape<number> = satisfying(Number.isFinite);
export const aBoolean: Shape<boolean> = satisfying((value) => typeof value === 'boolean');
export const anObject: Shape<Record<string, unknown>> = satisfying(
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);

export function text(pattern: RegExp = /^/): Shape<string> {
  return satisfying((value) => typeof value === 'string' && pattern.test(value));
}

export function oneOf<const T>(...choices: T[]): Shape<T> {
  return satisfying((value) => choices.includes(value as T));
}

export function optional<T>(shape: Shape<T>): Shape<T | undefined> {
  return (value: unknown, path: string): T | undefined => (value === undefined ? undefined : shape(value, path));
}

export function listOf<T>(shape: Shape<T>): Shape<T[]> {
  return (value: unknown, path: string): T[] =>
    satisfying<unknown[]>(Array.isArray)(value, path).map((item, index) => shape(item, `${path}.${index}`));
}

export function recordOf<T>(shape: Shape<T>): Shape<Record<string, T>> {
  return (value: unknown, path: string): Record<string, T> =>
    Object.fromEntries(
      Object.entries(anObject(value, path)).map(([key, item]) => [key, shape(item, `${path}.${key}`)]),
    );
}

/** An object with these fields and no other. */
export function fields<F extends Fields>(shapes: F): Shape<ValuesOf<F>> {
  return (value: unknown, path: string): ValuesOf<F> => {
    const object = anObject(value, path);
    for (const key of Object.keys(object)) if (!Object.hasOwn(shapes, key)) throw refusal(`${path}.${key}`);
    for (const [key, shape] of Object.entries(shapes)) shape(object[key], `${path}.${key}`);
    return object as ValuesOf<F>;
  };
}
