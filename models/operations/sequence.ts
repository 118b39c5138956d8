import type { Format } from '../container.js';
import { HASH_SEED, hashText, mixHash } from '../hash.js';
import { escapeReserved } from '../tokens.js';

/** The arrays of a language model whose words are the operations below. Changing them means a new version. */
export const OPERATION_MODEL_FORMAT: Format = { kind: 'operation sequence model', version: 1 };

export const JUMPS: readonly string[] = ['<<', '<', '>', '>>'];
export const NO_JUMP = -1;
const FARTHEST_SHORT_JUMP = 3;
const NO_TARGET = 0;

/** A place in `JUMPS`. `distance` counts the words between, and is negative to the left. */
export function jumpKind(distance: number): number {
  if (distance === 0) return NO_JUMP;
  if (distance < 0) return distance < -FARTHEST_SHORT_JUMP ? 0 : 1;
  return distance < FARTHEST_SHORT_JUMP ? 2 : 3;
}

/** Operations know words by this hash. */
export function wordKey(word: string): number {
  return hashText(escapeReserved(word));
}

export interface Operations {
  /** As the model spells them. A jump to the first source word is left out, since it depends on what went before. */
  tokens: string[];
  /** The source words that are visited first and last; -1 if there is none. */
  first: number;
  last: number;
}

/**
 * Tells a sentence pair or a phrase pair in target order, after Durrani et al. (2011). Each target word is one
 * operation together with its source words. A source word without a link is one too, and follows the word before it.
 * A jump stands wherever the next source word is not the neighbour of the last.
 */
export function operationsOf(
  sourceKeys: readonly number[],
  targetKeys: readonly number[],
  links: readonly (readonly [number, number])[],
): Operations {
  const operations: Operations = { tokens: [], first: -1, last: -1 };
  const linked: boolean[] = sourceKeys.map(() => false);
  const visited: boolean[] = sourceKeys.map(() => false);
  const sourcesOf: number[][] = targetKeys.map(() => []);
  for (const [source, target] of links) {
    linked[source] = true;
    if (!sourcesOf[target].includes(source)) sourcesOf[target].push(source);
  }
  const emit = (sources: readonly number[], targetKey: number): void => {
    let key = mixHash(HASH_SEED, targetKey);
    let jumped = false;
    for (const source of sources) {
      key = mixHash(key, sourceKeys[source]);
      if (visited[source]) continue;
      const jump = jumped || operations.first < 0 ? NO_JUMP : jumpKind(source - operations.last - 1);
      if (jump !== NO_JUMP) operations.tokens.push(JUMPS[jump]);
      if (operations.first < 0) operations.first = source;
      operations.last = source;
      visited[source] = true;
      jumped = true;
    }
    operations.tokens.push(spell(key));
  };
  const emitUnlinked = (from: number): void => {
    for (let at = from; at < sourceKeys.length && !linked[at] && !visited[at]; at++) emit([at], NO_TARGET);
  };
  emitUnlinked(0);
  for (const [target, sources] of sourcesOf.entries()) {
    if (sources.length > 1) sources.sort((one, other) => one - other);
    emit(sources, targetKeys[target]);
    for (const source of sources) emitUnlinked(source + 1);
  }
  return operations;
}

/** 30 bits of a hash, as five letters from `?` to `~`. */
function spell(key: number): string {
  const letter = (shift: number): number => 63 + ((key >>> shift) & 63);
  return String.fromCharCode(letter(2), letter(8), letter(14), letter(20), letter(26));
}
