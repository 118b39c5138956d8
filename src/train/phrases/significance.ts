import { compareCells } from '../../io/sort/cursor.js';
import type { Corpus, Side } from './corpus.js';
import type { IndexedCorpus } from './extract.js';
import type { SignificanceThreshold } from './options.js';
import type { PhraseIndex } from './phrase-index.js';
import type { RecurringPhrases } from './target-counts.js';

const EPSILON = 0.001;

/** Fisher's exact test, one-sided, on tables that sum to `total`. */
export class FisherTest {
  private readonly logFactorials: Float64Array;

  constructor(private readonly total: number) {
    this.logFactorials = new Float64Array(total + 1);
    for (let count = 2; count <= total; count++) {
      this.logFactorials[count] = this.logFactorials[count - 1] + Math.log(count);
    }
  }

  /** -ln of the chance that random sets of sizes `a` and `b` have `joint` or more members in common. */
  significance(joint: number, a: number, b: number): number {
    const neither = this.total - a - b;
    // Terms are summed away from the mode, where they shrink: below it, that gives the complement.
    if (joint * this.total > a * b) {
      let sum = 1;
      for (let common = joint, term = 1; term > 1e-12; common++) {
        term *= ((a - common) * (b - common)) / ((common + 1) * (neither + common + 1));
        sum += term;
      }
      return -this.logChance(joint, a, b) - Math.log(sum);
    }
    if (joint <= Math.max(0, -neither)) return 0;
    let sum = 1;
    for (let common = joint - 1, term = 1; term > 1e-12; common--) {
      term *= (common * (neither + common)) / ((a - common + 1) * (b - common + 1));
      sum += term;
    }
    return -Math.log1p(-Math.exp(this.logChance(joint - 1, a, b)) * sum);
  }

  private logChance(joint: number, a: number, b: number): number {
    return this.logChoose(a, joint) + this.logChoose(this.total - a, b - joint) - this.logChoose(this.total, b);
  }

  private logChoose(from: number, count: number): number {
    return this.logFactorials[from] - this.logFactorials[count] - this.logFactorials[from - count];
  }
}

/** Lists the sentences that hold a phrase. */
class SentenceFinder {
  /** The result of the last `find`, each sentence once. */
  readonly found: Int32Array;
  /** 1 for the sentences in `found`. */
  readonly holds: Uint8Array;
  count: number = 0;
  private readonly sentenceOfSlot: Int32Array;

  constructor(
    { sentenceStarts }: Side,
    private readonly index: PhraseIndex,
  ) {
    const sentences = sentenceStarts.length - 1;
    this.found = new Int32Array(sentences);
    this.holds = new Uint8Array(sentences);
    this.sentenceOfSlot = new Int32Array(index.positions.length);
    for (let sentence = 0; sentence < sentences; sentence++) {
      for (let at = sentenceStarts[sentence]; at < sentenceStarts[sentence + 1]; at++) {
        this.sentenceOfSlot[index.slots[at]] = sentence;
      }
    }
  }

  /** With `among`, only the sentences marked there are found. */
  find(firstSlot: number, length: number, among?: Uint8Array): number {
    const { found, holds, sentenceOfSlot } = this;
    for (let at = 0; at < this.count; at++) holds[found[at]] = 0;
    let count = 0;
    for (let slot = firstSlot, end = this.index.endSlot(firstSlot, length); slot < end; slot++) {
      const sentence = sentenceOfSlot[slot];
      if ((among !== undefined && among[sentence] === 0) || holds[sentence] === 1) continue;
      holds[sentence] = 1;
      found[count++] = sentence;
    }
    this.count = count;
    return count;
  }
}

/** Johnson, Martin, Foster and Kuhn (2007): do two phrases share more sentence pairs than chance explains? */
export class SignificanceTest {
  private readonly threshold: number;
  private readonly fisher: FisherTest;
  private readonly sources: SentenceFinder;
  private readonly targets: SentenceFinder;
  private readonly meanLength: number;
  /** For each target phrase that recurs: the number of sentences that hold it, or 0 until that is needed. */
  private readonly targetSentences: Int32Array;

  static bytesFor({ source, target, sentences }: Corpus): number {
    return 4 * (source.words.length + target.words.length) + 18 * sentences;
  }

  constructor(
    private readonly corpus: IndexedCorpus,
    private readonly recurringTargets: RecurringPhrases,
    threshold: SignificanceThreshold,
  ) {
    this.targetSentences = new Int32Array(recurringTargets.size);
    const alpha = Math.log(corpus.sentences);
    this.threshold = typeof threshold === 'number' ? threshold : alpha + (threshold === 'a+e' ? EPSILON : -EPSILON);
    this.fisher = new FisherTest(corpus.sentences);
    this.sources = new SentenceFinder(corpus.source, corpus.sourceIndex);
    this.targets = new SentenceFinder(corpus.target, corpus.targetIndex);
    this.meanLength = corpus.target.words.length / corpus.sentences;
  }

  setSource(firstSlot: number, length: number): void {
    this.sources.find(firstSlot, length);
  }

  /** Tests a target phrase that was extracted with the current source phrase, and so shares a sentence pair. */
  passes(firstSlot: number, length: number): boolean {
    const { sources } = this;
    const targetSentences = this.sentencesWith(firstSlot, length);
    let joint = 1;
    if (sources.count > 1 && targetSentences > 1) {
      joint =
        targetSentences < sources.count * this.meanLength
          ? this.targets.find(firstSlot, length, sources.holds)
          : this.searchTranslations(this.corpus.targetIndex.positions[firstSlot], length);
    }
    return this.fisher.significance(joint, sources.count, targetSentences) > this.threshold;
  }

  private sentencesWith(firstSlot: number, length: number): number {
    if (!this.corpus.targetIndex.recurs(firstSlot, length)) return 1;
    const phrase = this.recurringTargets.numberOf(firstSlot, length);
    this.targetSentences[phrase] ||= this.targets.find(firstSlot, length);
    return this.targetSentences[phrase];
  }

  /** For a rare source phrase, reading the translations of its sentences beats listing a frequent target's. */
  private searchTranslations(phraseAt: number, length: number): number {
    const { words, sentenceStarts } = this.corpus.target;
    const { found, count } = this.sources;
    const firstWord = words[phraseAt];
    let joint = 0;
    for (let index = 0; index < count; index++) {
      const end = sentenceStarts[found[index] + 1] - length;
      let at = sentenceStarts[found[index]];
      while (at < end && (words[at] !== firstWord || compareCells(words, at, words, phraseAt, length) !== 0)) at++;
      if (at < end) joint++;
    }
    return joint;
  }
}
