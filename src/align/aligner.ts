import type { Random } from '../../models/random.js';
import { type Corpus, pieceLength } from './corpus.js';
import { Emissions } from './emissions.js';
import { type Chain, threadChains } from './hmm.js';
import type { AlignmentModel } from './model.js';
import { SLOTS, softLink } from './soft-links.js';

/** A first link goes to the nearest to the diagonal of this many random places. */
const FIRST_DRAWS = 3;
const LEAST_KEPT = 0.01;

/** Gives pieces new soft links. One belongs to each thread. */
export class Aligner {
  private readonly forward: Chain;
  private readonly reverse: Chain;
  private readonly emissions: Emissions;
  /** The best candidates of one source word, by falling priority: one more than are kept. */
  private readonly priorities: Float64Array = new Float64Array(SLOTS + 1);
  private readonly candidates: Int32Array = new Int32Array(SLOTS + 1);

  constructor(
    private readonly corpus: Corpus,
    private readonly model: AlignmentModel,
    private readonly softLinks: Int32Array,
    isTraining: boolean,
  ) {
    [this.forward, this.reverse] = threadChains();
    this.emissions = new Emissions(corpus, model, isTraining ? softLinks : undefined);
  }

  startTask(): void {
    this.forward.jumps.set(this.model.forwardJumps);
    this.reverse.jumps.set(this.model.reverseJumps);
  }

  /** Links drawn at random, more often near the diagonal. */
  guess(piece: number, random: Random): void {
    const height = pieceLength(this.corpus.source, piece);
    const width = pieceLength(this.corpus.target, piece);
    if (width === 0) return;
    const firstSlot = this.corpus.source.starts[piece] * SLOTS;
    for (let slot = 0; slot < height * SLOTS; slot++) {
      const diagonal = (Math.floor(slot / SLOTS) + 0.5) / height;
      let place = random.next();
      for (let draw = 1; draw < FIRST_DRAWS; draw++) {
        const other = random.next();
        if (Math.abs(other - diagonal) < Math.abs(place - diagonal)) place = other;
      }
      this.softLinks[firstSlot + slot] = softLink(Math.floor(place * width), width / height / SLOTS, 1 / SLOTS);
    }
  }

  /** Aligns a piece by the HMMs, or by Model 1. With `random`, its links are sampled; without, the best are kept. */
  align(piece: number, ordered: boolean, ratesKnown: boolean, random: Random | undefined): void {
    const { forward, reverse } = this;
    this.emissions.score(piece, forward, reverse, ratesKnown);
    if (ordered) {
      forward.infer();
      reverse.infer();
    } else {
      forward.inferUnordered();
      reverse.inferUnordered();
    }
    forward.agreeWith(reverse);
    reverse.agreeWith(forward);
    const firstSlot = this.corpus.source.starts[piece] * SLOTS;
    for (let at = 0; at < reverse.steps; at++) this.keepLinks(at, firstSlot + at * SLOTS, random);
  }

  /** Counts the jumps of the piece that the HMMs aligned last. */
  countJumps(forwardCounts: Float64Array, reverseCounts: Float64Array): void {
    this.forward.countJumps(this.forward.agreed, forwardCounts);
    this.reverse.countJumps(this.reverse.agreed, reverseCounts);
  }

  /**
   * Priority sampling: a link's priority is its weight over a random number, and a kept link weighs at least the
   * highest priority that was dropped. A few links then stand for them all, with the right expected counts.
   */
  private keepLinks(at: number, firstSlot: number, random: Random | undefined): void {
    const { priorities, candidates, softLinks } = this;
    const { states: height, steps: width, agreed: forwardAgreed } = this.forward;
    const reverseAgreed = this.reverse.agreed;
    for (let rank = 0; rank <= SLOTS; rank++) priorities[rank] = 0;
    for (let column = 0; column < width; column++) {
      const weight = forwardAgreed[column * height + at] + reverseAgreed[at * width + column];
      if (!(weight >= LEAST_KEPT)) continue;
      const priority = random ? weight / (1 - random.next()) : weight;
      if (priority <= priorities[SLOTS]) continue;
      let rank = SLOTS;
      for (; rank > 0 && priorities[rank - 1] < priority; rank--) {
        priorities[rank] = priorities[rank - 1];
        candidates[rank] = candidates[rank - 1];
      }
      priorities[rank] = priority;
      candidates[rank] = column;
    }
    for (let rank = 0; rank < SLOTS; rank++) {
      if (priorities[rank] === 0) {
        softLinks[firstSlot + rank] = 0;
        continue;
      }
      const column = candidates[rank];
      const forward = forwardAgreed[column * height + at];
      const reverse = reverseAgreed[at * width + column];
      const scale = Math.max(1, priorities[SLOTS] / (forward + reverse));
      softLinks[firstSlot + rank] = softLink(column, forward * scale, reverse * scale);
    }
  }
}
