import { DataError, quote } from '../../../models/errors.js';
import { splitTokens } from '../../../models/tokens.js';
import { LEVELS, type Level } from './levels.js';

/** Left context, left sequence, right sequence, right context. */
export const SLOTS = ['LC', 'LS', 'RS', 'RC'] as const;
export type Slot = (typeof SLOTS)[number];

export const WILDCARD = '*';
/** The most words of a sequence, and of one that a rule says nothing about. */
export const MAX_SEQUENCE = 10;
export const MAX_FREE_SEQUENCE = 7;

/** The labels of a whole slot. `first * last` stands for any three or more with those ends. */
export interface Condition {
  slot: Slot;
  level: Level;
  labels: readonly string[];
}

export interface SwapRule {
  conditions: readonly Condition[];
  /** Its matches in the training sample where the links favour the swap, and all where they favour either order. */
  swaps: number;
  matches: number;
}

/** The words from `start` to `middle` change places with those from `middle` to `end`. */
export interface Swap {
  start: number;
  middle: number;
  end: number;
}

/** A rule is safe if it describes both sequences, or one of them and both contexts. */
export function isSafe(conditions: readonly Condition[]): boolean {
  const [before, left, right, after] = SLOTS.map((slot) => conditions.some((condition) => condition.slot === slot));
  return (left && right) || ((left || right) && before && after);
}

export function formatConditions(conditions: readonly Condition[]): string {
  const rank = ({ slot, level }: Condition): number => SLOTS.indexOf(slot) * LEVELS.length + LEVELS.indexOf(level);
  return [...conditions]
    .sort((one, other) => rank(one) - rank(other))
    .map(({ slot, level, labels }) => `${slot}:${level} ${labels.join(' ')}`)
    .join(' & ');
}

export function formatRule({ conditions, swaps, matches }: SwapRule): string {
  return `${swaps}/${matches} ${formatConditions(conditions)}`;
}

export function parseCondition(text: string): Condition {
  const [name = '', ...labels] = splitTokens(text);
  const slot = SLOTS.find((known) => name.startsWith(`${known}:`));
  const level = LEVELS.find((known) => known === name.slice(3));
  if (!slot || !level) {
    throw new DataError(
      `${quote(name)} starts no condition; write one of ${SLOTS.join(', ')}, a colon, and one of ${LEVELS.join(', ')}`,
    );
  }
  const most = slot === 'LC' || slot === 'RC' ? 1 : MAX_SEQUENCE;
  if (labels.length === 0 || labels.length > most) {
    throw new DataError(`${name} has ${labels.length} labels; give it ${most === 1 ? 'one' : `1 to ${most}`}`);
  }
  if (labels.some((label, at) => label === WILDCARD && (at !== 1 || labels.length !== 3))) {
    throw new DataError('a wildcard stands between two labels, as in DET * NOUN; write \\* for the word *');
  }
  return { slot, level, labels };
}

export function parseRule(line: string): SwapRule {
  const [counts = '', ...rest] = splitTokens(line);
  const [swaps, matches] = (/^(\d{1,15})\/(\d{1,15})$/.exec(counts) ?? []).slice(1).map(Number);
  if (!(swaps > 0 && swaps <= matches)) {
    throw new DataError(`a swap rule starts with its swaps and its matches, as in 82/100, not with ${quote(counts)}`);
  }
  const conditions = rest.join(' ').split(' & ').map(parseCondition);
  if (isSafe(conditions)) return { conditions, swaps, matches };
  throw new DataError('the rule would match too freely; describe LS and RS, or one of them with LC and RC');
}
