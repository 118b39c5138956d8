import type { Packed } from '../../models/container.js';
import { LanguageModel } from '../../models/language/model.js';
import {
  JUMPS,
  jumpKind,
  NO_JUMP,
  OperationTeller,
  spellOperation,
  wordKey,
} from '../../models/operations/sequence.js';
import { MAX_PHRASE_WORDS } from '../../models/phrases/layout.js';
import type { Lattice } from '../lattice/lattice.js';
import type { OptionStore } from '../options/option-store.js';
import type { Step } from '../search/step.js';
import type { Feature, FeatureContext, FeatureSpec, PairInHand } from './feature.js';
import { SequenceScorer } from './sequence-scorer.js';
import type { Tally } from './tally.js';
import { WordKeys } from './word-keys.js';

const RECENT_IDS: number = 1 << 12;

/** An n-gram model over word translations and jumps, which sees across the borders of phrases. Jumps follow the lattice. */
export class OperationSequence implements Feature {
  private readonly model: LanguageModel;
  private readonly scorer: SequenceScorer;
  private readonly slot: number;
  private readonly options: OptionStore;
  private readonly sourceKeys: WordKeys;
  private readonly targetKeys: WordKeys;
  private readonly jumpIds: number[];
  /** Direct-mapped: an operation's code, then its id in the model. */
  private readonly recentIds: Int32Array = new Int32Array(2 * RECENT_IDS).fill(-1);
  private readonly teller: OperationTeller = new OperationTeller();
  /** The keys of the words in hand. */
  private readonly source: Int32Array = new Int32Array(MAX_PHRASE_WORDS);
  private readonly target: Int32Array = new Int32Array(MAX_PHRASE_WORDS);
  /** The source words before the one that is visited first, and those after the one visited last. */
  private readonly optionAt: number;
  /** The jump between the two spans, negative to the left. */
  private readonly notesAt: number;
  /** The model's state, and the words of the last span after the one visited last. */
  private readonly stateAt: number;

  constructor(spec: FeatureSpec, context: FeatureContext) {
    const { layout, table } = context;
    this.model = new LanguageModel(spec.model as Packed, true);
    this.scorer = new SequenceScorer(this.model, context);
    this.slot = context.slot;
    this.options = context.options;
    this.sourceKeys = new WordKeys(table.sourceWords, wordKey);
    this.targetKeys = new WordKeys(table.targetWords, wordKey);
    this.jumpIds = JUMPS.map((jump) => this.model.wordId(jump));
    this.optionAt = layout.option.take(2);
    this.notesAt = layout.notes.take(1);
    this.stateAt = layout.state.take(2);
  }

  startInput(_lattice: Lattice, step: Step): void {
    step.state[this.stateAt] = this.model.startState;
  }

  notePair(inHand: PairInHand, at: number, tally: Tally): void {
    const { pair } = inHand;
    const { source, target, teller } = this;
    for (let index = 0; index < pair.sourceLength; index++)
      source[index] = this.sourceKeys.of(inHand.sourceWord(index));
    for (let index = 0; index < pair.targetLength; index++) target[index] = this.targetKeys.ofTarget(inHand, index);
    teller.tell(source, pair.sourceLength, target, pair.targetLength, pair);
    const words = this.scorer.wordBuffer(teller.count);
    for (let index = 0; index < teller.count; index++) words[index] = this.idOf(teller.codes[index]);
    tally.expect(this.slot, this.scorer.noteOption(teller.count, at));
    this.options.cells[at + this.optionAt] = teller.first;
    this.options.cells[at + this.optionAt + 1] = pair.sourceLength - 1 - teller.last;
  }

  place(step: Step): void {
    step.notes[step.notesAt + this.notesAt] = step.start < step.lastEnd ? -step.jump : step.jump;
  }

  expectPhrase(option: number, tally: Tally): number {
    return tally.weight(this.slot) * this.scorer.scoreAlone(option);
  }

  scorePhrase(step: Step, tally: Tally): void {
    const { scorer, stateAt } = this;
    const { state, option } = step;
    const { cells } = this.options;
    const jump = jumpKind(state[stateAt + 1] + step.notes[step.notesAt + this.notesAt] + cells[option + this.optionAt]);
    scorer.state = state[stateAt];
    const jumpScore = jump === NO_JUMP ? 0 : scorer.scoreWord(scorer.state, this.jumpIds[jump]);
    tally.add(this.slot, jumpScore + scorer.scoreOption(scorer.state, option));
    state[stateAt] = scorer.state;
    state[stateAt + 1] = cells[option + this.optionAt + 1];
  }

  finish(step: Step, tally: Tally): void {
    tally.add(this.slot, this.scorer.scoreWord(step.state[this.stateAt], this.model.endWord));
  }

  private idOf(code: number): number {
    if (code < 0) return this.jumpIds[~code];
    const { recentIds } = this;
    const at = (code & (RECENT_IDS - 1)) << 1;
    if (recentIds[at] !== code) {
      recentIds[at] = code;
      recentIds[at + 1] = this.model.wordId(spellOperation(code));
    }
    return recentIds[at + 1];
  }
}
