import { UsageError } from '../../../models/errors.js';
import { writeOutput } from '../../io/output.js';
import { type IoOptions, type Reporter, reporterOf } from '../../io/reporter.js';
import { type Scratch, withScratch } from '../../io/scratch.js';
import { RecordSorter } from '../../io/sort/record-sorter.js';
import type { Tape } from '../../io/tape.js';
import { checkOptions } from '../../options/check.js';
import { ArpaText } from './arpa-text.js';
import { addWindows, adjustCounts, type OrderCounts, readText } from './count.js';
import { type Discounts, estimateDiscounts, FALLBACK_DISCOUNTS } from './discounts.js';
import { Entries, type ModelSink } from './entries.js';
import { Interpolator } from './interpolate.js';
import { LANGUAGE_MODEL_OPTIONS, type LanguageModelOptions } from './options.js';

export interface OrderReport {
  /** Entries written. */
  ngrams: number;
  discounts: Discounts;
  /** Whether the discounts are the fall-back ones. */
  fallback: boolean;
}

export interface LanguageModelReport {
  sentences: number;
  words: number;
  orders: OrderReport[];
  spilledRuns: number;
}

/** One threshold for each order. */
export function thresholdsOf(order: number, prune: readonly number[] = []): number[] {
  if (prune.length > order) {
    throw new UsageError(`--prune has ${prune.length} counts, but the model has order ${order}; give one an order`);
  }
  return Array.from({ length: order }, (_, index) => prune[index] ?? prune.at(-1) ?? 0);
}

function chooseDiscounts(counts: readonly OrderCounts[], reporter: Reporter): OrderReport[] {
  const orders = counts.map(({ kept, countsOfCounts }) => {
    const estimated = estimateDiscounts(countsOfCounts);
    return { ngrams: kept, discounts: estimated ?? FALLBACK_DISCOUNTS, fallback: estimated === undefined };
  });
  const names = orders.flatMap(({ fallback }, index) => (fallback ? [`${index + 1}-grams`] : []));
  if (names.length > 0) {
    reporter.notice(
      `the text is too small or too regular to estimate Kneser-Ney discounts for ${names.join(', ')}; ` +
        `using ${FALLBACK_DISCOUNTS.join(', ')}`,
    );
  }
  return orders;
}

export async function estimateModel(
  paths: readonly string[],
  thresholds: readonly number[],
  options: IoOptions,
  scratch: Scratch,
  sink: ModelSink,
): Promise<LanguageModelReport> {
  const reporter = reporterOf(options);
  const order = thresholds.length;
  const { tokens, spellings, sentences } = await readText(paths, scratch, options);
  const words = tokens.length - sentences;
  const regions = scratch.sortRegions(spellings.heldBytes, 'the vocabulary');
  // Counting takes about as long as the highest order, and each order longer than the one below.
  const progress = reporter.progress('Estimating the language model', order + (order * (order + 1)) / 2);

  const windows = new RecordSorter(scratch, regions[0], order, order);
  addWindows(tokens.read(), windows);
  tokens.clear();
  const counts = adjustCounts(windows.sorted(), thresholds, scratch);
  const orders = chooseDiscounts(counts, reporter);
  await sink.start(orders.map(({ ngrams }) => ngrams));
  const handOver = async (probabilities: Tape, backoffs?: Tape): Promise<void> => {
    await sink.addOrder(new Entries(probabilities, backoffs), spellings);
    probabilities.clear();
    backoffs?.clear();
  };

  const interpolator = new Interpolator(scratch, regions);
  let lower: Tape | undefined;
  for (let index = 0; index < order; index++) {
    progress.update(order + (index * (index + 1)) / 2);
    const { probabilities, backoffs } = interpolator.estimate(counts[index], orders[index].discounts, lower);
    if (lower) await handOver(lower, backoffs);
    if (index === order - 1) await handOver(probabilities);
    lower = probabilities;
  }
  progress.finish();
  return { sentences, words, orders, spilledRuns: scratch.spilledRuns };
}

/** Estimates an interpolated modified Kneser-Ney model, and writes it as ARPA. The budget never changes the result. */
export async function trainLanguageModel(given: LanguageModelOptions): Promise<LanguageModelReport> {
  const text = typeof given.text === 'string' ? [given.text] : given.text;
  const options = checkOptions(LANGUAGE_MODEL_OPTIONS, { ...given, text });
  const thresholds = thresholdsOf(options.order, options.prune);
  const paths = options.text;
  if (paths.length === 0) throw new UsageError('give at least one text');
  return withScratch(options, (scratch) =>
    writeOutput(options.output, async (output) => {
      const arpa = new ArpaText(output);
      const report = await estimateModel(paths, thresholds, options, scratch, arpa);
      await arpa.finish();
      return report;
    }),
  );
}
