/**
 * The source positions in target order. A word takes its first aligned target position, and an unaligned word that
 * of the word before it; leading unaligned words come first. Ties keep source order.
 */
export function orderFromLinks(sourceLength: number, links: readonly (readonly [number, number])[]): Int32Array {
  const targets = new Int32Array(sourceLength).fill(-1);
  for (const [source, target] of links) {
    if (targets[source] < 0 || target < targets[source]) targets[source] = target;
  }
  const order = new Int32Array(sourceLength);
  let monotone = true;
  for (let position = 1; position < sourceLength; position++) {
    order[position] = position;
    if (targets[position] < 0) targets[position] = targets[position - 1];
    else if (targets[position] < targets[position - 1]) monotone = false;
  }
  return monotone ? order : order.sort((left, right) => targets[left] - targets[right] || left - right);
}
