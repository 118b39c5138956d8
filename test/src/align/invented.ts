import { Random } from '../../../models/random.js';

/**
 * Pairs of two invented languages with known links. Words follow a skewed distribution, the target moves the second
 * word to the end, and it has a particle that translates nothing.
 */
export function inventedPairs(count, seed, { shortest = 4, longest = 12 } = {}) {
  const random = new Random(seed);
  const source = [];
  const target = [];
  const links = [];
  for (let pair = 0; pair < count; pair++) {
    const length = shortest + random.below(longest - shortest + 1);
    const words = Array.from({ length }, () => Math.floor(300 * random.next() ** 2));
    const order = [0, ...[...words.keys()].slice(2), 1];
    order.splice(random.below(length), 0, -1);
    source.push(words.map((word) => `s${word}`).join(' '));
    target.push(order.map((at) => (at < 0 ? 'ne' : `t${words[at]}`)).join(' '));
    links.push(words.map((_, at) => `${at}-${order.indexOf(at)}`).join(' '));
  }
  return { source, target, links };
}
