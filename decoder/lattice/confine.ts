import { type Arc, type Lattice, makeArc } from './lattice.js';

/** For each node, the words on the longest path to it. */
export function depthsOf({ nodeCount, arcs }: Lattice): Int32Array {
  const depth = new Int32Array(nodeCount);
  for (const { from, to } of arcs) depth[to] = Math.max(depth[to], depth[from] + 1);
  return depth;
}

/**
 * Keeps the paths of a preordering lattice that move no word across an edge; an edge is the number of words before it.
 * If there is none, the first path is taken, with each such word put back on its own side.
 */
export function confine(lattice: Lattice, edges: ReadonlySet<number>): Lattice {
  const { nodeCount, arcs } = lattice;
  if (arcs.length === 0) return lattice;
  const depth = depthsOf(lattice);
  const segment = new Int32Array(depth[nodeCount - 1]);
  for (let at = 1; at < segment.length; at++) segment[at] = segment[at - 1] + Number(edges.has(at));
  const home = (arc: Arc): number => segment[arc.position as number];
  const reached = new Set([0]);
  const forward = arcs.filter(
    (arc) => reached.has(arc.from) && home(arc) === segment[depth[arc.from]] && reached.add(arc.to),
  );
  const finishes = new Set([nodeCount - 1]);
  const kept = forward.reverse().filter((arc) => finishes.has(arc.to) && finishes.add(arc.from));
  if (kept.length > 0) return { nodeCount, arcs: kept.reverse() };
  const path: Arc[] = [];
  for (const arc of arcs) if (arc.from === (path.at(-1)?.to ?? 0)) path.push(arc);
  path.sort((one, other) => home(one) - home(other));
  return { nodeCount: path.length + 1, arcs: path.map((arc, at) => makeArc(arc, at, at + 1, arc.scores)) };
}
