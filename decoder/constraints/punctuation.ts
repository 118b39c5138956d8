import { DataError } from '../../models/errors.js';
import { confine, depthsOf } from '../lattice/confine.js';
import { checkLatticeSize, type Lattice, originalSentence } from '../lattice/lattice.js';

const PUNCTUATION: RegExp = /^[,.!?:;"]$/;

/** Puts walls on both sides of punctuation. As in Moses, none follows the first word. */
export function wallPunctuation(lattice: Lattice): Lattice {
  const { nodeCount, arcs, markup } = lattice;
  checkLatticeSize(nodeCount, arcs.length);
  const onePath = arcs.every((arc, index) => index === 0 || arc.from === arcs[index - 1].to);
  const tokens = onePath ? arcs : originalSentence(lattice);
  const depth = depthsOf(lattice);
  const even = arcs.every(({ from, to }) => depth[to] === depth[from] + 1);
  if (!tokens || !(onePath || (even && depth[nodeCount - 1] === tokens.length))) {
    throw new DataError(
      'monotone-at-punctuation needs a sentence, or a lattice that reorders one and gives its positions; ' +
        'give --input-factors word,position, or leave the setting out',
    );
  }
  const walls = tokens.flatMap(({ word }, at) => (PUNCTUATION.test(word) ? [at, at + 1] : [])).filter((at) => at > 1);
  if (walls.length === 0) return lattice;
  const confined = onePath ? lattice : confine(lattice, new Set(walls));
  return { ...confined, markup: { ...markup, walls: [...(markup?.walls ?? []), ...walls] } };
}
