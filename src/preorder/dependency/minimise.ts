/** Steps spent on choosing among orders of equal cost at one node. Nodes of ordinary size need far fewer. */
const TIE_STEPS = 20_000;
/** A node with more members keeps its order. */
export const MAX_MEMBERS = 500;

/** One word's members, numbered in sentence order: the number of words of each, and which is the head itself. */
export interface Node {
  sizes: readonly number[];
  head: number;
}

/** The sum of the squared distances from the head to the nearest word of each child's subtree. */
export function squaredDistances({ sizes, head }: Node, order: readonly number[]): number {
  let sum = 0;
  for (const step of [-1, 1]) {
    let distance = 1;
    for (let at = order.indexOf(head) + step; at >= 0 && at < order.length; at += step) {
      sum += distance ** 2;
      distance += sizes[order[at]];
    }
  }
  return sum;
}

function childrenOf({ sizes, head }: Node): number[] {
  return [...sizes.keys()].filter((member) => member !== head);
}

/**
 * Every cheapest order, but for exchanges of children of one size. Sizes grow outward on each side, or an exchange of
 * neighbours would be cheaper; so only the side of each child is open, and the words on the left are all the state.
 */
function* cheapestOrders(node: Node): Generator<number[]> {
  const { sizes, head } = node;
  const children = childrenOf(node).sort((one, other) => sizes[one] - sizes[other]);
  const placed = [0];
  for (const child of children) placed.push(placed[placed.length - 1] + sizes[child]);
  // The least cost of the children from an index on, by the number of words already on the left.
  const rest = placed.map((words) => new Float64Array(words + 1));
  const onLeft = (at: number, left: number): number => (left + 1) ** 2 + rest[at + 1][left + sizes[children[at]]];
  const onRight = (at: number, left: number): number => (placed[at] - left + 1) ** 2 + rest[at + 1][left];
  for (let at = children.length - 1; at >= 0; at--) {
    for (let left = 0; left <= placed[at]; left++) rest[at][left] = Math.min(onLeft(at, left), onRight(at, left));
  }
  function* extend(order: number[], left: number, wentRight: boolean): Generator<number[]> {
    const at = order.length - 1;
    if (at === children.length) return yield order;
    const child = children[at];
    // Children of one size fill the left first, so that no pattern of sizes comes twice.
    const mayGoLeft = !wentRight || sizes[children[at - 1]] !== sizes[child];
    if (mayGoLeft && onLeft(at, left) === rest[at][left]) yield* extend([child, ...order], left + sizes[child], false);
    if (onRight(at, left) === rest[at][left]) yield* extend([...order, child], left, true);
  }
  yield* extend([head], 0, false);
}

/** The same when only single words move: they go next to the head, and the longer children keep their order. */
function* cheapestLimitedOrders(node: Node): Generator<number[]> {
  const { sizes, head } = node;
  const single = childrenOf(node).filter((child) => sizes[child] === 1);
  const long = childrenOf(node).filter((child) => sizes[child] > 1);
  const build = ([longs, singles]: number[]): number[] =>
    long.slice(0, longs).concat(single.slice(0, singles), head, single.slice(singles), long.slice(longs));
  let cheapest: number[][] = [];
  let least = Infinity;
  for (let longs = 0; longs <= long.length; longs++) {
    for (let singles = 0; singles <= single.length; singles++) {
      const cost = squaredDistances(node, build([longs, singles]));
      if (cost < least) [least, cheapest] = [cost, []];
      if (cost === least) cheapest.push([longs, singles]);
    }
  }
  for (const split of cheapest) yield build(split);
}

/**
 * Of the orders that fit a pattern, with members of one kind exchanged at will, the one with the fewest breaks in the
 * original runs (the node's two edges count as neighbours), and then the fewest inverted pairs.
 */
function leastBroken(patterns: Iterable<number[]>, kinds: readonly number[]): number[] {
  const count = kinds.length;
  const breakCost = count * count;
  const order: number[] = [];
  const used = new Uint8Array(count);
  let best: number[] = [];
  let least = Infinity;
  let steps = 0;
  const fill = (pattern: readonly number[], cost: number): void => {
    const next = (order.at(-1) ?? -1) + 1;
    if (order.length === count) {
      const total = cost + (next === count ? 0 : breakCost);
      if (total < least) [least, best] = [total, [...order]];
      return;
    }
    let passed = 0;
    for (let member = 0; member < count && (steps < TIE_STEPS || least === Infinity); member++) {
      if (used[member]) continue;
      const extended = cost + passed++ + (member === next ? 0 : breakCost);
      if (kinds[member] !== kinds[pattern[order.length]] || extended >= least) continue;
      steps++;
      used[member] = 1;
      order.push(member);
      fill(pattern, extended);
      order.pop();
      used[member] = 0;
    }
  };
  for (const pattern of patterns) {
    fill(pattern, 0);
    steps += count;
    if (steps >= TIE_STEPS) break;
  }
  return best;
}

/** The order of a node's members with the least sum of squared distances. If `limited`, only single words move. */
export function minimalOrder(node: Node, limited: boolean): number[] {
  const { sizes, head } = node;
  if (sizes.length > MAX_MEMBERS) return [...sizes.keys()];
  const kinds = sizes.map((size, member) => (member === head || (limited && size > 1) ? ~member : size));
  return leastBroken(limited ? cheapestLimitedOrders(node) : cheapestOrders(node), kinds);
}
