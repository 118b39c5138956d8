import type { Vocabulary } from '../../models/vocabulary.js';

/** The words of a vocabulary in UTF-8: word `id` fills `bytes` from `starts[id]` to `starts[id + 1]`. */
export class Spellings {
  readonly bytes: Buffer;
  readonly starts: Uint32Array;
  readonly size: number;

  /** With `order`, word `id` is the vocabulary's word `order[id]`. */
  constructor(vocabulary: Vocabulary, order?: Int32Array) {
    const word = (id: number): string => vocabulary.word(order ? order[id] : id);
    this.size = vocabulary.size;
    this.starts = new Uint32Array(this.size + 1);
    for (let id = 0; id < this.size; id++) this.starts[id + 1] = this.starts[id] + Buffer.byteLength(word(id));
    this.bytes = Buffer.alloc(this.starts[this.size]);
    for (let id = 0; id < this.size; id++) this.bytes.write(word(id), this.starts[id]);
  }

  /** An upper bound on the memory of these spellings and of the vocabulary that they came from. */
  get heldBytes(): number {
    return 5 * this.bytes.length + 32 * this.size;
  }

  text(id: number): string {
    return this.bytes.toString('utf8', this.starts[id], this.starts[id + 1]);
  }

  /** All ids, in the byte order of their words. */
  sortedIds(): Int32Array {
    const { bytes, starts } = this;
    return Int32Array.from({ length: this.size }, (_, id) => id).sort((a, b) => {
      const aLength = starts[a + 1] - starts[a];
      const bLength = starts[b + 1] - starts[b];
      for (let at = 0; at < aLength && at < bLength; at++) {
        const difference = bytes[starts[a] + at] - bytes[starts[b] + at];
        if (difference !== 0) return difference;
      }
      return aLength - bLength;
    });
  }
}
