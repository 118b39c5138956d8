import { checkFactors, type Factor, parseToken, WORD_ONLY } from '../../../decoder/lattice/factors.js';
import { checkPathWords, type Lattice, sentenceLattice, type Token } from '../../../decoder/lattice/lattice.js';
import { formatPlf, looksLikePlf, parsePlf } from '../../../decoder/lattice/plf.js';
import { wholeNumber } from '../../../models/checks.js';
import { DataError, locate, quote, UsageError } from '../../../models/errors.js';
import { splitTokens } from '../../../models/tokens.js';
import { orderFromLinks } from '../../../models/waw/reference-order.js';
import { writeText } from '../../io/output.js';
import { readRowBatches } from '../../io/parallel.js';
import type { BatchOptions } from '../../io/refusals.js';
import type { IoOptions } from '../../io/reporter.js';
import { linksOfLine } from '../sentences.js';
import { latticeToDot, latticeToSvg } from './draw.js';
import { latticeFromOrders, parseOrders } from './from-orders.js';
import { bestPath, nearestPath, permutedLength } from './paths.js';
import { checkHasFactors, type LinkOptions, type PrintingOptions, printPath, printRows } from './printing.js';

export interface LatticeInput extends IoOptions {
  /** Default: standard input. */
  input?: string;
  /** The parts of each token that is read. Default: the word alone. */
  inputFactors?: readonly Factor[];
}

interface Row {
  line: number;
  text: string;
  /** The same line of a second file. */
  beside: string | undefined;
}

export async function* readRows(options: LatticeInput & BatchOptions, second?: string): AsyncGenerator<Row[]> {
  const { input = '-' } = options;
  let line = 0;
  for await (const rows of readRowBatches([input, second ?? []].flat(), options)) {
    yield rows.map(([text, beside]) => ({ line: ++line, text, beside }));
  }
}

export function latticeOf(text: string, factors: readonly Factor[]): Lattice {
  if (/^\s*[^\s(]/.test(text))
    throw new DataError('this is not a PLF lattice; make lattices with reweave preorder apply');
  return parsePlf(text, factors);
}

function tokensOf(text: string, factors: readonly Factor[]): Token[] {
  if (looksLikePlf(text)) throw new DataError('this is a PLF lattice, where tokenised text is needed');
  const words = splitTokens(text);
  checkPathWords(words.length);
  return words.map((word, position) => ({ ...parseToken(word, factors), position }));
}

export interface LatticePathOptions extends LatticeInput, PrintingOptions, LinkOptions {
  /**
   * `best` is the likeliest path. `oracle` is the one nearest to the order of the links. With `reference` the input is
   * text, which is put in that order itself.
   */
  choose: 'best' | 'oracle' | 'reference';
}

/** Writes one order of each input. */
export async function writeLatticePaths(options: LatticePathOptions): Promise<void> {
  const { choose, links: linksFile, linksOutput } = options;
  const [inputFactors, factors] = [options.inputFactors, options.factors].map((names) =>
    checkFactors(names ?? WORD_ONLY),
  );
  if (!['best', 'oracle', 'reference'].includes(choose)) throw new UsageError('choose best, oracle or reference');
  if (choose !== 'best' && linksFile === undefined)
    throw new UsageError('an oracle order comes from word links; give --links');
  if (choose === 'best' && (linksFile === undefined) !== (linksOutput === undefined))
    throw new UsageError('give both --links and --links-output, or neither');
  await printRows(
    (refusals) => readRows({ ...options, refusals }, linksFile),
    options,
    ({ text, beside, line }) => {
      const lattice =
        choose === 'reference' ? sentenceLattice(tokensOf(text, inputFactors)) : latticeOf(text, inputFactors);
      if (beside === undefined) return printPath(bestPath(lattice), factors);
      const length = permutedLength(lattice);
      const links = linksOfLine(beside, length, linksFile, line);
      const reference = orderFromLinks(length, links);
      if (choose === 'reference')
        return printPath(
          Array.from(reference, (position) => lattice.arcs[position]),
          factors,
          links,
        );
      return printPath(choose === 'best' ? bestPath(lattice) : nearestPath(lattice, reference), factors, links);
    },
  );
}

/** Writes a lattice for each sentence, from the same line of a file of alternative orders. */
export async function writeOrderLattices(options: LatticeInput & PrintingOptions & { orders: string }): Promise<void> {
  const [inputFactors, factors] = [options.inputFactors, options.factors].map((names) =>
    checkFactors(names ?? WORD_ONLY),
  );
  await printRows(
    (refusals) => readRows({ ...options, refusals }, options.orders),
    options,
    ({ text, beside = '' }) => {
      const tokens = tokensOf(text, inputFactors);
      try {
        const lattice = latticeFromOrders(tokens, parseOrders(beside));
        checkHasFactors(lattice.arcs, factors);
        return { text: formatPlf(lattice, factors) };
      } catch (error) {
        throw locate(error, { file: options.orders });
      }
    },
  );
}

export interface DrawOptions extends LatticeInput {
  output?: string;
  /** Counted from 1. Default: 1. */
  line?: number;
  /** Default: `dot` for an output that ends in `.dot` or `.gv`, else `svg`. */
  format?: string;
}

export async function drawLatticeFile(options: DrawOptions): Promise<void> {
  const { input = '-', output = '-', format = /\.(dot|gv)$/.test(output) ? 'dot' : 'svg' } = options;
  if (format !== 'svg' && format !== 'dot') throw new UsageError(`--format takes svg or dot, not ${quote(format)}`);
  const line = wholeNumber('--line', options.line ?? 1, 1);
  const factors = checkFactors(options.inputFactors ?? WORD_ONLY);
  for await (const rows of readRows(options)) {
    const row = rows.find((each) => each.line === line);
    if (!row) continue;
    let picture: string;
    try {
      const lattice = latticeOf(row.text, factors);
      picture = format === 'dot' ? latticeToDot(lattice) : await latticeToSvg(lattice);
    } catch (error) {
      throw locate(error, { file: input, line });
    }
    return writeText(output, picture);
  }
  throw new DataError(`there is no line ${line}; choose another with --line`, { file: input });
}
