// An occurrence of a phrase pair, as a record. It is sorted twice, first with the target phrase leading and then
// with the source phrase. A phrase is its first slot in the index of its side, and its length.
export const LEAD_SLOT = 0;
export const LEAD_LENGTH = 1;
export const OTHER_SLOT = 2;
export const OTHER_LENGTH = 3;
export const PHRASE_CELLS = 2;
export const PAIR_CELLS = 4;
/** Where this occurrence starts in the corpus. */
export const SOURCE_AT = 4;
export const TARGET_AT = 5;
/** The orientation class toward the previous phrase, plus four times that toward the next. */
export const ORIENTATIONS = 6;
export const EXTRACTED_WIDTH = 7;

// The second sort also carries what the first learnt about the target phrase.
export const TARGET_COUNT = 7;
/** The number of its distinct source phrases. */
export const TARGET_PARTNERS = 8;
/** The number of sentences that hold it; present only for significance pruning. */
export const TARGET_SENTENCES = 9;
