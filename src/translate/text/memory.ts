import { createHash } from 'node:crypto';
import { firstPlace, withRoom } from '../../../models/arrays.js';
import type { Format, Packed } from '../../../models/container.js';
import { byStretches } from '../../../models/deferred.js';
import { splitTokens } from '../../../models/tokens.js';

export const MEMORY_FORMAT: Format = { kind: 'translation memory', version: 1 };

/** 64 bits that stand for a line, whatever its spacing. */
function keyOf(line: string): bigint {
  return createHash('sha1').update(splitTokens(line).join(' ')).digest().readBigUInt64LE();
}

/** Collects the pairs of a corpus. Of several translations of one line, the last is kept. */
export class MemoryBuilder {
  private keys: Uint32Array = new Uint32Array(0);
  private ends: Float64Array = new Float64Array(0);
  private text: Uint8Array = new Uint8Array(0);
  private count: number = 0;

  add(source: string, target: string): void {
    const bytes = Buffer.from(splitTokens(target).join(' '));
    if (bytes.length === 0 || source.trim() === '') return;
    const start = this.ends[this.count - 1] ?? 0;
    this.keys = withRoom(this.keys, 2 * this.count + 2);
    this.ends = withRoom(this.ends, this.count + 1);
    this.text = withRoom(this.text, start + bytes.length);
    new BigUint64Array(this.keys.buffer)[this.count] = keyOf(source);
    this.text.set(bytes, start);
    this.ends[this.count++] = start + bytes.length;
  }

  /** `keys` and `ends` are in the order of the corpus, and `order` lists the lines by key, the later one first. */
  pack(): Packed {
    const { count } = this;
    const keys = new BigUint64Array(this.keys.buffer, 0, count);
    const order = Uint32Array.from(keys.keys()).sort((one, other) =>
      keys[one] === keys[other] ? other - one : keys[one] < keys[other] ? -1 : 1,
    );
    const text = this.text.subarray(0, this.ends[count - 1] ?? 0);
    const arrays = { keys: this.keys.subarray(0, 2 * count), ends: this.ends.subarray(0, count), order, text };
    return { ...MEMORY_FORMAT, meta: {}, arrays };
  }
}

/** The translations that a system was trained on, by their source lines. */
export class TranslationMemory {
  constructor(private readonly packed: Packed) {}

  find(line: string): string | undefined {
    const key = keyOf(line);
    const count = byStretches(this.packed.arrays, 'order').cells.length;
    const place = firstPlace(count, (at) => this.keyAt(at) >= key);
    if (place === count || this.keyAt(place) !== key) return undefined;
    const found = this.cell('order', place);
    const [start, end] = [found > 0 ? this.cell('ends', found - 1) : 0, this.cell('ends', found)];
    const text = byStretches<Uint8Array>(this.packed.arrays, 'text');
    text.bring(start, end);
    return Buffer.from(text.cells.slice(start, end)).toString();
  }

  private keyAt(place: number): bigint {
    const low = 2 * this.cell('order', place);
    return BigInt(this.cell('keys', low)) + (BigInt(this.cell('keys', low + 1)) << 32n);
  }

  private cell(name: string, at: number): number {
    const array = byStretches(this.packed.arrays, name);
    array.bring(at, at + 1);
    return array.cells[at];
  }
}
