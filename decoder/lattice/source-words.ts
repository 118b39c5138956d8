import { depthsOf } from './confine.js';
import { type Arc, checkPathWords, type Lattice, originalSentence } from './lattice.js';

/** One of the longest paths. Going back from the end, it takes the arc with the best first score wherever it may. */
function longestPath(lattice: Lattice): Arc[] {
  const depth = depthsOf(lattice);
  const arcTo: (Arc | undefined)[] = new Array(lattice.nodeCount);
  for (const arc of lattice.arcs) {
    const rival = arcTo[arc.to];
    if (depth[arc.from] + 1 === depth[arc.to] && (!rival || arc.scores[0] > rival.scores[0])) arcTo[arc.to] = arc;
  }
  const path: Arc[] = [];
  for (let arc = arcTo.at(-1); arc; arc = arcTo[arc.from]) path.push(arc);
  return path.reverse();
}

/** The sentence that any lattice stands for: the one that it reorders, or without positions a longest path. */
export function sourceWords(lattice: Lattice): string[] {
  const tokens = originalSentence(lattice) ?? longestPath(lattice);
  checkPathWords(tokens.length);
  return Array.from(tokens, ({ word }) => word);
}
