import { MAX_PIECE_WORDS } from './corpus.js';
import { FAR_LEFT, FAR_RIGHT, JUMP_CELLS, LEFT_DECAY, NEAR, RIGHT_DECAY, STAY } from './jumps.js';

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

/**
 * Moves the mass of each state along every jump, in time linear in the row. With `way` -1 the jumps run backwards.
 * It fills `to` from the start state, at `FIRST - 1`, to the end state, at `FIRST + length`.
 */
function spread(
  from: Float64Array,
  row: number,
  length: number,
  jumps: Float64Array,
  at: number,
  way: 1 | -1,
  to: Float64Array,
): void {
  const stay = at + STAY;
  const left4 = jumps[stay - 4 * way];
  const left3 = jumps[stay - 3 * way];
  const left2 = jumps[stay - 2 * way];
  const left1 = jumps[stay - way];
  const none = jumps[stay];
  const right1 = jumps[stay + way];
  const right2 = jumps[stay + 2 * way];
  const right3 = jumps[stay + 3 * way];
  const right4 = jumps[stay + 4 * way];
  const farRight = jumps[stay + STAY * way];
  const farLeft = jumps[stay - STAY * way];
  const rightDecay = jumps[at + (way > 0 ? RIGHT_DECAY : LEFT_DECAY)];
  const leftDecay = jumps[at + (way > 0 ? LEFT_DECAY : RIGHT_DECAY)];
  // A sliding window over `from`, so that each state is read once.
  let back4 = 0;
  let back3 = 0;
  let back2 = 0;
  let back1 = 0;
  let here = from[row + FIRST - 1];
  let ahead1 = from[row + FIRST];
  let ahead2 = from[row + FIRST + 1];
  let ahead3 = from[row + FIRST + 2];
  let far = 0;
  for (let state = FIRST - 1; state <= FIRST + length; state++) {
    const ahead4 = from[row + state + 4];
    to[state] =
      far * farRight +
      back4 * right4 +
      (back3 * right3 + back2 * right2) +
      (back1 * right1 + here * none) +
      (ahead1 * left1 + ahead2 * left2 + (ahead3 * left3 + ahead4 * left4));
    far = far * rightDecay + back4;
    back4 = back3;
    back3 = back2;
    back2 = back1;
    back1 = here;
    here = ahead1;
    ahead1 = ahead2;
    ahead2 = ahead3;
    ahead3 = ahead4;
  }
  far = 0;
  for (let state = FIRST + length - STAY; state >= FIRST - 1; state--) {
    far = far * leftDecay + from[row + state + STAY];
    to[state] += far * farLeft;
  }
}

/**
 * One direction of one pair: each step emits a word, from a state (a word of the other side) or from nothing, which
 * leaves the state as it is. The chain starts before the first state and ends with a jump past the last.
 */
export class Chain {
  steps: number = 0;
  states: number = 0;
  /** At `step * states + state`. Emission scores going in; posterior probabilities coming out. */
  readonly links: Float64Array = new Float64Array(MAX_PIECE_WORDS ** 2);
  /** The same for emission from nothing, by step. */
  readonly unlinked: Float64Array = new Float64Array(MAX_PIECE_WORDS);
  /** The jump class of each step. */
  readonly classes: Uint8Array = new Uint8Array(MAX_PIECE_WORDS);
  /** Row `step` is the distribution of the state before that step, given the steps before it. */
  private readonly before: Float64Array = new Float64Array((MAX_PIECE_WORDS + 1) * (MAX_PIECE_WORDS + ROW_PADDING));
  /** For each cell of `links`: the forward mass that jumps to it, and in the end the posterior of that jump. */
  private readonly arriving: Float64Array = new Float64Array(MAX_PIECE_WORDS ** 2);
  /** The score of a step that leaves the state as it is: unlinked or stray. */
  private readonly staying: Float64Array = new Float64Array(MAX_PIECE_WORDS);
  private readonly scales: Float64Array = new Float64Array(MAX_PIECE_WORDS);
  private readonly after: Float64Array = new Float64Array(MAX_PIECE_WORDS + ROW_PADDING);
  private readonly leaving: Float64Array = new Float64Array(MAX_PIECE_WORDS + ROW_PADDING);
  private readonly moved: Float64Array = new Float64Array(MAX_PIECE_WORDS + ROW_PADDING);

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
  infer(jumps: Float64Array): void {
    this.forward(jumps);
    this.backward(jumps);
  }

  /** Adds the jumps that lead to links of the given weights to `counts`. It follows `infer`. */
  countJumps(weights: Float64Array, jumps: Float64Array, counts: Float64Array): void {
    const { steps, states, before, moved: shares } = this;
    for (let step = 0; step < steps; step++) {
      const row = step * (states + ROW_PADDING) + FIRST;
      const at = this.classes[step] * JUMP_CELLS;
      for (let state = 0; state < states; state++) {
        const link = step * states + state;
        if (!(weights[link] >= LEAST_COUNTED)) continue;
        // The part of the link that is stray has no jump.
        const weight = weights[link] * (this.arriving[link] / this.links[link]);
        shares.fill(0, 0, JUMP_CELLS);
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

  private forward(jumps: Float64Array): void {
    const { steps, states, links, unlinked, before, arriving, staying, moved } = this;
    const width = states + ROW_PADDING;
    before.fill(0, 0, (steps + 1) * width);
    before[FIRST - 1] = 1;
    for (let step = 0; step < steps; step++) {
      const row = step * width;
      const cells = step * states;
      spread(before, row, states, jumps, this.classes[step] * JUMP_CELLS, 1, moved);
      let total = 0;
      let emissions = 0;
      for (let state = 0; state < states; state++) {
        emissions += links[cells + state];
        const mass = moved[FIRST + state] * links[cells + state];
        arriving[cells + state] = mass;
        total += mass;
      }
      staying[step] = unlinked[step] + (STRAY * emissions) / states;
      const scale = 1 / (total + staying[step]);
      const kept = staying[step] * scale;
      this.scales[step] = scale;
      before[row + width + FIRST - 1] = before[row + FIRST - 1] * kept;
      for (let state = 0; state < states; state++) {
        before[row + width + FIRST + state] = arriving[cells + state] * scale + before[row + FIRST + state] * kept;
      }
    }
  }

  private backward(jumps: Float64Array): void {
    const { steps, states, links, unlinked, before, arriving, staying, after, leaving, moved } = this;
    const width = states + ROW_PADDING;
    leaving.fill(0, 0, width);
    leaving[FIRST + states] = 1;
    spread(leaving, 0, states, jumps, 0, -1, after);
    leaving[FIRST + states] = 0;
    let ending = 0;
    for (let state = FIRST - 1; state < FIRST + states; state++) {
      after[state] += LEAST_ENDING;
      ending += before[steps * width + state] * after[state];
    }
    for (let state = FIRST - 1; state < FIRST + states; state++) after[state] /= ending;
    for (let step = steps - 1; step >= 0; step--) {
      const cells = step * states;
      const scale = this.scales[step];
      let linked = 0;
      for (let state = 0; state < states; state++) {
        const future = after[FIRST + state] * scale;
        leaving[FIRST + state] = links[cells + state] * future;
        const posterior = arriving[cells + state] * future;
        arriving[cells + state] = posterior;
        linked += posterior;
      }
      spread(leaving, 0, states, jumps, this.classes[step] * JUMP_CELLS, -1, moved);
      const kept = staying[step] * scale;
      for (let state = FIRST - 1; state < FIRST + states; state++) after[state] = moved[state] + after[state] * kept;
      const stayed = Math.max(1 - linked, 0) / staying[step];
      const strayed = (stayed * STRAY) / states;
      for (let cell = cells; cell < cells + states; cell++) links[cell] = arriving[cell] + links[cell] * strayed;
      unlinked[step] *= stayed;
    }
  }
}
