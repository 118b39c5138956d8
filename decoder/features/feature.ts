import type { Packed } from '../../models/container.js';
import type { PhrasePair } from '../../models/phrases/pair.js';
import type { PhraseTable } from '../../models/phrases/table.js';
import type { Lattice } from '../lattice/lattice.js';
import type { LatticeShape } from '../lattice/shape.js';
import type { OptionStore } from '../options/option-store.js';
import type { Spans } from '../options/spans.js';
import type { Moves } from '../search/moves.js';
import type { RecordLayout } from '../search/record-layout.js';
import type { Step } from '../search/step.js';
import type { SearchSettings } from '../settings.js';
import type { Tally } from './tally.js';
import type { TargetModel } from './target-model.js';

/** A feature of a system, as plain data. */
export interface FeatureSpec {
  /** A key of the registry. */
  type: string;
  name: string;
  weights: number[];
  /** Only tunable features are printed in n-best lists. */
  tunable: boolean;
  settings: Record<string, string | number | boolean>;
  model?: Packed;
}

/** The pair that is being made into a translation option. */
export interface PairInHand {
  readonly pair: PhrasePair;
  /** Set for an unknown word that is copied through or dropped. */
  readonly unknownWord: string | undefined;
  /** A source word's id in the table's source vocabulary, or `NO_WORD`. */
  sourceWord(index: number): number;
  /**
   * The spelling of a target word that does not come from the table: a copy, or part of a given translation. Ask this
   * first: `pair.word(index)` means something only where it gives nothing.
   */
  outsideWord(index: number): string | undefined;
}

export interface FeatureContext {
  /** The feature's first place among all weights. */
  slot: number;
  /** The types of all the system's features. */
  types: ReadonlySet<string>;
  settings: SearchSettings;
  layout: RecordLayout;
  table: PhraseTable;
  shape: LatticeShape;
  spans: Spans;
  options: OptionStore;
}

/**
 * Scoring, staged by what it depends on; a feature has only the stages that it needs. Each stage `add`s what is
 * certain and may `expect` more. State cells start at 0. decoder/search/README.md defines the terms.
 */
export interface Feature {
  /** Before each input. It may refuse one, and may set the first hypothesis's state in `step`. */
  startInput?(lattice: Lattice, step: Step): void;
  /** The phrase pair alone. This stage and the next two are cached across inputs. */
  scorePair?(inHand: PairInHand, tally: Tally): void;
  /** What more is expected of the pair, as far as that counts in the table limit. */
  estimatePair?(inHand: PairInHand, tally: Tally): void;
  /** A pair within the table limit: fills the feature's cells of the option at `at`. */
  notePair?(inHand: PairInHand, at: number, tally: Tally): void;
  /** An option where its span stands. Of the span it may read only the words and their original positions. */
  scoreOption?(inHand: PairInHand, span: number, option: number, tally: Tally): void;
  /** The arcs of one source span. */
  scorePath?(span: number, tally: Tally): void;
  /** Removes moves that a group should not try. It must spare those that start at the first gap. */
  pruneMoves?(step: Step, moves: Moves): void;
  /** A group and a span, for every legal move, so it must be cheap. It expects what the new group has yet to pay. */
  scoreJump?(step: Step, tally: Tally): void;
  /**
   * A group and a span, once the search takes the move up: turns `step.placement` into the next group's. What it
   * expects only orders the move, for which `step` holds the span's best option.
   */
  place?(step: Step, tally: Tally): void;
  /** A hypothesis and an option: turns `step.state` into the next one. It expects what that has yet to pay. */
  scorePhrase?(step: Step, tally: Tally): void;
  /** For a feature whose `scorePhrase` is dear: the weighted score that it expects there, so that it may be spared. */
  expectPhrase?(option: number, tally: Tally): number;
  /** The sentence's end. */
  finish?(step: Step, tally: Tally): void;
}

/** A rule of a hierarchical system. Its gaps count in its pair's lengths, and each has a link. */
export interface RuleInHand extends PairInHand {
  /** Its target words. As in Moses, the start and the end of the sentence are each a word. */
  readonly wordCount: number;
  /** Set for the rules that start a sentence, join a stretch to it, and end it. Their pairs are empty. */
  readonly glue: Glue | undefined;
}

export type Glue = 'start' | 'join' | 'end';
export type ChartContext = Pick<FeatureContext, 'slot' | 'table'>;

/** Scoring in a hierarchical system. */
export interface ChartFeature {
  /** The rule alone. This is cached across inputs. */
  scorePair?(rule: RuleInHand, tally: Tally): void;
  /** A model of the target words, which the search applies wherever two stretches of them meet. */
  readonly language?: TargetModel;
}

/** A feature of a system, together with the code that scores it. Several scorers take each stage in their order. */
export interface BoundFeature extends FeatureSpec {
  createScorer?(spec: FeatureSpec, context: FeatureContext): Feature | Feature[];
  createChartScorer?(spec: FeatureSpec, context: ChartContext): ChartFeature;
}
