import type { Metric, MetricSettings, Segment, SegmentScorer } from './metric.js';
import { ReferenceNgrams } from './reference-ngrams.js';
import { ShiftSearch } from './shift-search.js';
import { WordReader } from './words.js';

// The statistics: the errors against the nearest reference, and the mean length of the references.
const ERRORS = 0;
const REFERENCE_LENGTH = 1;

type ErrorCounter = (output: Int32Array) => number;

abstract class ErrorRate implements Metric {
  abstract readonly label: string;
  readonly size: number = 2;
  readonly lowerIsBetter: boolean = true;
  readonly signature: string;
  private readonly words: WordReader;

  constructor(
    readonly settings: MetricSettings,
    lowercaseByDefault: boolean,
  ) {
    this.words = new WordReader({ tokenize: settings.tokenize, lowercase: settings.lowercase ?? lowercaseByDefault });
    this.signature = this.words.signature;
  }

  protected abstract counterFor(reference: Int32Array): ErrorCounter;

  prepare(segment: Segment): SegmentScorer {
    const references = this.words.readReferences(segment.references);
    const meanLength = references.reduce((sum, words) => sum + words.length, 0) / references.length;
    const counters = references.map((words) => this.counterFor(words));
    return ({ text }): number[] => {
      const words = this.words.read(text);
      return [Math.min(...counters.map((count) => count(words))), meanLength];
    };
  }

  score(sums: ArrayLike<number>): number {
    if (sums[REFERENCE_LENGTH] === 0) return sums[ERRORS] > 0 ? 100 : 0;
    return (100 * sums[ERRORS]) / sums[REFERENCE_LENGTH];
  }

  details(sums: ArrayLike<number>): Record<string, number> {
    return { errors: sums[ERRORS], referenceLength: sums[REFERENCE_LENGTH] };
  }
}

/** Translation edit rate. As in sacreBLEU, it ignores case unless told. */
export class Ter extends ErrorRate {
  readonly label: string = 'TER';
  private readonly search: ShiftSearch = new ShiftSearch();

  constructor(settings: MetricSettings) {
    super(settings, true);
  }

  protected counterFor(reference: Int32Array): ErrorCounter {
    return (output): number => this.search.edits(output, reference);
  }
}

/** Position-independent error rate: the edit distance when words may move for free. */
export class Per extends ErrorRate {
  readonly label: string = 'PER';

  constructor(settings: MetricSettings) {
    super(settings, false);
  }

  protected counterFor(reference: Int32Array): ErrorCounter {
    const unigrams = new ReferenceNgrams([reference], 1);
    return (output): number => {
      const matches = [0];
      unigrams.countMatches(output, matches, 0);
      return Math.max(output.length, reference.length) - matches[0];
    };
  }
}
