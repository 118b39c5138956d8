import { withRoom } from '../../models/arrays.js';
import {
  bestStatistics,
  fScore,
  type Metric,
  type MetricSettings,
  type Segment,
  type SegmentScorer,
} from './metric.js';
import { ReferenceNgrams } from './reference-ngrams.js';
import { isSpace } from './tokenizers.js';
import { WordReader } from './words.js';

const CHARACTER_ORDER = 6;
/** Recall counts beta² times as much as precision. */
const BETA = 2;
const PUNCTUATION: RegExp = /[!-/:-@[-`{-~]/;

/** chrF++ parts one punctuation mark from a word: the last, or failing that the first. */
function partPunctuation(text: string): string {
  let parted = '';
  for (let at = 0, start = 0; at <= text.length; at++) {
    if (at < text.length && !isSpace(text.charCodeAt(at))) continue;
    if (at > start) {
      const cut = PUNCTUATION.test(text[at - 1]) ? at - 1 : start + Number(PUNCTUATION.test(text[start]));
      parted += `${text.slice(start, cut)} ${text.slice(cut, at)} `;
    }
    start = at + 1;
  }
  return parted;
}

/**
 * The character n-gram F-score (Popović 2015), and with word n-grams chrF++ (2017), as sacreBLEU computes them.
 * The statistics: the matches of each order, then the output's n-grams of each order, then the reference's.
 */
export class Chrf implements Metric {
  readonly label: string;
  readonly size: number;
  readonly signature: string;
  private readonly wordOrder: number;
  /** Of characters and of words together. */
  private readonly orders: number;
  private readonly words: WordReader;
  private codePoints: Int32Array = new Int32Array(1024);

  constructor(readonly settings: MetricSettings) {
    const { name, lowercase } = settings;
    this.wordOrder = name === 'chrf++' ? 2 : 0;
    this.label = this.wordOrder > 0 ? 'chrF++' : 'chrF';
    this.orders = CHARACTER_ORDER + this.wordOrder;
    this.size = 3 * this.orders;
    this.words = new WordReader({ lowercase });
    this.signature = `case:${lowercase ? 'lc' : 'mixed'}|beta:${BETA}|nc:${CHARACTER_ORDER}|nw:${this.wordOrder}|space:no`;
  }

  prepare({ references }: Segment): SegmentScorer {
    const { orders, wordOrder, size } = this;
    const targets = this.words.readReferences(references.map(partPunctuation)).map((words, index) => {
      const characters = this.charactersOf(references[index]);
      return {
        characterNgrams: new ReferenceNgrams([characters], CHARACTER_ORDER),
        wordNgrams: new ReferenceNgrams([words], wordOrder),
        totals: this.totals(characters.length, words.length),
      };
    });
    return ({ text }): number[] => {
      const characters = this.charactersOf(text);
      const words = this.words.read(wordOrder > 0 ? partPunctuation(text) : '');
      const outputTotals = this.totals(characters.length, words.length);
      return bestStatistics(this, targets, ({ characterNgrams, wordNgrams, totals }) => {
        const statistics = new Array<number>(size).fill(0);
        characterNgrams.countMatches(characters, statistics, 0);
        wordNgrams.countMatches(words, statistics, CHARACTER_ORDER);
        for (let order = 0; order < orders; order++) {
          // An order that the reference is too short for does not count against the output.
          statistics[orders + order] = totals[order] > 0 ? outputTotals[order] : 0;
          statistics[2 * orders + order] = totals[order];
        }
        return statistics;
      });
    };
  }

  score(sums: ArrayLike<number>): number {
    return fScore(this.meanShare(sums, 1), this.meanShare(sums, 2), BETA ** 2);
  }

  details(sums: ArrayLike<number>): Record<string, number> {
    return { precision: this.meanShare(sums, 1), recall: this.meanShare(sums, 2) };
  }

  /** The percentage of matches in the output (side 1) or the reference (2), averaged over the orders that both have. */
  private meanShare(sums: ArrayLike<number>, side: 1 | 2): number {
    const { orders } = this;
    let sum = 0;
    let counted = 0;
    for (let order = 0; order < orders; order++) {
      if (sums[orders + order] === 0) continue;
      sum += sums[order] / sums[side * orders + order];
      counted++;
    }
    return counted === 0 ? 0 : (100 * sum) / counted;
  }

  private totals(characters: number, words: number): number[] {
    const totals: number[] = [];
    for (let order = 0; order < CHARACTER_ORDER; order++) totals.push(Math.max(0, characters - order));
    for (let order = 0; order < this.wordOrder; order++) totals.push(Math.max(0, words - order));
    return totals;
  }

  /** The code points without white space. The result is overwritten by the next call. */
  private charactersOf(line: string): Int32Array {
    const text = this.settings.lowercase ? line.toLowerCase() : line;
    this.codePoints = withRoom(this.codePoints, text.length);
    let count = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.codePointAt(at) as number;
      if (code > 0xffff) at++;
      if (!isSpace(code)) this.codePoints[count++] = code;
    }
    return this.codePoints.subarray(0, count);
  }
}
