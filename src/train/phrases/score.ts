import { Heap } from 'heap-js';
import type { Scratch } from '../../io/scratch.js';
import { type Cursor, compareCells, copyCells } from '../../io/sort/cursor.js';
import { Tape } from '../../io/tape.js';
import type { IndexedCorpus } from './extract.js';
import { type LexicalFactors, lexicalWeight } from './lexical-weights.js';
import { LinkVotes } from './link-votes.js';
import { Prefetcher } from './prefetch.js';
import {
  FACTS,
  LOOSE,
  OCCURRENCE_WIDTH,
  orientationOf,
  PAIR_CELLS,
  PHRASE_CELLS,
  SOURCE_AT,
  SOURCE_LENGTH,
  SOURCE_SLOT,
  TARGET_AT,
  TARGET_LENGTH,
  TARGET_SLOT,
} from './records.js';
import type { SignificanceTest } from './significance.js';
import type { SmoothCount } from './smoothing.js';
import type { TargetCounts } from './target-counts.js';

const ORIENTATION_SMOOTHING = 0.5;
/** Of the scores in Moses's tables. A table that never was text has them too, and so translates alike. */
export const SCORE_DIGITS = 6;

// A distinct pair keeps the layout of an occurrence, that with the most frequent links, and adds these cells.
const COUNT: number = OCCURRENCE_WIDTH;
const TARGET_COUNT: number = COUNT + 1;
const TARGET_PARTNERS: number = COUNT + 2;
/** The occurrence whose links give the source phrase's lexical weight; it differs only after a tie. */
const INVERSE_AT: number = COUNT + 3;
/** Four counts toward the previous phrase, then four toward the next. */
const ORIENTATION_COUNTS: number = INVERSE_AT + 1;
const PAIR_WIDTH: number = ORIENTATION_COUNTS + 8;

export interface Scoring {
  factors: LexicalFactors;
  targets: TargetCounts;
  smooth: SmoothCount;
  /** Whether a loose pair that occurs once is dropped. */
  prunes: boolean;
  significance: SignificanceTest | undefined;
  maxTranslations: number;
}

interface Candidate {
  index: number;
  count: number;
  lexical: number;
}

/** The probability of one of so many `classes`, in which a pair was `seen` that often. */
export function orientationScore(seen: number, count: number, classes: number): number {
  return (seen + ORIENTATION_SMOOTHING) / (count + classes * ORIENTATION_SMOOTHING);
}

function worseFirst(a: Candidate, b: Candidate): number {
  return a.count - b.count || a.lexical - b.lexical || b.index - a.index;
}

/** Steps through the entries of the table, given occurrences sorted by source phrase. Its getters show the current one. */
export class ScoredPairs {
  /** Occurrences read so far. */
  consumed: number = 0;
  sourceLength: number = 0;
  sourceCount: number = 0;
  private sourcePartners: number = 0;
  /** The significant pairs of the current source phrase. */
  private readonly group: Tape;
  private readonly pair: Cursor;
  private index: number = 0;
  /** The indexes of the best pairs, the last first; absent if the whole group is kept. */
  private chosen: number[] | undefined;
  private readonly votes: LinkVotes;
  private readonly prefetcher: Prefetcher;
  private readonly pending: Int32Array = new Int32Array(PAIR_WIDTH);
  private more: boolean;

  constructor(
    corpus: IndexedCorpus,
    private readonly occurrences: Cursor,
    private readonly scoring: Scoring,
    scratch: Scratch,
  ) {
    this.group = new Tape(scratch, PAIR_WIDTH);
    this.pair = this.group.read();
    this.votes = new LinkVotes(corpus);
    this.prefetcher = new Prefetcher(corpus, scoring.factors, occurrences);
    this.more = occurrences.next();
  }

  next(): boolean {
    for (;;) {
      while (this.pair.next()) {
        const index = this.index++;
        if (this.chosen === undefined) return true;
        if (this.chosen.at(-1) !== index) continue;
        this.chosen.pop();
        return true;
      }
      if (!this.more) return false;
      this.readSource();
    }
  }

  get sourceAt(): number {
    return this.cell(SOURCE_AT);
  }

  get targetAt(): number {
    return this.cell(TARGET_AT);
  }

  get targetLength(): number {
    return this.cell(TARGET_LENGTH);
  }

  get count(): number {
    return this.cell(COUNT);
  }

  get targetCount(): number {
    return this.cell(TARGET_COUNT);
  }

  private get smoothedCount(): number {
    return this.scoring.smooth(this.count, this.sourcePartners, this.cell(TARGET_PARTNERS));
  }

  private get sourceLexicalWeight(): number {
    return lexicalWeight(this.scoring.factors.source, this.cell(INVERSE_AT), this.sourceLength);
  }

  private get targetLexicalWeight(): number {
    return lexicalWeight(this.scoring.factors.target, this.targetAt, this.targetLength);
  }

  /** Fills in as many of the pair's scores as `scores` has room for: Moses's four, and one by which to distrust rare pairs. */
  readScores(scores: Float64Array): void {
    const count = this.smoothedCount;
    scores[0] = count / this.targetCount;
    scores[1] = this.sourceLexicalWeight;
    scores[2] = count / this.sourceCount;
    scores[3] = this.targetLexicalWeight;
    if (scores.length > 4) scores[4] = Math.exp(-1 / this.count);
  }

  /** `direction` is 0 toward the previous phrase and 1 toward the next. */
  orientationCount(direction: number, orientation: number): number {
    return this.cell(ORIENTATION_COUNTS + 4 * direction + orientation);
  }

  private cell(column: number): number {
    return this.pair.cells[this.pair.at + column];
  }

  private readSource(): void {
    const { occurrences, pending, group } = this;
    const { significance, targets, prunes, maxTranslations } = this.scoring;
    this.sourceLength = occurrences.cells[occurrences.at + SOURCE_LENGTH];
    this.sourceCount = 0;
    this.sourcePartners = 0;
    significance?.setSource(occurrences.cells[occurrences.at + SOURCE_SLOT], this.sourceLength);
    group.clear();
    do {
      this.readPair();
      this.sourceCount += pending[COUNT];
      this.sourcePartners++;
      if (prunes && pending[COUNT] === 1 && pending[FACTS] & LOOSE) continue;
      if (significance && !significance.passes(pending[TARGET_SLOT], pending[TARGET_LENGTH])) continue;
      targets.find(pending);
      pending[TARGET_COUNT] = targets.count;
      pending[TARGET_PARTNERS] = targets.partners;
      copyCells(pending, 0, group.cells, group.add(), PAIR_WIDTH);
    } while (this.more && compareCells(occurrences.cells, occurrences.at, pending, 0, PHRASE_CELLS) === 0);
    this.consumed += this.sourceCount;
    this.chosen = group.length > maxTranslations ? this.chooseBest() : undefined;
    this.index = 0;
    group.read();
  }

  /** Sums the occurrences of the next pair into `pending`. */
  private readPair(): void {
    const { occurrences, pending, votes } = this;
    const { cells } = occurrences;
    copyCells(cells, occurrences.at, pending, 0, occurrences.width);
    for (let column = COUNT; column < PAIR_WIDTH; column++) pending[column] = 0;
    votes.reset(this.sourceLength, pending[TARGET_LENGTH]);
    do {
      const { at } = occurrences;
      this.prefetcher.step();
      votes.add(cells[at + SOURCE_AT], cells[at + TARGET_AT]);
      pending[COUNT]++;
      pending[ORIENTATION_COUNTS + orientationOf(cells[at + FACTS], 0)]++;
      pending[ORIENTATION_COUNTS + 4 + orientationOf(cells[at + FACTS], 1)]++;
      this.more = occurrences.next();
    } while (this.more && compareCells(cells, occurrences.at, pending, 0, PAIR_CELLS) === 0);
    votes.elect('source');
    pending[INVERSE_AT] = votes.sourceAt;
    votes.elect('target');
    pending[SOURCE_AT] = votes.sourceAt;
    pending[TARGET_AT] = votes.targetAt;
  }

  private chooseBest(): number[] {
    const best = new Heap<Candidate>(worseFirst);
    this.group.read();
    for (let index = 0; this.pair.next(); index++) {
      const lexical = this.sourceLexicalWeight * this.targetLexicalWeight;
      const candidate = { index, count: this.smoothedCount, lexical };
      if (best.length < this.scoring.maxTranslations) best.push(candidate);
      else best.pushpop(candidate);
    }
    return best.heapArray.map(({ index }) => index).sort((a, b) => b - a);
  }
}
