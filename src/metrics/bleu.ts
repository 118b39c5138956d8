import { brevityPenalty, type Metric, type MetricSettings, type Segment, type SegmentScorer } from './metric.js';
import { ReferenceNgrams } from './reference-ngrams.js';
import { WordReader } from './words.js';

const MAX_ORDER = 4;

// The statistics: reference length, then the output's n-grams of each order, then their clipped matches.
const REFERENCE_LENGTH = 0;
const TOTALS = 1;
const MATCHES: number = TOTALS + MAX_ORDER;

/** The reference length nearest to the output's; of two equally near, the shorter. */
function closestLength(ascending: readonly number[], length: number): number {
  let closest = ascending[0];
  for (const other of ascending) if (Math.abs(other - length) < Math.abs(closest - length)) closest = other;
  return closest;
}

/** Corpus BLEU (Papineni et al. 2002), with sacreBLEU's tokenisers and its default smoothing. */
export class Bleu implements Metric {
  readonly label: string = 'BLEU';
  readonly size: number = MATCHES + MAX_ORDER;
  readonly signature: string;
  private readonly words: WordReader;

  constructor(readonly settings: MetricSettings) {
    this.words = new WordReader(settings);
    this.signature = `${this.words.signature}|smooth:exp`;
  }

  prepare(segment: Segment): SegmentScorer {
    const references = this.words.readReferences(segment.references);
    const lengths = references.map((words) => words.length).sort((a, b) => a - b);
    const ngrams = new ReferenceNgrams(references, MAX_ORDER);
    return ({ text }): number[] => {
      const words = this.words.read(text);
      const statistics = [closestLength(lengths, words.length), 0, 0, 0, 0, 0, 0, 0, 0];
      for (let order = 0; order < MAX_ORDER; order++) statistics[TOTALS + order] = Math.max(0, words.length - order);
      ngrams.countMatches(words, statistics, MATCHES);
      return statistics;
    };
  }

  /** MERT calls this at every breakpoint, so it takes no logarithm. */
  score(sums: ArrayLike<number>): number {
    if (sums[MATCHES] === 0 || sums[TOTALS + MAX_ORDER - 1] === 0) return 0;
    let matches = 1;
    let totals = 1;
    // Orders without a match count as 1/2, 1/4 and 1/8 of one.
    let smoothed = 1;
    for (let order = 0; order < MAX_ORDER; order++) {
      const found = sums[MATCHES + order];
      if (found === 0) smoothed /= 2;
      matches *= found === 0 ? smoothed : found;
      totals *= sums[TOTALS + order];
    }
    return 100 * Math.sqrt(Math.sqrt(matches / totals)) * brevityPenalty(sums[TOTALS], sums[REFERENCE_LENGTH]);
  }

  details(sums: ArrayLike<number>): Record<string, number | number[]> {
    const precision = (order: number): number => (100 * sums[MATCHES + order]) / Math.max(1, sums[TOTALS + order]);
    return {
      precisions: Array.from({ length: MAX_ORDER }, (_, order) => precision(order)),
      brevityPenalty: brevityPenalty(sums[TOTALS], sums[REFERENCE_LENGTH]),
      outputLength: sums[TOTALS],
      referenceLength: sums[REFERENCE_LENGTH],
    };
  }
}
