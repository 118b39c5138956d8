import { mixHash } from '../../models/hash.js';

/** The n-grams of one segment's references, as a trie over the ids of words or characters. Node 0 is the empty n-gram. */
export class ReferenceNgrams {
  /** Open addressing, three cells a slot: parent node, word, child node (0 where empty). */
  private readonly slots: Int32Array;
  private readonly mask: number;
  /** For each node, its highest count in any one reference. */
  private readonly limits: Int32Array;
  private readonly counts: Int32Array;

  constructor(
    references: readonly Int32Array[],
    private readonly maxOrder: number,
  ) {
    const mostNodes = 1 + maxOrder * references.reduce((sum, words) => sum + words.length, 0);
    this.mask = 2 ** Math.ceil(Math.log2(1.5 * mostNodes)) - 1;
    this.slots = new Int32Array(3 * (this.mask + 1));
    this.limits = new Int32Array(mostNodes);
    this.counts = new Int32Array(mostNodes);
    const { slots, limits, counts } = this;
    let nodes = 1;
    for (const words of references) {
      counts.fill(0);
      for (let start = 0; start < words.length; start++) {
        let node = 0;
        for (let at = start; at < Math.min(words.length, start + maxOrder); at++) {
          const cell = this.cellOf(node, words[at]);
          if (slots[cell + 2] === 0) {
            slots[cell] = node;
            slots[cell + 1] = words[at];
            slots[cell + 2] = nodes++;
          }
          node = slots[cell + 2];
          limits[node] = Math.max(limits[node], ++counts[node]);
        }
      }
    }
  }

  /** Adds the clipped matches of order n to `matches[offset + n - 1]`. */
  countMatches(words: Int32Array, matches: number[], offset: number): void {
    const { slots, limits, counts } = this;
    counts.fill(0);
    for (let start = 0; start < words.length; start++) {
      const end = Math.min(words.length, start + this.maxOrder);
      for (let at = start, node = 0; at < end; at++) {
        node = slots[this.cellOf(node, words[at]) + 2];
        if (node === 0) break;
        if (counts[node]++ < limits[node]) matches[offset + at - start]++;
      }
    }
  }

  private cellOf(parent: number, word: number): number {
    const { slots, mask } = this;
    for (let slot = mixHash(parent << 16, word) & mask; ; slot = (slot + 1) & mask) {
      const cell = 3 * slot;
      if (slots[cell + 2] === 0 || (slots[cell] === parent && slots[cell + 1] === word)) return cell;
    }
  }
}
