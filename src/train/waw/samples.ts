import type { Random } from '../../../models/random.js';

export type SampleVisitor = (from: number, to: number, follows: boolean, weight: number) => void;

const THINNING = 3;

/**
 * Visits the samples of one reference order: at each step the word that comes next, and every other uncovered word
 * within `window`. Farther words are thinned by 3 each time the distance doubles, and each one drawn weighs as much
 * as those it stands for, so that long jumps keep their true odds. `from` is -1 at the sentence's start.
 */
export function forEachSample(order: Int32Array, window: number, random: Random, visit: SampleVisitor): void {
  const { length } = order;
  const covered = new Uint8Array(length);
  let firstGap = 0;
  let from = -1;
  for (let step = 0; step < length; step++) {
    const next = order[step];
    covered[next] = 1;
    visit(from, next, true, 1);
    while (firstGap < length && covered[firstGap]) firstGap++;
    const longest = Math.max(length - from - 2, from + 1 - firstGap);
    for (let near = 0, far = window, stride = 1; near <= longest; near = far + 1, far *= 2, stride *= THINNING) {
      const end = Math.min(far, longest);
      for (let jump = stride === 1 ? near : near + random.below(stride); jump <= end; jump += stride) {
        const ahead = from + 1 + jump;
        const behind = from + 1 - jump;
        if (ahead < length && !covered[ahead]) visit(from, ahead, false, stride);
        if (jump > 0 && behind >= firstGap && !covered[behind]) visit(from, behind, false, stride);
      }
    }
    from = next;
  }
}
