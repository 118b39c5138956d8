import type { OrientationType } from '../../../models/orientation/scheme.js';
import type { RecordSorter } from '../../io/sort/record-sorter.js';
import { Blocks, type BlockVisitor, isLoose, type SentenceSide } from './blocks.js';
import { type Corpus, MAX_SENTENCE_WORDS } from './corpus.js';
import { OrientationGrid } from './orientation.js';
import type { PhraseIndex } from './phrase-index.js';
import {
  FACTS,
  LOOSE,
  loneTargetFacts,
  SOURCE_AT,
  SOURCE_LENGTH,
  SOURCE_SLOT,
  TARGET_AT,
  TARGET_LENGTH,
  TARGET_SLOT,
} from './records.js';

export interface IndexedCorpus extends Corpus {
  sourceIndex: PhraseIndex;
  targetIndex: PhraseIndex;
  maxLength: number;
}

/** The first slot of each phrase on one side of the current sentence pair. */
class PhraseSlots {
  private readonly slots: Int32Array;

  constructor(
    private readonly side: SentenceSide,
    private readonly index: PhraseIndex,
    private readonly maxLength: number,
  ) {
    this.slots = new Int32Array(MAX_SENTENCE_WORDS * maxLength);
  }

  load(): void {
    const { start, length } = this.side;
    this.index.firstSlots(start, start + length, this.slots);
  }

  slotOf(first: number, last: number): number {
    return this.slots[first * this.maxLength + last - first];
  }
}

/** Finds the phrase pairs that agree with the links, and adds each occurrence to a sorter. */
export class Extractor {
  extracted: number = 0;
  private readonly blocks: Blocks;
  private readonly source: PhraseSlots;
  private readonly target: PhraseSlots;
  private readonly grid: OrientationGrid | undefined;
  /** The longest side of a block that counts as a neighbour. */
  private readonly neighbourLength: number;
  /** The first and the last source word of each pair that the target phrase in hand is in. */
  private readonly sourceSpans: Int32Array;

  constructor(
    private readonly corpus: IndexedCorpus,
    orientation: OrientationType | undefined,
    private readonly prunes: boolean,
    private readonly sorter: RecordSorter,
  ) {
    const { maxLength } = corpus;
    this.sourceSpans = new Int32Array(2 * maxLength * maxLength);
    this.blocks = new Blocks(corpus);
    this.source = new PhraseSlots(this.blocks.source, corpus.sourceIndex, maxLength);
    this.target = new PhraseSlots(this.blocks.target, corpus.targetIndex, maxLength);
    this.grid = orientation && new OrientationGrid(orientation);
    this.neighbourLength = { wbe: 0, phrase: maxLength, hier: MAX_SENTENCE_WORDS }[orientation?.neighbour ?? 'wbe'];
  }

  extract(sentence: number): void {
    const { blocks, grid } = this;
    blocks.load(sentence);
    this.source.load();
    this.target.load();
    grid?.reset(blocks.source.length, blocks.target.length);
    if (grid) blocks.forEachLink((source, target) => grid.addLink(source, target));
    blocks.forEachBlock(this.neighbourLength, this.markCorners);
    blocks.forEachBlock(this.corpus.maxLength, this.addPairs);
  }

  private readonly markCorners: BlockVisitor = (first, last, _firstTarget, lastTarget): void => {
    const { blocks, grid, neighbourLength } = this;
    for (let word = first; last - word < neighbourLength && blocks.reaches(word, first); word--) {
      grid?.addBlockFirst(word, lastTarget);
    }
    for (let word = last; word - first < neighbourLength && blocks.reaches(word, last); word++) {
      grid?.addBlockLast(word, lastTarget);
    }
  };

  private readonly addPairs: BlockVisitor = (first, last, firstTarget, lastTarget): void => {
    const { blocks, source, grid, sorter, sourceSpans } = this;
    const { cells } = sorter;
    const targetSlot = this.target.slotOf(firstTarget, lastTarget);
    const targetLength = lastTarget - firstTarget + 1;
    const targetRecurs = this.corpus.targetIndex.recurs(targetSlot, targetLength);
    const unlinked = blocks.unlinkedEdgeWords(firstTarget, lastTarget);
    const end = this.listSourceSpans(first, last, unlinked, targetRecurs);
    const targetFacts = targetRecurs ? 0 : loneTargetFacts(end / 2, this.countDistinct(end));
    for (let span = 0; span < end; span += 2) {
      const from = sourceSpans[span];
      const to = sourceSpans[span + 1];
      const at = sorter.add();
      cells[at + SOURCE_SLOT] = source.slotOf(from, to);
      cells[at + SOURCE_LENGTH] = to - from + 1;
      cells[at + TARGET_SLOT] = targetSlot;
      cells[at + TARGET_LENGTH] = targetLength;
      cells[at + SOURCE_AT] = blocks.source.start + from;
      cells[at + TARGET_AT] = blocks.target.start + firstTarget;
      cells[at + FACTS] =
        targetFacts |
        (isLoose(unlinked + first - from + to - last, to - from + 1) ? LOOSE : 0) |
        (grid ? grid.classify(from, to, firstTarget, lastTarget) : 0);
    }
    this.extracted += end / 2;
  };

  /** A block's source span, and those that add unlinked words to it. Pruning takes a loose pair only if it may recur. */
  private listSourceSpans(first: number, last: number, unlinked: number, targetRecurs: boolean): number {
    const { blocks, source, sourceSpans } = this;
    const { maxLength, sourceIndex } = this.corpus;
    let end = 0;
    for (let from = first; last - from < maxLength && blocks.reaches(from, first); from--) {
      for (let to = last; to - from < maxLength && blocks.reaches(to, last); to++) {
        const mustRecur = this.prunes && isLoose(unlinked + first - from + to - last, to - from + 1);
        if (mustRecur && !(targetRecurs && sourceIndex.recurs(source.slotOf(from, to), to - from + 1))) continue;
        sourceSpans[end++] = from;
        sourceSpans[end++] = to;
      }
    }
    return end;
  }

  /** Spans around a repeated word may spell the same phrase. */
  private countDistinct(end: number): number {
    const { source, sourceSpans } = this;
    let distinct = 0;
    for (let span = 0; span < end; span += 2) {
      const reach = sourceSpans[span + 1] - sourceSpans[span];
      const slot = source.slotOf(sourceSpans[span], sourceSpans[span + 1]);
      let other = 0;
      for (; other < span; other += 2) {
        const from = sourceSpans[other];
        if (sourceSpans[other + 1] - from === reach && source.slotOf(from, from + reach) === slot) break;
      }
      if (other === span) distinct++;
    }
    return distinct;
  }
}
