import { withRoom } from '../../../models/arrays.js';
import { HASH_SEED, mixHash } from '../../../models/hash.js';
import { Blocks, isLoose } from '../phrases/blocks.js';
import { type RuleCorpus, symbolAt } from './corpus.js';
import type { PartitionWriter } from './partitions.js';
import { MAX_TALLY, SOURCE_AT, SOURCE_KEY, SOURCE_SHAPE, TARGET_AT, TARGET_KEY, TARGET_SHAPE } from './records.js';
import {
  FIRST_GAP_SHIFT,
  gapBits,
  leadOf,
  MAX_SOURCE_SYMBOLS,
  MAX_SPAN,
  MIN_GAP_SOURCE_WORDS,
  positionsOf,
  SECOND_GAP_SHIFT,
  SHAPE_BITS,
} from './shape.js';

// An initial phrase pair: the start and the end of each side, the number of its linked target words, and
// that of the unlinked words at its edges.
const SOURCE_START = 0;
const SOURCE_END = 1;
const TARGET_START = 2;
const TARGET_END = 3;
const LINKED = 4;
const UNLINKED_EDGE = 5;
const PAIR_CELLS = 6;

const SECOND_SEED = 0x6a09e667;

/** Finds the rules of each initial phrase pair, as Moses does (Chiang 2007). They share its count of 1 equally. */
export class RuleExtractor {
  private readonly blocks: Blocks;
  /** The sentence's initial pairs, by the start of their target. */
  private pairs: Int32Array = new Int32Array(256 * PAIR_CELLS);
  private pairsEnd: number = 0;
  /** The pairs that may become gaps of the one in hand, and the two shapes of each of its rules. */
  private gaps: Int32Array = new Int32Array(256);
  private shapes: Int32Array = new Int32Array(512);
  private shapesEnd: number = 0;
  private readonly positions: Int32Array = new Int32Array(MAX_SPAN);
  /** Left by `hashSide`. */
  private secondHash: number = 0;

  constructor(
    private readonly corpus: RuleCorpus,
    private readonly output: PartitionWriter,
    /** As in Chiang's own grammar, gaps and the pairs around them then have no unlinked word at an edge. */
    private readonly prunes: boolean,
  ) {
    this.blocks = new Blocks(corpus);
  }

  extract(sentence: number): void {
    this.blocks.load(sentence);
    this.pairsEnd = 0;
    this.blocks.forEachBlock(MAX_SPAN, this.addPairs);
    for (let pair = 0, first = 0; pair < this.pairsEnd; pair += PAIR_CELLS) {
      while (this.pairs[first + TARGET_START] < this.pairs[pair + TARGET_START]) first += PAIR_CELLS;
      this.findShapes(pair, this.findGaps(pair, first));
      this.write(pair);
    }
  }

  private readonly addPairs = (first: number, last: number, firstTarget: number, lastTarget: number): void => {
    const { blocks } = this;
    let linked = 0;
    for (let word = firstTarget; word <= lastTarget; word++) if (blocks.target.lastLinked[word] >= 0) linked++;
    const unlinked = blocks.unlinkedEdgeWords(firstTarget, lastTarget);
    for (let from = first; last - from < MAX_SPAN && blocks.reaches(from, first); from--) {
      for (let to = last; to - from < MAX_SPAN && blocks.reaches(to, last); to++) {
        const unlinkedEdge = unlinked + first - from + to - last;
        if (this.prunes && isLoose(unlinkedEdge, to - from + 1)) continue;
        const at = this.pairsEnd;
        this.pairsEnd += PAIR_CELLS;
        this.pairs = withRoom(this.pairs, this.pairsEnd);
        this.pairs[at + SOURCE_START] = from;
        this.pairs[at + SOURCE_END] = to + 1;
        this.pairs[at + TARGET_START] = firstTarget;
        this.pairs[at + TARGET_END] = lastTarget + 1;
        this.pairs[at + LINKED] = linked;
        this.pairs[at + UNLINKED_EDGE] = unlinkedEdge;
      }
    }
  };

  /** Lists the pairs, from `first` on, that lie inside one and leave it a linked word. Gives their number. */
  private findGaps(pair: number, first: number): number {
    const { pairs } = this;
    if (!this.takesPartInGaps(pair)) return 0;
    this.gaps = withRoom(this.gaps, this.pairsEnd / PAIR_CELLS);
    let count = 0;
    for (
      let gap = first;
      gap < this.pairsEnd && pairs[gap + TARGET_START] < pairs[pair + TARGET_END];
      gap += PAIR_CELLS
    ) {
      const fits =
        this.takesPartInGaps(gap) &&
        pairs[gap + TARGET_END] <= pairs[pair + TARGET_END] &&
        pairs[gap + SOURCE_START] >= pairs[pair + SOURCE_START] &&
        pairs[gap + SOURCE_END] <= pairs[pair + SOURCE_END];
      if (fits && this.sourceLength(gap) >= MIN_GAP_SOURCE_WORDS && pairs[gap + LINKED] < pairs[pair + LINKED])
        this.gaps[count++] = gap;
    }
    return count;
  }

  private takesPartInGaps(pair: number): boolean {
    return !this.prunes || this.pairs[pair + UNLINKED_EDGE] === 0;
  }

  private findShapes(pair: number, gapCount: number): void {
    const { pairs, gaps } = this;
    const source = this.sourceLength(pair);
    const target = pairs[pair + TARGET_END] - pairs[pair + TARGET_START];
    this.shapesEnd = 0;
    if (source <= MAX_SOURCE_SYMBOLS) this.addShapes(source, target);
    for (let index = 0; index < gapCount; index++) {
      const one = gaps[index];
      const symbols = source - this.sourceLength(one) + 1;
      const oneSource = this.bitsOf(one, pair, SOURCE_START);
      const withOne = target | (this.bitsOf(one, pair, TARGET_START) << FIRST_GAP_SHIFT);
      if (symbols <= MAX_SOURCE_SYMBOLS) this.addShapes(source | (oneSource << FIRST_GAP_SHIFT), withOne);
      for (let later = index + 1; later < gapCount; later++) {
        const other = gaps[later];
        if (pairs[other + TARGET_START] < pairs[one + TARGET_END]) continue;
        if (symbols - this.sourceLength(other) + 1 > MAX_SOURCE_SYMBOLS) continue;
        if (pairs[one + LINKED] + pairs[other + LINKED] === pairs[pair + LINKED]) continue;
        const otherSource = this.bitsOf(other, pair, SOURCE_START);
        const withBoth = withOne | (this.bitsOf(other, pair, TARGET_START) << SECOND_GAP_SHIFT);
        // A word must part the gaps in the source.
        if (pairs[one + SOURCE_END] < pairs[other + SOURCE_START])
          this.addShapes(source | (oneSource << FIRST_GAP_SHIFT) | (otherSource << SECOND_GAP_SHIFT), withBoth);
        if (pairs[other + SOURCE_END] < pairs[one + SOURCE_START]) {
          const swapped = (otherSource << FIRST_GAP_SHIFT) | (oneSource << SECOND_GAP_SHIFT) | (1 << SHAPE_BITS);
          this.addShapes(source | swapped, withBoth);
        }
      }
    }
  }

  private sourceLength(pair: number): number {
    return this.pairs[pair + SOURCE_END] - this.pairs[pair + SOURCE_START];
  }

  /** `side` is the cell of that side's start. */
  private bitsOf(gap: number, pair: number, side: number): number {
    const { pairs } = this;
    return gapBits(pairs[gap + side] - pairs[pair + side], pairs[gap + side + 1] - pairs[gap + side]);
  }

  private addShapes(source: number, target: number): void {
    if (this.shapesEnd === this.shapes.length) this.shapes = withRoom(this.shapes, this.shapesEnd + 2);
    this.shapes[this.shapesEnd++] = source;
    this.shapes[this.shapesEnd++] = target;
  }

  private write(pair: number): void {
    const { corpus, output, shapes, blocks } = this;
    const { cells } = output;
    const sourceStart = blocks.source.start + this.pairs[pair + SOURCE_START];
    const targetStart = blocks.target.start + this.pairs[pair + TARGET_START];
    const sharers = Math.min(this.shapesEnd / 2, MAX_TALLY);
    for (let rule = 0; rule < this.shapesEnd; rule += 2) {
      const sourceShape = shapes[rule];
      const at = output.add(this.hashSide(corpus.target.words, targetStart, shapes[rule + 1]) >>> 1);
      cells[at + TARGET_KEY + 1] = this.secondHash >>> 1;
      const hash = this.hashSide(corpus.source.words, sourceStart, sourceShape);
      cells[at + SOURCE_KEY] = hash >>> 1;
      cells[at + SOURCE_KEY + 1] = ((hash & 1) << 30) | ((this.secondHash >>> 3) << 1) | (sourceShape >> SHAPE_BITS);
      cells[at + SOURCE_AT] = sourceStart + leadOf(sourceShape);
      cells[at + TARGET_AT] = targetStart;
      cells[at + SOURCE_SHAPE] = sourceShape;
      cells[at + TARGET_SHAPE] = shapes[rule + 1] | (sharers << SHAPE_BITS);
    }
  }

  /** Gives the `hashCells` of a side's symbols, and leaves another hash of them. */
  private hashSide(words: Int32Array, start: number, shape: number): number {
    const { positions } = this;
    const length = positionsOf(start, shape, positions);
    let hash = HASH_SEED;
    let second = SECOND_SEED;
    for (let index = 0; index < length; index++) {
      const symbol = symbolAt(words, positions[index]);
      hash = mixHash(hash, symbol);
      second = mixHash(second + hash, symbol);
    }
    this.secondHash = second;
    return hash;
  }
}
