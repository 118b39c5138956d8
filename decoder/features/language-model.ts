import { ROOT } from '../../models/language/layout.js';
import type { LanguageModel } from '../../models/language/model.js';
import type { Lattice } from '../lattice/lattice.js';
import type { Step } from '../search/step.js';
import type { Feature, FeatureContext, FeatureSpec, PairInHand } from './feature.js';
import { SequenceScorer } from './sequence-scorer.js';
import type { Tally } from './tally.js';
import { TargetModel } from './target-model.js';

/** A language model of the target words, or of their classes. */
export class LanguageModelFeature implements Feature {
  private readonly model: LanguageModel;
  private readonly scorer: SequenceScorer;
  private readonly slot: number;
  private readonly target: TargetModel;
  private readonly stateAt: number;

  constructor(spec: FeatureSpec, context: FeatureContext) {
    this.target = new TargetModel(spec, context);
    this.model = this.target.model;
    this.scorer = new SequenceScorer(this.model, context);
    this.slot = context.slot;
    this.stateAt = context.layout.state.take(1);
  }

  startInput(_lattice: Lattice, step: Step): void {
    step.state[this.stateAt] = this.model.startState;
  }

  estimatePair(inHand: PairInHand, tally: Tally): void {
    const { scorer } = this;
    scorer.state = ROOT;
    for (let index = 0; index < inHand.pair.targetLength; index++) {
      tally.expect(this.slot, scorer.scoreWord(scorer.state, this.target.wordId(inHand, index)));
    }
  }

  notePair(inHand: PairInHand, at: number): void {
    const { targetLength } = inHand.pair;
    const words = this.scorer.wordBuffer(targetLength);
    for (let index = 0; index < targetLength; index++) words[index] = this.target.wordId(inHand, index);
    this.scorer.noteOption(targetLength, at);
  }

  expectPhrase(option: number, tally: Tally): number {
    return tally.weight(this.slot) * this.scorer.scoreAlone(option);
  }

  scorePhrase(step: Step, tally: Tally): void {
    tally.add(this.slot, this.scorer.scoreOption(step.state[this.stateAt], step.option));
    step.state[this.stateAt] = this.scorer.state;
  }

  finish(step: Step, tally: Tally): void {
    tally.add(this.slot, this.scorer.scoreWord(step.state[this.stateAt], this.model.endWord));
  }
}
