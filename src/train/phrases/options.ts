import type { Declarations, Given } from '../../../decoder/declaration.js';
import { parseDecimal } from '../../../models/tokens.js';
import type { IoOptions } from '../../io/reporter.js';
import { MEMORY, OUTPUT, READ_FILE, TEMP_DIR, WRITTEN_FILE } from '../../options/common.js';

const NEIGHBOURS = ['wbe', 'phrase', 'hier'] as const;
const CLASSES = ['msd', 'mslr', 'monotonicity'] as const;

/** What counts as a neighbour (a link, a phrase pair, a block of any size), and which classes are told apart. */
export type OrientationModel = `${(typeof NEIGHBOURS)[number]}-${(typeof CLASSES)[number]}`;

/** Training always scores both directions for each pair, which Moses's longer names spell out. */
const TRAINED_ORIENTATIONS: readonly unknown[] = NEIGHBOURS.flatMap((neighbour) =>
  CLASSES.flatMap((classes) => [`${neighbour}-${classes}`, `${neighbour}-${classes}-bidirectional-fe`]),
);
const ORIENTATION_PARTS: string = `one of ${NEIGHBOURS.join(', ')}, joined to one of ${CLASSES.join(', ')}`;

/**
 * The negative natural logarithm of the p-value that a pair must exceed. A pair whose phrases occur in just one
 * sentence pair scores a = ln(sentence pairs): `a+e` drops such pairs, and `a-e` keeps them.
 */
export type SignificanceThreshold = 'a+e' | 'a-e' | number;

function isNamedThreshold(value: unknown): value is 'a+e' | 'a-e' {
  return value === 'a+e' || value === 'a-e';
}

/** The links of a target word are kept as the bits of one integer. */
export const MAX_PHRASE_LENGTH = 32;

/** The three parallel files of one corpus. */
export const LINKED_FILES = {
  source: { ...READ_FILE, required: true, help: 'Tokenised source text' },
  target: { ...READ_FILE, required: true, help: 'Tokenised target text' },
  links: { ...READ_FILE, required: true, help: 'Word links, such as 0-0 2-1' },
} as const satisfies Declarations;

export type LinkedFiles = Given<typeof LINKED_FILES>;

export const PHRASE_OPTIONS = {
  output: { ...OUTPUT, help: 'Phrase table to write' },
  orientationOutput: { ...WRITTEN_FILE, help: 'Orientation table to write, with the same pairs in the same order' },
  orientation: {
    type: 'custom',
    expects: `an orientation model: ${ORIENTATION_PARTS}, as in hier-msd`,
    parse: ([name]: readonly string[]): OrientationModel => name as OrientationModel,
    accepts: (name: unknown): boolean => TRAINED_ORIENTATIONS.includes(name),
    default: 'hier-msd',
    help: `Orientation model: ${ORIENTATION_PARTS}`,
  },
  maxLength: {
    type: 'integer',
    least: 1,
    most: MAX_PHRASE_LENGTH,
    default: 7,
    help: 'Most words on either side of a pair',
  },
  smoothing: {
    type: 'choice',
    choices: ['none', 'good-turing', 'kneser-ney'],
    default: 'good-turing',
    help: 'How the counts of pairs are smoothed',
  },
  countScore: {
    type: 'switch',
    default: false,
    help: 'Add a fifth score, exp(-1 / count), by which tuning can distrust rare pairs',
  },
  significance: {
    type: 'custom',
    expects: 'a+e, a-e or a number from 0 up',
    parse: ([word]: readonly string[]): SignificanceThreshold => (isNamedThreshold(word) ? word : parseDecimal(word)),
    accepts: (value: unknown): boolean => isNamedThreshold(value) || (Number.isFinite(value) && Number(value) >= 0),
    help: 'Drop pairs whose -ln p-value is not above a+e, a-e or a number',
  },
  pruneLoose: {
    type: 'switch',
    default: false,
    help: 'Drop pairs that occur once and have two unlinked words at their edges, or one and over three source words',
  },
  maxTranslations: {
    type: 'integer',
    least: 1,
    help: 'Keep this many translations of each source phrase: the most probable of the significant ones',
  },
  memory: MEMORY,
  tempDir: TEMP_DIR,
} as const satisfies Declarations;

export type Smoothing = (typeof PHRASE_OPTIONS.smoothing.choices)[number];

export interface PhraseOptions extends Given<typeof PHRASE_OPTIONS>, IoOptions {
  /** Several corpora count as one. */
  corpora: readonly LinkedFiles[];
}
