import type { Arc, Lattice } from '../../../decoder/lattice/lattice.js';
import { LimitError } from '../../../models/errors.js';
import { bestPath } from './paths.js';

const MAX_DRAWN_ARCS = 1000;

/** Graphviz reads backslashes and entities in a label, and XML has no place for control characters. */
function escapeLabel(text: string): string {
  return text
    .replace(/["\\]/g, '\\$&')
    .replaceAll('&', '&amp;')
    .replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
}

function labelOf({ word, tag, scores }: Arc): string {
  const probabilities = scores.some((score) => score !== 0)
    ? scores.map((score) => Number(Math.exp(score).toPrecision(2)))
    : [];
  return [word, tag ?? '', probabilities.join(' ')]
    .filter((line) => line !== '')
    .map(escapeLabel)
    .join('\\n');
}

/** The lattice in Graphviz's language, from left to right, with its best path in bold blue. */
export function latticeToDot(lattice: Lattice): string {
  const best = new Set(bestPath(lattice));
  const edges = lattice.arcs.map((arc) => {
    const style = best.has(arc) ? ', color="#1f5fbf", penwidth=2, weight=10' : '';
    return `  ${arc.from} -> ${arc.to} [label="${labelOf(arc)}"${style}];`;
  });
  return [
    'digraph lattice {',
    '  rankdir=LR; ranksep=0.15;',
    '  node [shape=circle, fixedsize=true, width=0.3, fontsize=9, fontname="Helvetica"];',
    '  edge [fontsize=11, fontname="Helvetica", color="#777777", arrowsize=0.6];',
    `  ${lattice.nodeCount - 1} [shape=doublecircle];`,
    ...edges,
    '}\n',
  ].join('\n');
}

export async function latticeToSvg(lattice: Lattice): Promise<string> {
  if (lattice.arcs.length > MAX_DRAWN_ARCS) {
    throw new LimitError(
      `the lattice has over ${MAX_DRAWN_ARCS} arcs; ask for --format dot, and lay it out with Graphviz`,
    );
  }
  const { instance } = await import('@viz-js/viz');
  return (await instance()).renderString(latticeToDot(lattice), { format: 'svg' });
}
