import { floatView, type NumberArray } from '../../../models/arrays.js';
import { hashCells } from '../../../models/hash.js';
import { packLink, pairHead } from '../../../models/phrases/layout.js';
import {
  PREFIX_ONLY,
  RECORD_HASH,
  RECORD_SCORE_COUNT,
  RECORD_SCORE_OFFSET,
  RECORD_SIZE,
  RECORD_SOURCE,
  RECORD_SOURCE_LENGTH,
  type RecordSink,
} from '../../../models/phrases/records.js';
import { flooredLog } from '../../../models/scores.js';
import { Vocabulary } from '../../../models/vocabulary.js';
import { roundToDigits } from '../../io/decimal.js';
import type { Corpus, Side } from './corpus.js';
import { MAX_PHRASE_LENGTH } from './options.js';
import { orientationScore, SCORE_DIGITS, type ScoredPairs } from './score.js';

/** The words of one side that the table uses, numbered as they come. */
class TableWords {
  readonly vocabulary: Vocabulary = new Vocabulary();
  /** For each word of the corpus: its id in the table plus 1, or 0. */
  private readonly ids: Int32Array;

  constructor(private readonly side: Side) {
    this.ids = new Int32Array(side.spellings.size);
  }

  idAt(position: number): number {
    const word = this.side.words[position];
    this.ids[word] ||= this.vocabulary.add(this.side.spellings.text(word)) + 1;
    return this.ids[word] - 1;
  }
}

function storedScore(probability: number): number {
  return flooredLog(roundToDigits(probability, SCORE_DIGITS));
}

/** Turns scored pairs into the records that pages are made of, each with its orientation scores. */
export class TableRecords {
  readonly scoreCount: number;
  private readonly source: TableWords;
  private readonly target: TableWords;
  private readonly scores: Float64Array;
  /** It keeps the source phrase of the last pair. */
  private readonly record: Int32Array;
  private readonly floats: Float32Array;

  constructor(
    private readonly corpus: Corpus,
    ownScoreCount: number,
    private readonly classes: number,
    private readonly sink: RecordSink,
  ) {
    this.scoreCount = ownScoreCount + 2 * classes;
    this.source = new TableWords(corpus.source);
    this.target = new TableWords(corpus.target);
    this.scores = new Float64Array(ownScoreCount);
    this.record = new Int32Array(RECORD_SOURCE + this.scoreCount + (MAX_PHRASE_LENGTH + 1) ** 2);
    this.floats = floatView(this.record);
    this.record[RECORD_SCORE_COUNT] = this.scoreCount;
  }

  packWords(): Record<string, NumberArray> {
    return { ...this.source.vocabulary.pack('source'), ...this.target.vocabulary.pack('target') };
  }

  add(pairs: ScoredPairs): void {
    const { record, floats, scores, classes } = this;
    const { linkStarts, linkTargets } = this.corpus;
    const { sourceAt, sourceLength, targetAt, targetLength, count } = pairs;
    this.setSource(sourceAt, sourceLength);
    const head = RECORD_SOURCE + sourceLength;
    let at = head + 1;
    pairs.readScores(scores);
    for (let index = 0; index < scores.length; index++) floats[at++] = storedScore(scores[index]);
    for (let direction = 0; direction < 2; direction++) {
      for (let kind = 0; kind < classes; kind++)
        floats[at++] = storedScore(orientationScore(pairs.orientationCount(direction, kind), count, classes));
    }
    for (let word = 0; word < targetLength; word++) record[at++] = this.target.idAt(targetAt + word);
    for (let word = 0; word < sourceLength; word++) {
      for (let link = linkStarts[sourceAt + word]; link < linkStarts[sourceAt + word + 1]; link++)
        record[at++] = packLink(word, linkTargets[link] - targetAt);
    }
    record[head] = pairHead(targetLength, linkStarts[sourceAt + sourceLength] - linkStarts[sourceAt]);
    this.emit(0, at);
  }

  /** Sources come in dictionary order, so only those prefixes need a record that the last source did not have. */
  private setSource(start: number, length: number): void {
    const { record } = this;
    let shared = 0;
    const most = Math.min(length, record[RECORD_SOURCE_LENGTH]);
    while (shared < most && record[RECORD_SOURCE + shared] === this.source.idAt(start + shared)) shared++;
    for (let prefix = shared + 1; prefix <= length; prefix++) {
      record[RECORD_SOURCE + prefix - 1] = this.source.idAt(start + prefix - 1);
      record[RECORD_SOURCE_LENGTH] = prefix;
      record[RECORD_HASH] = hashCells(record, RECORD_SOURCE, RECORD_SOURCE + prefix);
      if (prefix < length) this.emit(PREFIX_ONLY, RECORD_SOURCE + prefix);
    }
  }

  private emit(scoreOffset: number, size: number): void {
    this.record[RECORD_SCORE_OFFSET] = scoreOffset;
    this.record[RECORD_SIZE] = size;
    this.sink(this.record);
  }
}
