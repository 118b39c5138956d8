import { toShared } from './arrays.js';
import type { Packed } from './container.js';
import { BACKOFF, LEAF_CELLS, PROBABILITY, STATE_CELLS } from './language/layout.js';
import { Cells, PhrasePair } from './phrases/pair.js';

/** Keeps the upper 16 bits of the 32-bit float in a cell, which changes it by at most 1 part in 256. */
function roundScore(cells: Int32Array, at: number): void {
  cells[at] = (cells[at] + 0x8000) & ~0xffff;
}

/** Rounds the scores of a page of a phrase or rule table in place. */
export function roundPage(page: Int32Array, scoreCount: number): void {
  const cells = new Cells(page);
  const pair = new PhrasePair(scoreCount);
  const [entries] = page;
  for (let entry = 0; entry < entries; entry++) {
    for (let left = pair.openEntry(cells, page[1 + entries + entry]); left > 0; left--) {
      for (let score = 0; score < scoreCount; score++) roundScore(page, pair.at + 1 + score);
      if (left > 1) pair.moveTo(pair.end);
    }
  }
}

/** A copy of an n-gram model, with rounded probabilities and back-off weights. */
export function roundNgramModel(model: Packed): Packed {
  const arrays = { ...model.arrays };
  for (const [name, array] of Object.entries(arrays)) {
    const [, kind] = /^(states|leaves)\.\d+$/.exec(name) ?? [];
    if (!kind) continue;
    const cells = toShared(array as Int32Array);
    for (let at = 0; at < cells.length; at += kind === 'states' ? STATE_CELLS : LEAF_CELLS) {
      roundScore(cells, at + PROBABILITY);
      if (kind === 'states') roundScore(cells, at + BACKOFF);
    }
    arrays[name] = cells;
  }
  return { ...model, arrays };
}
