import { clauseFamily } from './clause/family.js';
import { dependencyFamily } from './dependency/family.js';
import type { Family } from './family.js';
import { longFamily } from './long/family.js';
import { mltFamily } from './mlt/family.js';
import { shortFamily } from './short/family.js';
import { swapFamily } from './swap/family.js';
import { treeFamily } from './tree/family.js';

/** A family with the types of its own settings forgotten. */
// biome-ignore lint/suspicious/noExplicitAny: each family has settings of its own type
export type AnyFamily = Family<any>;

/** Every rule family. A rule file lists its families in this order. */
export const FAMILIES: readonly AnyFamily[] = [
  shortFamily,
  longFamily,
  treeFamily,
  mltFamily,
  dependencyFamily,
  clauseFamily,
  swapFamily,
];
