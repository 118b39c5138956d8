// An occurrence of a phrase pair, as a record, which is sorted by its two phrases. A phrase is its first slot in the
// index of its side, and its length.
export const SOURCE_SLOT = 0;
export const SOURCE_LENGTH = 1;
export const TARGET_SLOT = 2;
export const TARGET_LENGTH = 3;
export const PHRASE_CELLS = 2;
export const PAIR_CELLS = 4;
/** Where this occurrence starts in the corpus. */
export const SOURCE_AT = 4;
export const TARGET_AT = 5;
export const FACTS = 6;
export const OCCURRENCE_WIDTH = 7;

// The facts, from the lowest bit: the orientation class toward the previous phrase and that toward the next, in 2 bits
// each; whether the pair is loose; and, for a target phrase that the corpus has only here, how many pairs it is in
// and how many of those differ, in 10 bits each.
export const LOOSE: number = 1 << 4;
const COUNT_SHIFT = 5;
const PARTNERS_SHIFT = 15;
const COUNT_MASK: number = (1 << 10) - 1;

export function orientationOf(facts: number, direction: number): number {
  return (facts >> (2 * direction)) & 3;
}

export function loneTargetFacts(count: number, partners: number): number {
  return (count << COUNT_SHIFT) | (partners << PARTNERS_SHIFT);
}

/** 0 for a target phrase that recurs. */
export function loneTargetCount(facts: number): number {
  return (facts >> COUNT_SHIFT) & COUNT_MASK;
}

export function loneTargetPartners(facts: number): number {
  return facts >> PARTNERS_SHIFT;
}
