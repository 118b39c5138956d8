import { withRoom } from '../../../models/arrays.js';

/** A stable radix sort of 32-bit floats, which keeps its buffers between calls. */
export class FloatSorter {
  private keys: Int32Array = new Int32Array(0);
  private order: Int32Array = new Int32Array(0);
  private spare: Int32Array = new Int32Array(0);
  /** 256 counters for each byte of a key. */
  private readonly counts: Int32Array = new Int32Array(1024);

  /** The positions of the values in ascending order, in an array that may be longer and is reused by the next call. */
  sort(values: Float32Array): Int32Array {
    const { length } = values;
    this.keys = withRoom(this.keys, length);
    this.order = withRoom(this.order, length);
    this.spare = withRoom(this.spare, length);
    const { keys, counts } = this;
    let { order, spare } = this;
    const bits = new Int32Array(values.buffer, values.byteOffset, length);
    counts.fill(0);
    for (let at = 0; at < length; at++) {
      // As unsigned integers, these keys are in the order of the floats.
      const key = bits[at] ^ ((bits[at] >> 31) | (1 << 31));
      keys[at] = key;
      order[at] = at;
      counts[key & 255]++;
      counts[256 + ((key >>> 8) & 255)]++;
      counts[512 + ((key >>> 16) & 255)]++;
      counts[768 + (key >>> 24)]++;
    }
    for (let shift = 0, base = 0; shift < 32 && length > 0; shift += 8, base += 256) {
      if (counts[base + ((keys[0] >>> shift) & 255)] === length) continue;
      for (let digit = base, sum = 0; digit < base + 256; digit++) {
        const count = counts[digit];
        counts[digit] = sum;
        sum += count;
      }
      for (let at = 0; at < length; at++) spare[counts[base + ((keys[order[at]] >>> shift) & 255)]++] = order[at];
      const sorted = spare;
      spare = order;
      order = sorted;
    }
    return order;
  }
}
