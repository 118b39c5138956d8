import { DataError, quote } from '../errors.js';

/** How a phrase lies against the one before it. */
export const MONOTONE = 0;
export const SWAP = 1;
export const JUMP_LEFT = 2;
export const JUMP_RIGHT = 3;

/** For each set of classes, the table column of the four orientations above. */
const COLUMNS: ReadonlyMap<string, readonly number[]> = new Map([
  ['msd', [0, 1, 2, 2]],
  ['mslr', [0, 1, 2, 3]],
  ['monotonicity', [0, 1, 1, 1]],
  ['leftright', [0, 1, 1, 0]],
]);

const OTHER_PARTS: readonly string[] = [
  ...['wbe', 'phrase', 'hier'],
  ...['backward', 'unidirectional', 'forward', 'bidirectional'],
  ...['f', 'fe', 'allff'],
];

/** What a Moses model type such as `hier-msd-bidirectional-fe` means. */
export interface OrientationScheme {
  /** Word-based and phrase-based models differ only in training. */
  hierarchical: boolean;
  columns: readonly number[];
  classCount: number;
  backward: boolean;
  forward: boolean;
  /** The table has one line for each source phrase, not for each pair. */
  sourceOnly: boolean;
  /** Backward scores come first. */
  scoreCount: number;
}

export function parseOrientationScheme(type: string): OrientationScheme {
  const parts = type.split('-');
  const stranger = parts.find((part) => !COLUMNS.has(part) && !OTHER_PARTS.includes(part));
  const columns = parts.map((part) => COLUMNS.get(part)).find(Boolean);
  if (stranger !== undefined || !columns) {
    throw new DataError(
      `the orientation type ${quote(type)} is not supported${stranger ? ` (because of ${quote(stranger)})` : ''}; ` +
        'write it like hier-msd-bidirectional-fe, with msd, mslr, monotonicity or leftright',
    );
  }
  const classCount = Math.max(...columns) + 1;
  const backward = !parts.includes('forward');
  const forward = !backward || parts.includes('bidirectional');
  return {
    hierarchical: parts.includes('hier'),
    columns,
    classCount,
    backward,
    forward,
    sourceOnly: parts.includes('f'),
    scoreCount: classCount * (Number(backward) + Number(forward)),
  };
}
