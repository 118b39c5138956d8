import { sharedArray } from '../../models/arrays.js';

/** Jumps from -`NEAR` to `NEAR` have a probability each. Beyond them it falls by a constant factor a word. */
export const NEAR = 4;

// A jump distribution: the probabilities of the jumps from -NEAR - 1 to NEAR + 1, then the factors to the left and
// to the right. Counts have the same layout: the outer two take all far jumps, and the last two sum how much further
// than NEAR + 1 those went.
export const STAY: number = NEAR + 1;
export const FAR_LEFT = 0;
export const FAR_RIGHT: number = 2 * STAY;
export const LEFT_DECAY: number = FAR_RIGHT + 1;
export const RIGHT_DECAY: number = FAR_RIGHT + 2;
export const JUMP_CELLS: number = FAR_RIGHT + 3;

/** The most frequent words each have their own distribution for the jump that emits them. The rest share class 0. */
export const JUMP_CLASSES = 128;
/** How many jumps a class must see before its own counts weigh as much as those of all classes. */
const CLASS_PRIOR = 100;
/** With a steeper fall, the longest jumps would underflow. */
const LEAST_DECAY = 0.5;
/** Counts that favour short steps forward. They are the first guess, and keep every jump possible. */
const PRIOR_COUNTS: readonly number[] = [3, 0.6, 0.7, 0.9, 1.2, 1.5, 7, 2, 1.2, 0.8, 3, 15, 15];

export function jumpClasses(frequency: Int32Array): Uint8Array {
  const classes = sharedArray(Uint8Array, frequency.length);
  const least = Math.max(frequency.toSorted().at(-JUMP_CLASSES) ?? 0, 1);
  let next = 1;
  for (let word = 0; word < frequency.length; word++) if (frequency[word] > least) classes[word] = next++;
  return classes;
}

export function emptyJumps(): Float64Array {
  return sharedArray(Float64Array, JUMP_CLASSES * JUMP_CELLS);
}

function jumpTotal(counts: readonly number[]): number {
  return counts.slice(FAR_LEFT, FAR_RIGHT + 1).reduce((sum, count) => sum + count);
}

export function estimateJumps(counts: Float64Array, jumps: Float64Array): void {
  const pooled = [...PRIOR_COUNTS];
  for (let cell = 0; cell < counts.length; cell++) pooled[cell % JUMP_CELLS] += counts[cell];
  const priorScale = CLASS_PRIOR / jumpTotal(pooled);
  for (let at = 0; at < jumps.length; at += JUMP_CELLS) {
    const own = pooled.map((count, cell) => counts[at + cell] + count * priorScale);
    const total = jumpTotal(own);
    for (let cell = FAR_LEFT; cell <= FAR_RIGHT; cell++) jumps[at + cell] = own[cell] / total;
    for (const [far, decay] of [
      [FAR_LEFT, LEFT_DECAY],
      [FAR_RIGHT, RIGHT_DECAY],
    ]) {
      jumps[at + decay] = Math.max(own[decay] / (own[decay] + own[far]), LEAST_DECAY);
      jumps[at + far] *= 1 - jumps[at + decay];
    }
  }
}
