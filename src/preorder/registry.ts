import type { Family } from './family.js';

/** A family with the types of its own settings forgotten. */
// biome-ignore lint/suspicious/noExplicitAny: each family has settings of its own type
export type AnyFamily = Family<any>;

/** Every rule family, by name, loaded when it is first used. */
export const FAMILIES: ReadonlyMap<string, () => Promise<AnyFamily>> = new Map<string, () => Promise<AnyFamily>>([
  // ['name', async () => (await import('./name/family.js')).nameFamily],
]);
