/** Every path of a small lattice, as its arcs. */
export function allPaths(lattice, node = 0) {
  if (node === lattice.nodeCount - 1) return [[]];
  return lattice.arcs
    .filter(({ from }) => from === node)
    .flatMap((arc) => allPaths(lattice, arc.to).map((rest) => [arc, ...rest]));
}
