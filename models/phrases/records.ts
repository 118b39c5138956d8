// Between parsing and paging, each line of a table is a record of 32-bit cells: the fields below, the source word
// ids, then a pair as it stands in a page, with only the scores of its own table.
export const RECORD_SIZE = 0;
export const RECORD_HASH = 1;
/** The place of the record's first score among a pair's scores, or `PREFIX_ONLY`. 0 is the phrase table itself. */
export const RECORD_SCORE_OFFSET = 2;
export const RECORD_SCORE_COUNT = 3;
export const RECORD_SOURCE_LENGTH = 4;
export const RECORD_SOURCE = 5;

/** A record without a pair: its words start a longer source phrase. */
export const PREFIX_ONLY = -1;
/** As a pair's head: orientation scores for every translation of the source phrase. */
export const ANY_TARGET = -1;

/** Takes the record that starts at cell 0. The cells are reused afterwards. */
export type RecordSink = (record: Int32Array) => void;
