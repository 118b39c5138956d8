import type { Family } from './family.js';

/** A family with the types of its own settings forgotten. */
// biome-ignore lint/suspicious/noExplicitAny: each family has settings of its own type
export type AnyFamily = Family<any>;

/** Every rule family, by name, loaded when it is first used. */
export const FAMILIES: ReadonlyMap<string, () => Promise<AnyFamily>> = new Map<string, () => Promise<AnyFamily>>([
  ['short', async (): Promise<AnyFamily> => (await import('./short/family.js')).shortFamily],
  ['long', async (): Promise<AnyFamily> => (await import('./long/family.js')).longFamily],
]);
