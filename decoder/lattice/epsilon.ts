import { LimitError } from '../../models/errors.js';
import { type Arc, type Lattice, MAX_LATTICE_ARCS, makeArc } from './lattice.js';

/** The word of an arc that reads nothing. */
export const EPSILON = '*EPS*';

/** With several scores, many ways to one node may each be best in some, and every new way is compared with them all. */
const MAX_COMPARISONS = 5_000_000;

function checkGrowth(count: number, limit: number): void {
  if (count <= limit) return;
  throw new LimitError(
    `the empty arcs (${EPSILON}) open too many ways, over ${MAX_LATTICE_ARCS} arcs' worth; prune or split the input`,
  );
}

/** A way to a node over empty arcs alone. */
interface Shortcut {
  node: number;
  scores: readonly number[];
}

function sum(one: readonly number[], other: readonly number[]): number[] {
  return one.map((score, index) => score + other[index]);
}

/** Of two ways to one node, the one that is no better in any score is dropped. */
function addShortcut(shortcuts: Map<number, Shortcut[]>, shortcut: Shortcut): void {
  const beats = (one: Shortcut, other: Shortcut): boolean => one.scores.every((score, at) => score >= other.scores[at]);
  const rivals = shortcuts.get(shortcut.node) ?? [];
  if (rivals.some((rival) => beats(rival, shortcut))) return;
  shortcuts.set(shortcut.node, [...rivals.filter((rival) => !beats(shortcut, rival)), shortcut]);
}

/**
 * Folds each empty arc into the word after it, or at the end into the word before it. Node numbers stay. A path
 * without any word is dropped, unless there is no other.
 */
export function withoutEpsilons(nodeCount: number, arcs: readonly Arc[]): Lattice {
  if (!arcs.some((arc) => arc.word === EPSILON)) return onWholePaths(nodeCount, arcs);
  const leaving: Arc[][] = Array.from({ length: nodeCount }, () => []);
  for (const arc of arcs) leaving[arc.from].push(arc);
  const zero = arcs[0].scores.map(() => 0);
  const closures: Shortcut[][] = new Array(nodeCount);
  let ways = 0;
  let comparisons = 0;
  for (let node = nodeCount - 1; node >= 0; node--) {
    const shortcuts = new Map<number, Shortcut[]>([[node, [{ node, scores: zero }]]]);
    for (const arc of leaving[node].filter(({ word }) => word === EPSILON)) {
      ways += closures[arc.to].length;
      checkGrowth(ways, MAX_LATTICE_ARCS);
      for (const next of closures[arc.to]) {
        comparisons += (shortcuts.get(next.node)?.length ?? 0) * zero.length;
        checkGrowth(comparisons, MAX_COMPARISONS);
        addShortcut(shortcuts, { node: next.node, scores: sum(arc.scores, next.scores) });
      }
    }
    closures[node] = [...shortcuts.values()].flat();
  }
  const end = nodeCount - 1;
  const endings = closures.map((closure, node) => (node === end ? [] : closure.filter((way) => way.node === end)));
  const worded = leaving.map((own) => own.filter(({ word }) => word !== EPSILON));
  const folded: Arc[] = [];
  for (const [from, closure] of closures.entries()) {
    for (const shortcut of closure) {
      for (const arc of worded[shortcut.node]) {
        checkGrowth(folded.length + 1 + endings[arc.to].length, MAX_LATTICE_ARCS);
        const scores = sum(shortcut.scores, arc.scores);
        folded.push(makeArc(arc, from, arc.to, scores));
        for (const ending of endings[arc.to]) folded.push(makeArc(arc, from, end, sum(scores, ending.scores)));
      }
    }
  }
  return onWholePaths(nodeCount, folded);
}

function onWholePaths(nodeCount: number, arcs: readonly Arc[]): Lattice {
  const reached = new Uint8Array(nodeCount);
  const finishes = new Uint8Array(nodeCount);
  reached[0] = 1;
  finishes[nodeCount - 1] = 1;
  for (const arc of arcs) reached[arc.to] |= reached[arc.from];
  for (let index = arcs.length - 1; index >= 0; index--) finishes[arcs[index].from] |= finishes[arcs[index].to];
  const kept = arcs.filter((arc) => reached[arc.from] && finishes[arc.to]);
  return { nodeCount: kept.length > 0 ? nodeCount : 1, arcs: kept };
}
