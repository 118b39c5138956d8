export const LONGEST_ENDING = 3;
export const SHORTEST_STEM = 4;
const FEWEST_AGREEMENTS = 3;
const LEAST_RATE = 0.1;
/** Added to each count of pairs, so that a few lucky ones do not make a rule. */
const DOUBT = 10;

/** Words that differ only by these two endings have the same translation at this rate. */
export type EndingChange = [from: string, to: string, rate: number];

/** Compares all known words that share a stem. */
export function learnEndings(translations: ReadonlyMap<string, number>): EndingChange[] {
  const stems = new Map<string, string[]>();
  for (const word of translations.keys()) {
    for (let cut = 0; cut <= LONGEST_ENDING && word.length - cut >= SHORTEST_STEM; cut++) {
      const stem = word.slice(0, word.length - cut);
      if (!stems.get(stem)?.push(word)) stems.set(stem, [word]);
    }
  }
  const tallies = new Map<string, { pairs: number; agreements: number }>();
  for (const [{ length }, words] of stems) {
    for (const one of words) {
      for (const other of words) {
        // Each pair counts once, at the longest stem that it shares.
        if (one[length] === other[length]) continue;
        const key = `${one.slice(length)} ${other.slice(length)}`;
        const tally = tallies.get(key) ?? { pairs: 0, agreements: 0 };
        tallies.set(key, tally);
        tally.pairs++;
        if (translations.get(one) === translations.get(other)) tally.agreements++;
      }
    }
  }
  return [...tallies].flatMap(([key, { pairs, agreements }]): EndingChange[] => {
    const [from, to] = key.split(' ');
    const rate = agreements / (pairs + DOUBT);
    return agreements >= FEWEST_AGREEMENTS && rate >= LEAST_RATE ? [[from, to, Number(rate.toFixed(3))]] : [];
  });
}
