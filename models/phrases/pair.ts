import { floatView } from '../arrays.js';
import { ENTRY_PAIR_COUNT, ENTRY_WORDS } from './layout.js';

/** A stretch of pages in both views. */
export class Cells {
  readonly floats: Float32Array;

  constructor(readonly ints: Int32Array) {
    this.floats = floatView(ints);
  }
}

const NOTHING: Cells = new Cells(new Int32Array(0));

/** A cursor on one phrase pair of an entry. */
export class PhrasePair {
  cells: Cells = NOTHING;
  at: number = 0;
  sourceLength: number = 0;
  targetLength: number = 0;
  linkCount: number = 0;

  constructor(private readonly scoreCount: number) {}

  /** Moves to an entry's first pair, and gives the number of its pairs. */
  openEntry(cells: Cells, entry: number): number {
    this.cells = cells;
    this.sourceLength = cells.ints[entry];
    const count = cells.ints[entry + ENTRY_PAIR_COUNT];
    if (count > 0) this.moveTo(entry + ENTRY_WORDS + this.sourceLength);
    return count;
  }

  /** Where an entry ends. It moves the cursor. */
  endOfEntry(cells: Cells, entry: number): number {
    let end = entry + ENTRY_WORDS + cells.ints[entry];
    for (let left = this.openEntry(cells, entry); left > 0; left--) {
      this.moveTo(end);
      end = this.end;
    }
    return end;
  }

  moveTo(at: number): void {
    const head = this.cells.ints[at];
    this.at = at;
    this.targetLength = head & 0xff;
    this.linkCount = head >>> 8;
  }

  /** Where the next pair starts. */
  get end(): number {
    return this.at + 1 + this.scoreCount + this.targetLength + this.linkCount;
  }

  score(index: number): number {
    return this.cells.floats[this.at + 1 + index];
  }

  word(index: number): number {
    return this.cells.ints[this.at + 1 + this.scoreCount + index];
  }

  packedLink(link: number): number {
    return this.cells.ints[this.at + 1 + this.scoreCount + this.targetLength + link];
  }

  linkSource(link: number): number {
    return this.packedLink(link) >>> 8;
  }

  linkTarget(link: number): number {
    return this.packedLink(link) & 0xff;
  }

  /** Source and target positions within the pair. */
  links(): [number, number][] {
    const links: [number, number][] = [];
    for (let link = 0; link < this.linkCount; link++) links.push([this.linkSource(link), this.linkTarget(link)]);
    return links;
  }
}
