import { type NumberArray, toShared, withRoom } from './arrays.js';
import { bringWhole, byStretches, type DeferredArray } from './deferred.js';
import { hashText } from './hash.js';

export const NO_WORD = -1;

/** Words and their ids, counted from 0 in order of arrival. It lives in typed arrays, so no Map limits it. */
export class Vocabulary {
  /** UTF-16 units of all words; word `id` fills `starts[id]` to `starts[id + 1]`. */
  private units: Uint16Array = new Uint16Array(1024);
  private starts: Uint32Array = new Uint32Array(256);
  /** Open addressing, at most half full: id + 1, or 0 where empty. */
  private slots: Int32Array = new Int32Array(512);
  private count: number = 0;
  /** The three arrays, for as long as any may be partly on disk. */
  private stored: Record<'units' | 'starts' | 'slots', DeferredArray> | undefined = undefined;

  /** Opens what `pack` gave under the same name. The result is for reading only. */
  static unpack(arrays: Record<string, NumberArray>, name: string): Vocabulary {
    const vocabulary = new Vocabulary();
    const stored = {
      units: byStretches<Uint16Array>(arrays, `${name}.units`),
      starts: byStretches<Uint32Array>(arrays, `${name}.starts`),
      slots: byStretches<Int32Array>(arrays, `${name}.slots`),
    };
    vocabulary.units = stored.units.cells;
    vocabulary.starts = stored.starts.cells;
    vocabulary.slots = stored.slots.cells;
    if (!Object.values(stored).every(({ isWhole }) => isWhole)) vocabulary.stored = stored;
    vocabulary.count = vocabulary.starts.length - 1;
    return vocabulary;
  }

  pack(name: string): Record<string, NumberArray> {
    Object.values(this.stored ?? {}).forEach(bringWhole);
    return {
      [`${name}.units`]: toShared(this.units.subarray(0, this.starts[this.count])),
      [`${name}.starts`]: toShared(this.starts.subarray(0, this.count + 1)),
      [`${name}.slots`]: toShared(this.slots),
    };
  }

  get size(): number {
    return this.count;
  }

  /** The length of all words together. */
  get characters(): number {
    return this.stored?.units.cells.length ?? this.starts[this.count];
  }

  /** The id of `text`, or of a stretch of it; `NO_WORD` if it is absent. */
  find(text: string, start: number = 0, end: number = text.length): number {
    return this.slots[this.slotOf(text, start, end)] - 1;
  }

  add(text: string, start: number = 0, end: number = text.length): number {
    const slot = this.slotOf(text, start, end);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    const id = this.count++;
    const offset = this.starts[id];
    this.units = withRoom(this.units, offset + end - start);
    for (let at = start; at < end; at++) this.units[offset + at - start] = text.charCodeAt(at);
    this.starts = withRoom(this.starts, id + 2);
    this.starts[id + 1] = offset + end - start;
    this.slots[slot] = id + 1;
    if (this.count * 2 > this.slots.length) this.rehash();
    return id;
  }

  word(id: number): string {
    if (this.stored !== undefined) this.bringWord(id);
    let word = '';
    for (let at = this.starts[id]; at < this.starts[id + 1]; at++) word += String.fromCharCode(this.units[at]);
    return word;
  }

  private slotOf(text: string, start: number, end: number): number {
    const { slots, starts, units } = this;
    const mask = slots.length - 1;
    for (let slot = hashText(text, start, end) & mask; ; slot = (slot + 1) & mask) {
      if (this.stored !== undefined) this.stored.slots.bring(slot, slot + 1);
      const id = slots[slot] - 1;
      if (id === NO_WORD) return slot;
      if (this.stored !== undefined) this.bringWord(id);
      let unit = starts[id];
      if (starts[id + 1] - unit !== end - start) continue;
      let at = start;
      while (at < end && units[unit++] === text.charCodeAt(at)) at++;
      if (at === end) return slot;
    }
  }

  private bringWord(id: number): void {
    const { units, starts, slots } = this.stored as Record<string, DeferredArray>;
    starts.bring(id, id + 2);
    units.bring(this.starts[id], this.starts[id + 1]);
    if (units.isWhole && starts.isWhole && slots.isWhole) this.stored = undefined;
  }

  private rehash(): void {
    this.slots = new Int32Array(this.slots.length * 2);
    for (let id = 0; id < this.count; id++) {
      const word = this.word(id);
      this.slots[this.slotOf(word, 0, word.length)] = id + 1;
    }
  }
}
