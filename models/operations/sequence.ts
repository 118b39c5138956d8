import { withRoom } from '../arrays.js';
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

/** Word links, as a phrase pair has them. */
export interface Links {
  readonly linkCount: number;
  linkSource(link: number): number;
  linkTarget(link: number): number;
}

const LINKED = 1;
const VISITED = 2;
const END = -1;

/**
 * Tells a sentence pair or a phrase pair in target order, after Durrani et al. (2011). Each target word is one
 * operation together with its source words. A source word without a link is one too, and follows the word before it.
 * A jump stands wherever the next source word is not the neighbour of the last.
 */
export class OperationTeller {
  /**
   * The operations: 30 bits of a hash of the words, or the complement of a place in `JUMPS`. A jump to the first source
   * word is left out, since it depends on what went before.
   */
  codes: Int32Array = new Int32Array(1);
  count: number = 0;
  /** The source words that are visited first and last; -1 if there is none. */
  first: number = -1;
  last: number = -1;
  private marks: Int32Array = new Int32Array(1);
  /** Chains of links by rising source word: cell `link` holds the next one, and cell `linkCount + target` the first. */
  private chains: Int32Array = new Int32Array(1);

  tell(
    source: ArrayLike<number>,
    sourceLength: number,
    target: ArrayLike<number>,
    targetLength: number,
    links: Links,
  ): void {
    this.codes = withRoom(this.codes, 2 * (sourceLength + targetLength));
    this.count = 0;
    this.first = -1;
    this.last = -1;
    this.chain(sourceLength, targetLength, links);
    const { chains } = this;
    this.addUnlinked(source, sourceLength, 0);
    for (let word = 0; word < targetLength; word++) {
      let key = mixHash(HASH_SEED, target[word]);
      let mayJump = true;
      for (let link = chains[links.linkCount + word]; link !== END; link = chains[link]) {
        const position = links.linkSource(link);
        key = mixHash(key, source[position]);
        if (this.marks[position] === VISITED) continue;
        this.visit(position, mayJump);
        mayJump = false;
      }
      this.codes[this.count++] = key >>> 2;
      for (let link = chains[links.linkCount + word]; link !== END; link = chains[link])
        this.addUnlinked(source, sourceLength, links.linkSource(link) + 1);
    }
  }

  private chain(sourceLength: number, targetLength: number, links: Links): void {
    const { linkCount } = links;
    this.marks = withRoom(this.marks, sourceLength);
    this.chains = withRoom(this.chains, linkCount + targetLength);
    const { marks, chains } = this;
    for (let word = 0; word < sourceLength; word++) marks[word] = 0;
    for (let word = 0; word < targetLength; word++) chains[linkCount + word] = END;
    for (let link = 0; link < linkCount; link++) {
      const position = links.linkSource(link);
      marks[position] = LINKED;
      let before = linkCount + links.linkTarget(link);
      while (chains[before] !== END && links.linkSource(chains[before]) < position) before = chains[before];
      if (chains[before] !== END && links.linkSource(chains[before]) === position) continue;
      chains[link] = chains[before];
      chains[before] = link;
    }
  }

  private visit(position: number, mayJump: boolean): void {
    const jump = mayJump && this.first >= 0 ? jumpKind(position - this.last - 1) : NO_JUMP;
    if (jump !== NO_JUMP) this.codes[this.count++] = ~jump;
    if (this.first < 0) this.first = position;
    this.last = position;
    this.marks[position] = VISITED;
  }

  private addUnlinked(source: ArrayLike<number>, sourceLength: number, from: number): void {
    for (let position = from; position < sourceLength && this.marks[position] === 0; position++) {
      this.visit(position, true);
      this.codes[this.count++] = mixHash(mixHash(HASH_SEED, NO_TARGET), source[position]) >>> 2;
    }
  }
}

/** As the model spells it: a jump, or five letters from `?` to `~`. */
export function spellOperation(code: number): string {
  if (code < 0) return JUMPS[~code];
  const letter = (shift: number): number => 63 + ((code >>> shift) & 63);
  return String.fromCharCode(letter(0), letter(6), letter(12), letter(18), letter(24));
}

const teller: OperationTeller = new OperationTeller();

/** What `OperationTeller` gives, in the model's spelling. */
export function operationsOf(
  sourceKeys: readonly number[],
  targetKeys: readonly number[],
  links: readonly (readonly [number, number])[],
): { tokens: string[]; first: number; last: number } {
  teller.tell(sourceKeys, sourceKeys.length, targetKeys, targetKeys.length, {
    linkCount: links.length,
    linkSource: (link): number => links[link][0],
    linkTarget: (link): number => links[link][1],
  });
  const tokens: string[] = [];
  for (let at = 0; at < teller.count; at++) tokens.push(spellOperation(teller.codes[at]));
  return { tokens, first: teller.first, last: teller.last };
}
