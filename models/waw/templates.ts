// Stored weights are keyed by these templates and their order: changing one means a new version of the format.

// What is known of a position. A clause is a stretch between punctuation marks.
export const WORD = 0;
export const TAG = 1;
export const PREVIOUS_WORD = 2;
export const NEXT_WORD = 3;
export const PREVIOUS_TAG = 4;
export const NEXT_TAG = 5;
export const SECOND_PREVIOUS_TAG = 6;
export const SECOND_NEXT_TAG = 7;
export const ENDING = 8;
export const CLAUSE_FIRST_TAG = 9;
export const CLAUSE_LAST_TAG = 10;
/** Binned counts of the clause's words before and after the position. */
export const CLAUSE_BEFORE = 11;
export const CLAUSE_AFTER = 12;
export const CHUNK = 13;
export const NEXT_CHUNK = 14;
export const ATTRIBUTES = 15;

// What is known of a jump. All but the first and the last also count the punctuation marks jumped over.
/** To the next word, forward or backward. */
export const DIRECTION = 0;
export const DIRECTION_AND_MARKS = 1;
/** As the direction, with short and long jumps apart. */
export const KIND_AND_MARKS = 2;
export const LENGTH_AND_MARKS = 3;
/** The direction, and how many chunks apart the two words are. */
export const CHUNKS_APART = 4;
export const JUMP_ATTRIBUTES = 5;

/** Features of one position. Each has a weight for every kind of jump that leaves, reaches or passes the position. */
export const POSITION_TEMPLATES: readonly (readonly number[])[] = [
  [TAG],
  [WORD],
  [PREVIOUS_WORD],
  [NEXT_WORD],
  [TAG, ENDING],
  [PREVIOUS_TAG, TAG, NEXT_TAG],
  [SECOND_PREVIOUS_TAG, PREVIOUS_TAG, TAG],
  [TAG, NEXT_TAG, SECOND_NEXT_TAG],
  [CLAUSE_FIRST_TAG, CLAUSE_LAST_TAG, CLAUSE_BEFORE],
  [CLAUSE_LAST_TAG, TAG, CLAUSE_AFTER],
];

export interface PairTemplate {
  from: readonly number[];
  to: readonly number[];
  jump: number;
}

export const PAIR_TEMPLATES: readonly PairTemplate[] = [
  { from: [], to: [], jump: LENGTH_AND_MARKS },
  { from: [TAG], to: [TAG], jump: KIND_AND_MARKS },
  { from: [PREVIOUS_TAG, TAG], to: [TAG], jump: DIRECTION },
  { from: [TAG, NEXT_TAG], to: [TAG], jump: DIRECTION_AND_MARKS },
  { from: [TAG], to: [PREVIOUS_TAG, TAG], jump: DIRECTION_AND_MARKS },
  { from: [TAG], to: [TAG, NEXT_TAG], jump: DIRECTION_AND_MARKS },
  { from: [NEXT_TAG], to: [PREVIOUS_TAG], jump: KIND_AND_MARKS },
  { from: [WORD], to: [TAG], jump: DIRECTION_AND_MARKS },
  { from: [TAG], to: [WORD], jump: DIRECTION_AND_MARKS },
  { from: [CLAUSE_FIRST_TAG, CLAUSE_BEFORE], to: [TAG], jump: DIRECTION_AND_MARKS },
  { from: [TAG], to: [CLAUSE_FIRST_TAG, CLAUSE_BEFORE], jump: DIRECTION_AND_MARKS },
];

/** Added in a model that uses chunks. */
export const CHUNK_POSITION_TEMPLATES: readonly (readonly number[])[] = [[CHUNK, NEXT_CHUNK, TAG]];
export const CHUNK_PAIR_TEMPLATES: readonly PairTemplate[] = [
  { from: [CHUNK, NEXT_CHUNK], to: [CHUNK], jump: CHUNKS_APART },
];
