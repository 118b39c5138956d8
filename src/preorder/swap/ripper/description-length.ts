import type { Conjunction, Coverage, Dataset } from './dataset.js';

/** Bits that name `chosen` of `size` things, at their own frequency; past half, a bit for each thing. */
function subsetBits(size: number, chosen: number): number {
  if (chosen === 0) return 0;
  // Otherwise a rule set that is wrong on most rows would be cheap to correct.
  if (2 * chosen >= size) return size;
  return -chosen * Math.log2(chosen / size) - (size - chosen) * Math.log2(1 - chosen / size);
}

/** Halved, as in Cohen (1995), since features are redundant. */
export function ruleBits(data: Dataset, { length }: Conjunction): number {
  return 0.5 * (Math.log2(length + 1) + subsetBits(data.featureCount, length));
}

/** Bits that name the false positives among the covered rows, and the false negatives among the others. */
export function exceptionBits({ total }: Dataset, uncovered: Coverage): number {
  const size = total.positives + total.negatives;
  const left = uncovered.positives + uncovered.negatives;
  return (
    Math.log2(size + 1) +
    subsetBits(size - left, total.negatives - uncovered.negatives) +
    subsetBits(left, uncovered.positives)
  );
}
