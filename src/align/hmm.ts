import { bytesOf } from '../../models/arrays.js';
import { Allocator, Machine } from '../../models/context/machine.js';
import { loadKernels } from '../io/kernels.js';
import { MAX_PIECE_WORDS } from './corpus.js';
import { FAR_LEFT, FAR_RIGHT, JUMP_CELLS, JUMP_CLASSES, LEFT_DECAY, NEAR, RIGHT_DECAY, STAY } from './jumps.js';

/** A row of states has zeros on both sides, so that jumps need no bounds. Word `i` is at `FIRST + i`. */
const FIRST: number = NEAR + 2;
const ROW_PADDING: number = 2 * FIRST;
const LEAST_COUNTED = 0.05;
/** Added to the probability of the last jump, which would underflow from far away. */
export const LEAST_ENDING = 1e-9;
/**
 * The chance that a word strays: it is emitted from any state, as in Model 1, and the chain stays where it is.
 * A verb that alone moves far would otherwise pay for two long jumps, and lose its link.
 */
export const STRAY = 0.03;

/** What a link keeps of its weight when the other direction has no belief in it. It allows one-to-many links. */
const DISSENT = 0.02;

/** The functions of kernels/chain.ts. */
type ChainKernels = Record<'chainForward' | 'chainBackward' | 'chainAgree', (...numbers: number[]) => void>;

const LINK_CELLS: number = MAX_PIECE_WORDS ** 2;
const ROW_CELLS: number = MAX_PIECE_WORDS + ROW_PADDING;

/**
 * One direction of one pair: each step emits a word, from a state (a word of the other side) or from nothing, which
 * leaves the state as it is. The chain starts before the first state and ends with a jump past the last.
 */
export class Chain {
  steps: number = 0;
  states: number = 0;
  /** The distributions that `infer` uses, as jumps.ts lays them out. */
  readonly jumps: Float64Array;
  /** At `step * states + state`. Emission scores going in; posterior probabilities coming out. */
  readonly links: Float64Array;
  /** The same for emission from nothing, by step. */
  readonly unlinked: Float64Array;
  /** The posteriors after `agreeWith`. */
  readonly agreed: Float64Array;
  /** The jump class of each step. */
  readonly classes: Uint8Array;
  /** Row `step` is the distribution of the state before that step, given the steps before it. */
  private readonly before: Float64Array;
  /** For each cell of `links`: the forward mass that jumps to it, and in the end the posterior of that jump. */
  private readonly arriving: Float64Array;
  private readonly shares: Float64Array = new Float64Array(JUMP_CELLS);
  private readonly kernels: ChainKernels;
  /** The addresses that the forward kernel takes, and the two more of the backward one. */
  private readonly addresses: number[];

  constructor(machine: Machine, memory: Allocator) {
    const floats = (count: number): Float64Array => {
      const at = memory.cells(2 * count);
      machine.reserve(memory.end);
      return new Float64Array(machine.memory.buffer, 4 * at, count);
    };
    this.kernels = machine.kernels as unknown as ChainKernels;
    this.jumps = floats(JUMP_CLASSES * JUMP_CELLS);
    this.links = floats(LINK_CELLS);
    this.unlinked = floats(MAX_PIECE_WORDS);
    this.agreed = floats(LINK_CELLS);
    this.classes = bytesOf(floats(MAX_PIECE_WORDS / 8));
    this.before = floats((MAX_PIECE_WORDS + 1) * ROW_CELLS);
    this.arriving = floats(LINK_CELLS);
    // By step: the score of leaving the state as it is, and the scale. By state: moved, after and leaving.
    const scratch = [MAX_PIECE_WORDS, MAX_PIECE_WORDS, 2 * ROW_CELLS, ROW_CELLS, ROW_CELLS].map(floats);
    const arrays = [this.jumps, this.classes, this.links, this.unlinked, this.before, this.arriving, ...scratch];
    this.addresses = arrays.map(({ byteOffset }) => byteOffset);
  }

  /** Posteriors under Model 1, where word order counts for nothing. */
  inferUnordered(): void {
    const { steps, states, links, unlinked } = this;
    for (let step = 0; step < steps; step++) {
      const end = (step + 1) * states;
      let total = unlinked[step] * states;
      for (let cell = step * states; cell < end; cell++) total += links[cell];
      const scale = 1 / total;
      for (let cell = step * states; cell < end; cell++) links[cell] *= scale;
      unlinked[step] *= states * scale;
    }
  }

  /** Posteriors under the hidden Markov model, by the forward-backward algorithm. */
  infer(): void {
    const { kernels, steps, states, addresses } = this;
    kernels.chainForward(steps, states, STRAY, ...addresses);
    kernels.chainBackward(steps, states, STRAY, ...addresses, LEAST_ENDING);
  }

  /** Weighs each link by the other direction's belief in it. */
  agreeWith(other: Chain): void {
    const { steps, states, links, unlinked, agreed } = this;
    this.kernels.chainAgree(
      steps,
      states,
      DISSENT,
      links.byteOffset,
      unlinked.byteOffset,
      other.links.byteOffset,
      agreed.byteOffset,
    );
  }

  /** Adds the jumps that lead to links of the given weights to `counts`. It follows `infer`. */
  countJumps(weights: Float64Array, counts: Float64Array): void {
    const { steps, states, before, jumps, shares } = this;
    for (let step = 0; step < steps; step++) {
      const row = step * (states + ROW_PADDING) + FIRST;
      const at = this.classes[step] * JUMP_CELLS;
      for (let state = 0; state < states; state++) {
        const link = step * states + state;
        if (!(weights[link] >= LEAST_COUNTED)) continue;
        // The part of the link that is stray has no jump.
        const weight = weights[link] * (this.arriving[link] / this.links[link]);
        shares.fill(0);
        for (let jump = -NEAR; jump <= NEAR; jump++) {
          shares[STAY + jump] = before[row + state - jump] * jumps[at + STAY + jump];
        }
        for (let from = state - STAY, chance = jumps[at + FAR_RIGHT]; from >= -1; from--) {
          shares[FAR_RIGHT] += before[row + from] * chance;
          shares[RIGHT_DECAY] += before[row + from] * chance * (state - STAY - from);
          chance *= jumps[at + RIGHT_DECAY];
        }
        for (let from = state + STAY, chance = jumps[at + FAR_LEFT]; from < states; from++) {
          shares[FAR_LEFT] += before[row + from] * chance;
          shares[LEFT_DECAY] += before[row + from] * chance * (from - state - STAY);
          chance *= jumps[at + LEFT_DECAY];
        }
        let total = 0;
        for (let cell = FAR_LEFT; cell <= FAR_RIGHT; cell++) total += shares[cell];
        if (total > 0)
          for (let cell = 0; cell < JUMP_CELLS; cell++) counts[at + cell] += weight * (shares[cell] / total);
      }
    }
  }
}

let chains: [Chain, Chain] | undefined;

/** A thread's two directions. They hold a WebAssembly memory, so all its alignments share them, task by task. */
export function threadChains(): [forward: Chain, reverse: Chain] {
  if (chains) return chains;
  const [machine, memory] = [new Machine(loadKernels()), new Allocator()];
  chains = [new Chain(machine, memory), new Chain(machine, memory)];
  return chains;
}
