/** What modified Kneser-Ney takes off a count of 1, of 2, and of 3 or more. */
export type Discounts = readonly [number, number, number];

export const FALLBACK_DISCOUNTS: Discounts = [0.5, 1, 1.5];

/**
 * Chen and Goodman's estimate from the number of items seen once to four times, given at those indexes.
 * There is none if a count is missing, or if a discount would leave nothing for unseen items.
 */
export function estimateDiscounts(countsOfCounts: ArrayLike<number>): Discounts | undefined {
  const ratio = countsOfCounts[1] / (countsOfCounts[1] + 2 * countsOfCounts[2]);
  const discount = (count: number): number =>
    count - ((count + 1) * ratio * countsOfCounts[count + 1]) / countsOfCounts[count];
  const discounts: Discounts = [discount(1), discount(2), discount(3)];
  return discounts.every((value) => value > 0) ? discounts : undefined;
}
