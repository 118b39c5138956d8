import type { Factor } from '../../../decoder/lattice/factors.js';
import type { Arc } from '../../../decoder/lattice/lattice.js';
import { DataError, LimitError, locate, quote, UsageError } from '../../../models/errors.js';
import { formatLinks, type Link } from '../../io/links.js';
import { writeOutput } from '../../io/output.js';
import { type IoOptions, reporterOf } from '../../io/reporter.js';
import { positionsOf, reorderLinks } from './paths.js';

export interface PrintingOptions extends IoOptions {
  /** Default: standard input. */
  input?: string;
  /** Default: standard output. */
  output?: string;
  /** The parts of each token that is written, as in `word|TAG|position`. Default: the word alone. */
  factors?: readonly Factor[];
}

export interface LinkOptions {
  /** Word links of the sentences in their original order. */
  links?: string;
  /** Where to write them for the new order. */
  linksOutput?: string;
}

export interface Printed {
  text: string;
  links?: string;
}

export function checkHasFactors(arcs: readonly Arc[], factors: readonly Factor[]): void {
  const missing = factors.find((factor) => factor !== 'ignore' && arcs.length > 0 && arcs[0][factor] === undefined);
  const barred = factors.includes('tag') && arcs.find(({ tag }) => tag?.includes('|'));
  if (barred)
    throw new DataError(
      `the tag ${quote(barred.tag ?? '')} holds the bar that parts factors; respell it, or leave tag out of --factors`,
    );
  if (missing)
    throw new UsageError(`the input has no ${missing} for its words; give that, or leave it out of --factors`);
}

export function printPath(path: readonly Arc[], factors: readonly Factor[], links?: readonly Link[]): Printed {
  checkHasFactors(path, factors);
  const tokens = path.map((arc) => factors.map((factor) => (factor === 'ignore' ? '' : arc[factor])).join('|'));
  return { text: tokens.join(' '), links: links && formatLinks(reorderLinks(links, positionsOf(path))) };
}

/** Writes a line for each row. A row beyond a limit gets a notice and an empty line, and the call fails at the end. */
export async function printRows<Row extends { line: number }>(
  batches: AsyncIterable<Row[]>,
  options: PrintingOptions & LinkOptions,
  print: (row: Row) => Printed,
): Promise<void> {
  const { input = '-', output = '-', linksOutput } = options;
  if (linksOutput === output) throw new UsageError('the text and the links need a file each');
  let refused = 0;
  const attempt = (row: Row): Printed => {
    try {
      return print(row);
    } catch (failure) {
      const error = failure instanceof DataError ? locate(failure, { file: input, line: row.line }) : failure;
      if (!(error instanceof LimitError)) throw error;
      reporterOf(options).notice(error.message);
      refused++;
      return { text: '' };
    }
  };
  const run = (writeLinks?: (text: string) => Promise<void>): Promise<void> =>
    writeOutput(output, async (file) => {
      for await (const rows of batches) {
        const printed = rows.map(attempt);
        await file.write(printed.map(({ text }) => `${text}\n`).join(''));
        await writeLinks?.(printed.map(({ links = '' }) => `${links}\n`).join(''));
      }
    });
  await (linksOutput === undefined ? run() : writeOutput(linksOutput, (file) => run((text) => file.write(text))));
  if (refused > 0) throw new LimitError(`${refused} lines were beyond a limit, and left empty`);
}
