import { DataError, LimitError } from '../../models/errors.js';
import type { Markup } from '../constraints/markup.js';

/** A source word, with what is known of it. */
export interface Token {
  word: string;
  tag?: string;
  chunk?: string;
  /** Its place in the original sentence, from 0. */
  position?: number;
  /** Where a system has prepared the input: the place of the given token that it was made from. */
  origin?: number;
  /** What is copied if the word is unknown, where that differs, as for a lemma. */
  surface?: string;
}

export interface Arc extends Token {
  from: number;
  to: number;
  /** Natural logarithms, as many on every arc. */
  scores: readonly number[];
}

/**
 * Alternative inputs as a graph from node 0 to node `nodeCount - 1`. Arcs are sorted by `from`, lead to a higher
 * node, and each lies on a whole path. A lattice without arcs is the empty sentence.
 */
export interface Lattice {
  nodeCount: number;
  arcs: readonly Arc[];
  /** @internal Checked markup, whose places are depths. All paths are then equally long. */
  markup?: Markup;
  /** @internal Set if the caller spells tokens otherwise than the models do. */
  present?: (target: readonly string[]) => (string | undefined)[];
}

export const MAX_PATH_WORDS = 2000;
export const MAX_LATTICE_NODES = 20_000;
export const MAX_LATTICE_ARCS = 200_000;

const NO_SCORES: readonly number[] = [];

/** A sentence is a lattice with one path. */
export function sentenceLattice(tokens: readonly (string | Token)[]): Lattice {
  // Unlike `map`, this gives the same kind of array before and after V8 compiles it.
  const arcs = Array.from(tokens, (token, position): Arc => {
    const { word, tag, chunk, origin, surface }: Token = typeof token === 'string' ? { word: token } : token;
    const original = typeof token === 'string' ? position : (token.position ?? position);
    return makeArc({ word, tag, chunk, position: original, origin, surface }, position, position + 1, NO_SCORES);
  });
  return { nodeCount: tokens.length + 1, arcs };
}

/** All arcs are made here, so that they have one shape for the compiler. */
export function makeArc(token: Token, from: number, to: number, scores: readonly number[]): Arc {
  const { word, tag, chunk, position, origin, surface } = token;
  return { word, tag, chunk, position, origin, surface, from, to, scores };
}

export function checkLatticeSize(nodeCount: number, arcCount: number): void {
  if (nodeCount <= MAX_LATTICE_NODES && arcCount <= MAX_LATTICE_ARCS) return;
  throw new LimitError(`the input has over ${MAX_LATTICE_NODES} nodes or ${MAX_LATTICE_ARCS} arcs; split or prune it`);
}

export function checkPathWords(count: number): void {
  if (count > MAX_PATH_WORDS)
    throw new LimitError(`the input is over ${MAX_PATH_WORDS} words long; split it into sentences`);
}

/** The words of the sentence that a lattice reorders, or nothing if an arc lacks its position. */
export function originalSentence(lattice: Lattice): Token[] | undefined {
  const tokens: Token[] = [];
  for (const arc of lattice.arcs) {
    if (arc.position === undefined) return undefined;
    if (arc.position >= lattice.arcs.length) throw missingPosition();
    tokens[arc.position] ??= arc;
  }
  for (const token of tokens) if (token === undefined) throw missingPosition();
  return tokens;
}

function missingPosition(): DataError {
  return new DataError('the positions leave a gap; number the words of the original sentence from 0');
}
