import { stemmer } from 'stemmer';
import { Vocabulary } from '../../models/vocabulary.js';
import { IndexedWords, Matching } from './matching.js';
import {
  bestStatistics,
  fScore,
  type Metric,
  type MetricSettings,
  percentage,
  type Segment,
  type SegmentScorer,
} from './metric.js';
import { WordReader } from './words.js';

// The statistics: linked words, the runs that they form, and the lengths of both sides.
const MATCHES = 0;
const CHUNKS = 1;
const OUTPUT_LENGTH = 2;
const REFERENCE_LENGTH = 3;

const RECALL_WEIGHT = 9;

function penalty(sums: ArrayLike<number>): number {
  const fragmentation = sums[MATCHES] === 0 ? 0 : sums[CHUNKS] / sums[MATCHES];
  return 0.5 * fragmentation * fragmentation * fragmentation;
}

/**
 * The formula of METEOR (Banerjee and Lavie 2005) over equal words, then over equal English stems. It knows no
 * synonyms or paraphrases, so its scores are not those of the METEOR tool.
 */
export class Meteor implements Metric {
  readonly label: string;
  readonly size: number = 4;
  readonly signature: string;
  private readonly usesStems: boolean;
  private readonly words: WordReader;
  private readonly stems: Vocabulary = new Vocabulary();
  private readonly stemOfWord: number[] = [];

  constructor(readonly settings: MetricSettings) {
    this.usesStems = settings.name !== 'meteor-exact';
    this.label = this.usesStems ? 'METEOR (exact+stem)' : 'METEOR (exact)';
    this.words = new WordReader({ tokenize: settings.tokenize, lowercase: true });
    this.signature = `${this.words.signature}|match:${this.usesStems ? 'exact,porter-en' : 'exact'}|params:0.9,3,0.5`;
  }

  prepare(segment: Segment): SegmentScorer {
    const references = this.words.readReferences(segment.references).map((words) => ({
      exact: new IndexedWords(words),
      stemmed: this.usesStems ? new IndexedWords(this.stemsOf(words)) : undefined,
    }));
    return ({ text }): number[] => {
      const output = this.words.read(text);
      return bestStatistics(this, references, ({ exact, stemmed }) => {
        const matching = new Matching(output.length, exact.words.length).add(output, exact);
        if (stemmed) matching.add(this.stemsOf(output), stemmed);
        const runs = matching.runLengths();
        return [runs.reduce((sum, length) => sum + length, 0), runs.length, output.length, exact.words.length];
      });
    };
  }

  score(sums: ArrayLike<number>): number {
    const precision = percentage(sums[MATCHES], sums[OUTPUT_LENGTH]);
    return fScore(precision, percentage(sums[MATCHES], sums[REFERENCE_LENGTH]), RECALL_WEIGHT) * (1 - penalty(sums));
  }

  details(sums: ArrayLike<number>): Record<string, number> {
    return {
      precision: percentage(sums[MATCHES], sums[OUTPUT_LENGTH]),
      recall: percentage(sums[MATCHES], sums[REFERENCE_LENGTH]),
      fragmentationPenalty: penalty(sums),
    };
  }

  private stemsOf(words: Int32Array): Int32Array {
    const { stemOfWord, stems } = this;
    const { vocabulary } = this.words;
    while (stemOfWord.length < vocabulary.size) stemOfWord.push(stems.add(stemmer(vocabulary.word(stemOfWord.length))));
    return words.map((word) => stemOfWord[word]);
  }
}
