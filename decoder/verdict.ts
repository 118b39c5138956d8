import { type Derivation, textOf } from './translation.js';

/** Why the free search did, or did not, give a reference. */
export const VERDICTS = ['correct', 'search-error', 'model-error', 'unreachable', 'undecided'] as const;

export type Verdict = (typeof VERDICTS)[number];

/** Options hold their scores as 32-bit floats, so closer totals are a tie. */
const TIE = 1e-4;

/** `exhaustive` says that the forced search pruned nothing. Without that, only what it found proves anything. */
export function verdictOn(free: Derivation, forced: Derivation | undefined, exhaustive: boolean): Verdict {
  if (forced && textOf(forced) === textOf(free)) return 'correct';
  if (forced && forced.score > free.score + TIE) return 'search-error';
  if (!exhaustive) return 'undecided';
  return forced ? 'model-error' : 'unreachable';
}
