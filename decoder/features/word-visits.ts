import { withRoom } from '../../models/arrays.js';
import { TupleInterner } from '../../models/tuple-interner.js';
import { orderFromLinks } from '../../models/waw/reference-order.js';
import type { Lattice } from '../lattice/lattice.js';
import type { OptionStore } from '../options/option-store.js';
import type { Spans } from '../options/spans.js';
import type { Moves } from '../search/moves.js';
import type { Step } from '../search/step.js';
import type { WawPruning } from '../settings.js';
import type { Feature, FeatureContext, PairInHand } from './feature.js';
import { JumpLookahead } from './jump-lookahead.js';
import { JumpPruner } from './jump-pruning.js';
import type { JumpScores } from './jump-scores.js';
import type { Tally } from './tally.js';

/** What a model says of the word that is translated next. */
export interface JumpModel {
  /** One table for each value, from the feature's first slot on. */
  values: readonly JumpScores[];
  /** `weight` times `summed` is the weighted sum of the values. */
  summed: JumpScores;
  weight: number;
  /** The log probabilities by which jumps are pruned. */
  ranking: JumpScores;
  /** Makes all these tables those of a new input. */
  load(lattice: Lattice): void;
}

/**
 * Scores visiting the source words in the order that the links give. Every word is visited once, inside phrases as
 * between them, so the value does not depend on where phrases are cut.
 */
export class WordVisits implements Feature {
  /** The orders in which pairs visit their words; an option holds the id of one. */
  readonly orders: TupleInterner = new TupleInterner();
  /** The links and source lengths that pairs have had, which are few, and the order of each. */
  private readonly patterns: TupleInterner = new TupleInterner();
  private readonly orderOfPattern: number[] = [];
  private key: Int32Array = new Int32Array(1);
  private readonly scores: JumpScores;
  private readonly weight: number;
  private readonly pruner: JumpPruner | undefined;
  private readonly slot: number;
  private readonly spans: Spans;
  private readonly options: OptionStore;
  private readonly lookahead: JumpLookahead | undefined;
  private readonly optionAt: number;
  /** 1 + the position of the last span's last word. */
  private readonly placementAt: number;
  /** 1 + the position of the word visited last. */
  private readonly stateAt: number;

  constructor(
    private readonly model: JumpModel,
    pruning: WawPruning | false,
    { slot, layout, spans, shape, options, settings }: FeatureContext,
  ) {
    this.scores = model.summed;
    this.weight = model.weight;
    this.pruner = pruning ? new JumpPruner(pruning, model.ranking, spans, shape) : undefined;
    this.slot = slot;
    this.spans = spans;
    this.options = options;
    this.lookahead = settings.lookahead ? new JumpLookahead(this.scores, shape) : undefined;
    this.optionAt = layout.option.take(1);
    this.placementAt = layout.placement.take(1);
    this.stateAt = layout.state.take(1);
  }

  startInput(lattice: Lattice): void {
    this.model.load(lattice);
    this.lookahead?.load();
  }

  notePair({ pair }: PairInHand, at: number): void {
    const { linkCount } = pair;
    this.key = withRoom(this.key, linkCount + 1);
    const { key, orderOfPattern } = this;
    for (let link = 0; link < linkCount; link++) key[link] = pair.packedLink(link);
    key[linkCount] = pair.sourceLength;
    const pattern = this.patterns.intern(key, linkCount + 1);
    if (pattern === orderOfPattern.length)
      orderOfPattern.push(this.orders.intern(orderFromLinks(pair.sourceLength, pair.links()), pair.sourceLength));
    this.options.cells[at + this.optionAt] = orderOfPattern[pattern];
  }

  scorePath(span: number, tally: Tally): void {
    const { spans, scores, weight } = this;
    tally.expectWeighted(weight * this.inOrderJumpScore(span));
    for (let word = 1; word < spans.length[span]; word++) {
      tally.expectWeighted(weight * scores.get(spans.position(span, word - 1), spans.position(span, word)));
    }
  }

  pruneMoves(step: Step, moves: Moves): void {
    this.pruner?.prune(step.placement[this.placementAt] - 1, step.firstGap, moves);
  }

  scoreJump(step: Step, tally: Tally): void {
    if (this.lookahead) tally.expectWeighted(this.weight * this.lookahead.estimateAfter(step));
  }

  place(step: Step, tally: Tally): void {
    const { span, placement } = step;
    if (this.lookahead) {
      const jumpScore = this.scores.get(placement[this.placementAt] - 1, this.spans.position(span, 0));
      tally.expectWeighted(this.weight * (jumpScore - this.inOrderJumpScore(span)));
    }
    placement[this.placementAt] = this.spans.position(span, step.length - 1) + 1;
  }

  scorePhrase(step: Step, tally: Tally): void {
    const last = step.state[this.stateAt] - 1;
    if (tally.values === undefined) tally.addWeighted(this.weight * this.visit(this.scores, last, step));
    else this.addEachValue(last, step, tally);
  }

  orderOf(option: number): number {
    return this.options.cells[option + this.optionAt];
  }

  private addEachValue(last: number, step: Step, tally: Tally): void {
    for (const [index, scores] of this.model.values.entries()) {
      tally.add(this.slot + index, this.visit(scores, last, step));
    }
  }

  /** Sums the scores of going from one position through the step's words, and leaves the last of them in the state. */
  private visit(scores: JumpScores, from: number, step: Step): number {
    const { cells, starts } = this.orders;
    const order = this.orderOf(step.option);
    let last = from;
    let total = 0;
    for (let at = starts[order]; at < starts[order + 1]; at++) {
      const next = this.spans.position(step.span, cells[at]);
      total += scores.get(last, next);
      last = next;
    }
    step.state[this.stateAt] = last + 1;
    return total;
  }

  /** What it costs to come to a span from the word before it in the original sentence. */
  private inOrderJumpScore(span: number): number {
    const position = this.spans.position(span, 0);
    return this.scores.get(position - 1, position);
  }
}
