import { NEWLINE, SPACE, TextBuffer } from '../../io/text-buffer.js';
import type { Corpus, Side } from './corpus.js';
import { orientationScore, SCORE_DIGITS, type ScoredPairs } from './score.js';

const HYPHEN = 0x2d;

/** Formats the lines of a phrase table and of its orientation table, as Moses writes them. */
export class TableText {
  readonly phrases: TextBuffer = new TextBuffer();
  readonly orientations: TextBuffer = new TextBuffer();
  entries: number = 0;
  private readonly scores: Float64Array;
  /** For each target word of a pair, a bit for each source word linked to it. */
  private readonly linkedSources: Int32Array = new Int32Array(32);
  /** Most pairs occur once, so their few possible scores are formatted once: by class, for one direction. */
  private readonly singletonScores: TextBuffer[];

  /** With 0 `classes`, no orientation table is made. */
  constructor(
    private readonly corpus: Corpus,
    private readonly pairs: ScoredPairs,
    private readonly classes: number,
    scoreCount: number,
  ) {
    this.scores = new Float64Array(scoreCount);
    this.singletonScores = Array.from({ length: classes }, (_, seen) => {
      const text = new TextBuffer();
      for (let kind = 0; kind < classes; kind++) score(text, orientationScore(kind === seen ? 1 : 0, 1, classes));
      return text;
    });
  }

  /** Adds entries until a buffer is full. Returns false when none are left. */
  fill(): boolean {
    while (!this.phrases.full && !this.orientations.full) {
      if (!this.pairs.next()) return false;
      this.addEntry();
    }
    return true;
  }

  private addEntry(): void {
    const { phrases, pairs, corpus } = this;
    const lineStart = phrases.length;
    this.phrase(corpus.source, pairs.sourceAt, pairs.sourceLength);
    phrases.byte(SPACE);
    this.phrase(corpus.target, pairs.targetAt, pairs.targetLength);
    if (this.classes > 0) this.addOrientations(lineStart);
    pairs.readScores(this.scores);
    for (const value of this.scores) score(phrases, value);
    phrases.ascii(' |||');
    this.links();
    phrases.ascii(' ||| ');
    phrases.integer(pairs.targetCount);
    phrases.byte(SPACE);
    phrases.integer(pairs.sourceCount);
    phrases.byte(SPACE);
    phrases.integer(pairs.count);
    phrases.ascii(' ||| |||\n');
    this.entries++;
  }

  private phrase({ words, spellings }: Side, start: number, length: number): void {
    for (let at = start; at < start + length; at++) {
      this.phrases.word(spellings, words[at]);
      this.phrases.byte(SPACE);
    }
    this.phrases.ascii('|||');
  }

  /** In the order of the target words. */
  private links(): void {
    const { phrases, linkedSources } = this;
    const { linkStarts, linkTargets } = this.corpus;
    const { sourceAt, targetAt, sourceLength, targetLength } = this.pairs;
    for (let source = 0; source < sourceLength; source++) {
      for (let link = linkStarts[sourceAt + source]; link < linkStarts[sourceAt + source + 1]; link++) {
        linkedSources[linkTargets[link] - targetAt] |= 1 << source;
      }
    }
    for (let target = 0; target < targetLength; target++) {
      while (linkedSources[target] !== 0) {
        const lowest = linkedSources[target] & -linkedSources[target];
        linkedSources[target] ^= lowest;
        phrases.byte(SPACE);
        phrases.integer(31 - Math.clz32(lowest));
        phrases.byte(HYPHEN);
        phrases.integer(target);
      }
    }
  }

  private addOrientations(lineStart: number): void {
    const { orientations, pairs } = this;
    const { count } = pairs;
    orientations.tail(this.phrases, lineStart);
    for (let direction = 0; direction < 2; direction++) {
      for (let kind = 0; kind < this.classes; kind++) {
        const seen = pairs.orientationCount(direction, kind);
        if (count > 1) score(orientations, orientationScore(seen, count, this.classes));
        else if (seen === 1) orientations.tail(this.singletonScores[kind], 0);
      }
    }
    orientations.byte(NEWLINE);
  }
}

function score(text: TextBuffer, value: number): void {
  text.byte(SPACE);
  text.decimal(value, SCORE_DIGITS);
}
