import type { Packed } from '../container.js';
import { DataError, LimitError, quote } from '../errors.js';
import { FieldScanner } from '../field-scanner.js';
import { NO_WORD } from '../vocabulary.js';
import { LanguageModelBuilder } from './builder.js';

const MAX_ORDER = 255;
const MAX_NGRAMS = 2_000_000_000;
/** The log10 probability of a missing `<unk>`, and of a probability of zero. */
const NEGLIGIBLE = -100;
const MARKERS: readonly string[] = ['<unk>', '<s>', '</s>'];

export interface ArpaOptions {
  notice(message: string): void;
  /** Only n-grams whose words all pass are kept. */
  keepWord?: (word: string) => boolean;
  pageBits?: number;
}

/** Some tools write the unknown word in capitals. */
export function unigramSpelling(word: string): string {
  return word === '<UNK>' ? '<unk>' : word;
}

/** Reads an ARPA file, a line at a time. */
export class ArpaParser {
  private readonly scanner: FieldScanner = new FieldScanner();
  private readonly counts: number[] = [];
  private readonly words: Int32Array = new Int32Array(MAX_ORDER);
  private stage: 'preamble' | 'counts' | 'ngrams' | 'ended' = 'preamble';
  private builder: LanguageModelBuilder | undefined;
  /** The order of the current section, and the entries read in it. */
  private length: number = 0;
  private entries: number = 0;

  constructor(private readonly options: ArpaOptions) {}

  addLine(line: string): void {
    const { scanner } = this;
    scanner.open(line);
    if (!scanner.advance()) return;
    if (this.stage === 'ngrams' && line.charCodeAt(scanner.start) !== 0x5c) this.addEntry();
    else if (this.stage === 'preamble') this.stage = line.trim() === '\\data\\' ? 'counts' : 'preamble';
    else if (this.stage !== 'ended') this.addHeading(line.trim());
  }

  finish(): Packed {
    if (this.stage === 'preamble') {
      throw new DataError('there is no \\data\\ line, so this is no ARPA file; give the model as ARPA text');
    }
    if (this.stage !== 'ended' || !this.builder) {
      throw new DataError('the file stops before \\end\\, so it is cut short; copy or estimate it again');
    }
    return this.builder.finish();
  }

  private addHeading(line: string): void {
    const count = /^ngram\s+(\d+)\s*=\s*(\d+)$/.exec(line);
    if (count && this.stage === 'counts' && Number(count[1]) === this.counts.length + 1) {
      this.counts.push(Number(count[2]));
      return;
    }
    if (!this.counts[0]) throw new DataError('expected "ngram 1=COUNT" after \\data\\, with a count above 0');
    this.builder ??= this.startBuilder();
    this.endSection(this.builder);
    // Some tools leave out the heading of an order that has no n-grams.
    do this.length++;
    while (this.counts[this.length - 1] === 0 && line !== `\\${this.length}-grams:`);
    const expected = this.length > this.counts.length ? '\\end\\' : `\\${this.length}-grams:`;
    if (line !== expected) {
      throw new DataError(
        `expected ${expected}, not ${quote(line)}; the sections must follow the counts under \\data\\`,
      );
    }
    this.stage = this.length > this.counts.length ? 'ended' : 'ngrams';
    this.entries = 0;
  }

  private startBuilder(): LanguageModelBuilder {
    const { counts } = this;
    if (counts.length > MAX_ORDER || counts.reduce((sum, count) => sum + count) >= MAX_NGRAMS) {
      throw new LimitError(`a model may have order ${MAX_ORDER} and ${MAX_NGRAMS} n-grams at most; prune it`);
    }
    // A filter keeps an unknown share, so the tables start small and grow.
    const expected = this.options.keepWord ? counts.map((count) => Math.ceil(count / 16)) : counts;
    return new LanguageModelBuilder(expected, this.options.pageBits);
  }

  private endSection(builder: LanguageModelBuilder): void {
    if (this.length > 0 && this.entries !== this.counts[this.length - 1]) {
      throw new DataError(
        `the header counts ${this.counts[this.length - 1]} ${this.length}-grams, but the section has ` +
          `${this.entries}; correct the count, or estimate the model again`,
      );
    }
    if (this.length !== 1) return;
    for (const marker of MARKERS) {
      if (builder.vocabulary.find(marker) !== NO_WORD) continue;
      this.options.notice(`the model has no ${marker}, which therefore scores log10 ${NEGLIGIBLE}`);
      builder.addUnigram(marker, NEGLIGIBLE * Math.LN10, 0);
    }
  }

  private addEntry(): void {
    const { scanner, length, words } = this;
    const { keepWord } = this.options;
    const builder = this.builder as LanguageModelBuilder;
    this.entries++;
    const probability = this.logarithm('log probability');
    if (probability > 0) {
      throw new DataError(
        `the log probability ${scanner.text()} is positive; set it to 0, or estimate the model again`,
      );
    }
    if (length === 1) {
      this.nextWord();
      const word = unigramSpelling(scanner.text());
      if (!keepWord || keepWord(word) || MARKERS.includes(word)) builder.addUnigram(word, probability, this.backoff());
      return;
    }
    for (let at = 0; at < length; at++) {
      this.nextWord();
      words[at] = builder.vocabulary.find(scanner.line, scanner.start, scanner.end);
      if (words[at] !== NO_WORD) continue;
      const word = unigramSpelling(scanner.text());
      if (word !== scanner.text()) words[at] = builder.vocabulary.find(word);
      else if (keepWord && !keepWord(word)) return;
      else throw new DataError(`the word ${quote(word)} is not among the 1-grams; add it there`);
    }
    builder.addNgram(words, length, probability, this.backoff());
  }

  private nextWord(): void {
    if (this.scanner.advance()) return;
    throw new DataError(`a ${this.length}-gram needs a log probability and ${this.length} words; mend the line`);
  }

  private backoff(): number {
    if (!this.scanner.advance()) return 0;
    const weight = this.logarithm('back-off weight');
    if (!this.scanner.advance()) return weight;
    throw new DataError(`too many fields for a ${this.length}-gram; mend the line, or move it to its section`);
  }

  private logarithm(role: string): number {
    const value = this.scanner.number();
    if (Math.abs(value) < 1e30) return value * Math.LN10;
    if (value < 0 || /^-inf(inity)?$/i.test(this.scanner.text())) return NEGLIGIBLE * Math.LN10;
    throw new DataError(`expected a ${role}, not ${quote(this.scanner.text())}; mend the line`);
  }
}
