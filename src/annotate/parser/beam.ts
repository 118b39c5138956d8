import type { WordTable } from './features.js';
import { LEFT, RIGHT, SHIFT, State, StateFeatures } from './transitions.js';
import type { Perceptron, Weights } from './weights.js';

/** Finds heads by beam search over moves. */
export class HeadFinder {
  private readonly features: StateFeatures = new StateFeatures();
  /** The sums of the last state scored, by move. */
  private readonly scores: Int32Array = new Int32Array(3);

  constructor(
    private readonly weights: Weights,
    private readonly width: number,
  ) {}

  find(words: WordTable): number[] {
    let beam = [new State()];
    for (let step = 1; step < 2 * words.length; step++) beam = this.advance(beam, words);
    return beam[0].heads();
  }

  /** Updates the perceptron that owns the weights, at the step where the right moves trail the beam most. */
  learn(words: WordTable, moves: Uint8Array, perceptron: Perceptron): void {
    let right = new State();
    let beam = [right];
    let worst = { right, found: right, lead: -1 };
    for (const move of moves) {
      beam = this.advance(beam, words);
      const before = right;
      right =
        beam.find((state) => state.previous === before && state.move === move) ??
        before.after(move, before.score + this.score(before, words)[move]);
      const lead = beam[0].score - right.score;
      if (beam[0] !== right && lead >= worst.lead) worst = { right, found: beam[0], lead };
    }
    for (let { right, found } = worst; right !== found; right = right.previous, found = found.previous) {
      perceptron.update(this.features.of(right.previous, words), right.move, 1);
      perceptron.update(this.features.of(found.previous, words), found.move, -1);
    }
    perceptron.nextStep();
  }

  private score(state: State, words: WordTable): Int32Array {
    const keys = this.features.of(state, words);
    const { cells, mask } = this.weights;
    let shift = 0;
    let left = 0;
    let right = 0;
    for (let index = 0; index < keys.length; index++) {
      const row = keys[index] & mask;
      shift += cells[row + SHIFT];
      left += cells[row + LEFT];
      right += cells[row + RIGHT];
    }
    const { scores } = this;
    scores[SHIFT] = shift;
    scores[LEFT] = left;
    scores[RIGHT] = right;
    return scores;
  }

  /** The best successors, best first. */
  private advance(beam: readonly State[], words: WordTable): State[] {
    const next: State[] = [];
    for (const state of beam) {
      const scores = this.score(state, words);
      const lastMove = state.canAttach ? RIGHT : SHIFT;
      for (let move = state.next < words.length ? SHIFT : LEFT; move <= lastMove; move++) {
        const score = state.score + scores[move];
        if (next.length === this.width && score <= next[this.width - 1].score) continue;
        let at = Math.min(next.length, this.width - 1);
        for (; at > 0 && next[at - 1].score < score; at--) next[at] = next[at - 1];
        next[at] = state.after(move, score);
      }
    }
    return next;
  }
}
