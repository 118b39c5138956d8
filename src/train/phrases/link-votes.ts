import { withRoom } from '../../../models/arrays.js';
import type { Corpus } from './corpus.js';

// A variant is one way of linking the pair: where an occurrence with those links starts, and their count.
const SOURCE_AT = 0;
const TARGET_AT = 1;
const VOTES = 2;
const VARIANT_CELLS = 3;

/** Finds the most frequent links among the occurrences of one phrase pair. */
export class LinkVotes {
  /** Where the occurrence chosen by the last `elect` starts. */
  sourceAt: number = 0;
  targetAt: number = 0;
  private variants: Int32Array = new Int32Array(16 * VARIANT_CELLS);
  private filled: number = 0;
  private sourceLength: number = 0;
  private targetLength: number = 0;

  constructor(private readonly corpus: Corpus) {}

  reset(sourceLength: number, targetLength: number): void {
    this.filled = 0;
    this.sourceLength = sourceLength;
    this.targetLength = targetLength;
  }

  add(sourceAt: number, targetAt: number): void {
    let variant = 0;
    while (variant < this.filled && !this.matches(variant, sourceAt, targetAt)) variant += VARIANT_CELLS;
    if (variant === this.filled) {
      this.filled += VARIANT_CELLS;
      this.variants = withRoom(this.variants, this.filled);
      this.variants[variant + SOURCE_AT] = sourceAt;
      this.variants[variant + TARGET_AT] = targetAt;
      this.variants[variant + VOTES] = 0;
    }
    this.variants[variant + VOTES]++;
  }

  /** As in Moses, a tie goes to the links that sort last when listed for each word of the `explained` side. */
  elect(explained: 'source' | 'target'): void {
    const { variants } = this;
    let best = 0;
    for (let variant = VARIANT_CELLS; variant < this.filled; variant += VARIANT_CELLS) {
      const lead = variants[variant + VOTES] - variants[best + VOTES];
      if (lead > 0 || (lead === 0 && this.sortKey(variant, explained) > this.sortKey(best, explained))) best = variant;
    }
    this.sourceAt = variants[best + SOURCE_AT];
    this.targetAt = variants[best + TARGET_AT];
  }

  private matches(variant: number, sourceAt: number, targetAt: number): boolean {
    const { linkStarts, linkTargets } = this.corpus;
    const knownAt = this.variants[variant + SOURCE_AT];
    const linkShift = linkStarts[knownAt] - linkStarts[sourceAt];
    for (let word = 1; word <= this.sourceLength; word++) {
      if (linkStarts[knownAt + word] - linkStarts[sourceAt + word] !== linkShift) return false;
    }
    const targetShift = this.variants[variant + TARGET_AT] - targetAt;
    for (let link = linkStarts[sourceAt]; link < linkStarts[sourceAt + this.sourceLength]; link++) {
      if (linkTargets[link + linkShift] - linkTargets[link] !== targetShift) return false;
    }
    return true;
  }

  /** One character a link, with the lowest character between the lists of two words. */
  private sortKey(variant: number, explained: 'source' | 'target'): string {
    const { linkStarts, linkTargets } = this.corpus;
    const sourceAt = this.variants[variant + SOURCE_AT];
    const lists: string[] = new Array(explained === 'source' ? this.sourceLength : this.targetLength).fill('');
    for (let source = 0; source < this.sourceLength; source++) {
      for (let link = linkStarts[sourceAt + source]; link < linkStarts[sourceAt + source + 1]; link++) {
        const target = linkTargets[link] - this.variants[variant + TARGET_AT];
        if (explained === 'source') lists[source] += String.fromCharCode(target + 1);
        else lists[target] += String.fromCharCode(source + 1);
      }
    }
    return lists.join('\0');
  }
}
