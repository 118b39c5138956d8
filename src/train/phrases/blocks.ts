import { type Corpus, MAX_SENTENCE_WORDS, type Side } from './corpus.js';

type LinkedSentences = Pick<Corpus, 'linkStarts' | 'linkTargets'> &
  Record<'source' | 'target', Pick<Side, 'sentenceStarts'>>;

/** A source phrase of this many words seldom comes again. */
const LONG_PHRASE = 4;

/** A loose pair only adds unlinked words to a pair that is extracted too. */
export function isLoose(unlinkedEdgeWords: number, sourceLength: number): boolean {
  return unlinkedEdgeWords >= (sourceLength < LONG_PHRASE ? 2 : 1);
}

/** One side of the current sentence pair. Words count from its start. */
export class SentenceSide {
  start: number = 0;
  length: number = 0;
  /** The first and the last word linked to each word; without a link, past the end and -1. */
  readonly firstLinked: Int32Array = new Int32Array(MAX_SENTENCE_WORDS);
  readonly lastLinked: Int32Array = new Int32Array(MAX_SENTENCE_WORDS);

  constructor(private readonly sentenceStarts: Int32Array) {}

  load(sentence: number): void {
    this.start = this.sentenceStarts[sentence];
    this.length = this.sentenceStarts[sentence + 1] - this.start - 1;
    this.firstLinked.fill(MAX_SENTENCE_WORDS, 0, this.length);
    this.lastLinked.fill(-1, 0, this.length);
  }

  /** The links of a word must come in rising order. */
  link(word: number, other: number): void {
    if (this.lastLinked[word] < 0) this.firstLinked[word] = other;
    this.lastLinked[word] = other;
  }
}

export type BlockVisitor = (firstSource: number, lastSource: number, firstTarget: number, lastTarget: number) => void;

/** The spans of one sentence pair at a time that agree with its links. */
export class Blocks {
  readonly source: SentenceSide;
  readonly target: SentenceSide;

  constructor(private readonly corpus: LinkedSentences) {
    this.source = new SentenceSide(corpus.source.sentenceStarts);
    this.target = new SentenceSide(corpus.target.sentenceStarts);
  }

  load(sentence: number): void {
    this.source.load(sentence);
    this.target.load(sentence);
    this.forEachLink(this.noteLink);
  }

  forEachLink(visit: (source: number, target: number) => void): void {
    const { source, target } = this;
    const { linkStarts, linkTargets } = this.corpus;
    for (let word = 0; word < source.length; word++) {
      for (let link = linkStarts[source.start + word]; link < linkStarts[source.start + word + 1]; link++)
        visit(word, linkTargets[link] - target.start);
    }
  }

  /** Visits each target span that no link leaves, with the tightest source span that goes with it. */
  forEachBlock(maxLength: number, visit: BlockVisitor): void {
    const { source, target } = this;
    for (let firstTarget = 0; firstTarget < target.length; firstTarget++) {
      const targetEnd = Math.min(target.length, firstTarget + maxLength);
      let first = 0;
      let last = -1;
      // The target words that the source span is linked to run from `lowest` to `highest`.
      let lowest = firstTarget;
      let highest = -1;
      for (let lastTarget = firstTarget; lastTarget < targetEnd; lastTarget++) {
        if (last < 0) {
          if (target.lastLinked[lastTarget] < 0) continue;
          first = target.firstLinked[lastTarget];
          last = first - 1;
        }
        while (first > target.firstLinked[lastTarget] || last < target.lastLinked[lastTarget]) {
          const word = last < target.lastLinked[lastTarget] ? ++last : --first;
          lowest = Math.min(lowest, source.firstLinked[word]);
          highest = Math.max(highest, source.lastLinked[word]);
        }
        if (lowest < firstTarget || last - first >= maxLength) break;
        if (highest <= lastTarget) visit(first, last, firstTarget, lastTarget);
      }
    }
  }

  /** Whether a source span that ends at `edge` may reach `word`, given that it may reach the words between. */
  reaches(word: number, edge: number): boolean {
    return word === edge || (word >= 0 && word < this.source.length && this.source.lastLinked[word] < 0);
  }

  /** The target words at both ends of a block that have no link. */
  unlinkedEdgeWords(firstTarget: number, lastTarget: number): number {
    const { lastLinked } = this.target;
    let count = 0;
    for (let word = firstTarget; lastLinked[word] < 0; word++) count++;
    for (let word = lastTarget; lastLinked[word] < 0; word--) count++;
    return count;
  }

  private readonly noteLink = (source: number, target: number): void => {
    this.source.link(source, target);
    this.target.link(target, source);
  };
}
