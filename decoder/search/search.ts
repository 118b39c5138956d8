import type { PhraseTable } from '../../models/phrases/table.js';
import { Givens } from '../constraints/givens.js';
import type { MoveRule } from '../constraints/move-rule.js';
import { ReferenceRule } from '../constraints/reference.js';
import { ZoneRule } from '../constraints/zones.js';
import type { BoundFeature, FeatureContext } from '../features/feature.js';
import { FeatureSet } from '../features/feature-set.js';
import { languageUnit } from '../features/language-unit.js';
import type { Lattice } from '../lattice/lattice.js';
import { FAR, LatticeShape } from '../lattice/shape.js';
import { OptionMaker } from '../options/option-maker.js';
import { OPTION_HEAD, OptionStore } from '../options/option-store.js';
import { SpanCollector } from '../options/span-collector.js';
import { Spans } from '../options/spans.js';
import type { SearchSettings } from '../settings.js';
import { Agenda } from './agenda.js';
import { Beam } from './beam.js';
import { CubePruning } from './cube-pruning.js';
import { Extender } from './extender.js';
import { FutureCosts } from './future-costs.js';
import { Groups } from './groups.js';
import { GROUP, Hypotheses, NEXT_RECOMBINED, NONE, PARENT, STATE } from './hypotheses.js';
import { MarginSearch, OPTION_DEPTH, SKIP_HANDICAP } from './margin-search.js';
import { MoveGenerator } from './move-generator.js';
import { CellAllocator } from './record-layout.js';
import { StackSearch } from './stack-search.js';
import { Step } from './step.js';
import type { Strategy } from './strategy.js';

/**
 * The beam search over one lattice at a time. It owns all working memory, and reuses it for the next input.
 * README.md in this folder defines the terms, and follows one sentence through it.
 */
export class Search {
  readonly context: Omit<FeatureContext, 'slot'>;
  readonly features: FeatureSet;
  readonly maker: OptionMaker;
  readonly hypotheses: Hypotheses;
  readonly extender: Extender;
  readonly step: Step;
  /** Only in a forced search. It must be loaded before each run. */
  readonly reference: ReferenceRule | undefined;
  private readonly collector: SpanCollector;
  private readonly futureCosts: FutureCosts;
  private readonly groups: Groups;
  private readonly moveGenerator: MoveGenerator;
  private readonly beam: Beam;
  private readonly strategy: Strategy;
  private readonly agenda: Agenda = new Agenda();

  constructor(table: PhraseTable, specs: readonly BoundFeature[], settings: SearchSettings, forced: boolean = false) {
    const shape = new LatticeShape();
    const spans = new Spans(shape);
    const options = new OptionStore();
    const layout = {
      option: new CellAllocator(OPTION_HEAD),
      placement: new CellAllocator(),
      notes: new CellAllocator(),
      state: new CellAllocator(),
    };
    const types = new Set(specs.map(({ type }) => type));
    const context = { types, settings, layout, table, shape, spans, options };
    this.reference = forced ? new ReferenceRule(context) : undefined;
    const features = new FeatureSet(specs, context, this.reference);
    const optionCells = layout.option.size;
    const groups = new Groups(layout.placement.size);
    const hypotheses = new Hypotheses(layout.state.size);
    this.context = context;
    this.features = features;
    this.groups = groups;
    this.hypotheses = hypotheses;
    this.step = new Step(layout);
    const translationScoreCount = specs.find(({ type }) => type === 'translation')?.weights.length ?? 0;
    const isCube = settings.algorithm === 'cube';
    const unit = languageUnit(specs);
    const margin = isCube && settings.margin !== undefined ? settings.margin * unit : Infinity;
    this.maker = new OptionMaker(
      table,
      translationScoreCount,
      features,
      options,
      optionCells,
      settings,
      margin * OPTION_DEPTH,
    );
    this.collector = new SpanCollector(context, features, this.maker, this.reference);
    this.futureCosts = new FutureCosts(shape, spans);
    const handicap = margin < Infinity ? Math.min(margin, SKIP_HANDICAP.widest * unit) * SKIP_HANDICAP.share : 0;
    this.moveGenerator = new MoveGenerator(context, features, groups, this.futureCosts, this.step, handicap);
    this.extender = new Extender(context, features, groups, hypotheses, this.moveGenerator, this.step);
    this.beam = new Beam(settings, margin, this.extender, groups, hypotheses);
    const parts = { spans, options, optionCells, groups, hypotheses, extender: this.extender, beam: this.beam };
    if (margin < Infinity) this.strategy = new MarginSearch(parts, margin);
    else this.strategy = isCube ? new CubePruning(parts, settings.popLimit) : new StackSearch(parts);
  }

  /** Whether a stack of the last run was too small. */
  get overflowed(): boolean {
    return this.beam.overflowed;
  }

  /**
   * Gives the best complete hypothesis; only a forced search may give `NONE`. With `keepRecombined`, those that
   * lost in recombination can be followed too.
   */
  run(lattice: Lattice, keepRecombined: boolean): number {
    const { shape, settings } = this.context;
    const limit = Math.min(settings.distortionLimit < 0 ? Infinity : settings.distortionLimit, FAR - 1);
    shape.load(lattice, limit);
    this.beam.keepsRecombined = keepRecombined;
    this.beam.overflowed = false;
    this.moveGenerator.rules = this.rulesFor(lattice, limit);
    this.extender.scoredCount = 0;
    this.addEmptyHypothesis(lattice);
    this.collector.collect(lattice.markup?.translations?.length ? new Givens(lattice.markup) : undefined);
    if (this.reference && !this.reference.survey()) return NONE;
    this.futureCosts.compute();
    const best = this.searchWithin(limit);
    // Where paths differ in length, every survivor may be left too far from a gap. A monotone search always ends.
    return best === NONE && !this.reference ? this.searchWithin(0) : best;
  }

  private rulesFor({ markup }: Lattice, limit: number): MoveRule[] {
    const { shape, spans } = this.context;
    const rules: MoveRule[] = this.reference ? [this.reference] : [];
    if (markup?.walls?.length || markup?.zones?.length) rules.push(new ZoneRule(markup, shape, spans, limit));
    return rules;
  }

  private addEmptyHypothesis(lattice: Lattice): void {
    const { hypotheses, step } = this;
    step.latticeEnd = this.context.shape.end;
    step.state.fill(0);
    for (const feature of this.features.startInput) feature.startInput(lattice, step);
    hypotheses.count = 0;
    const empty = hypotheses.add();
    hypotheses.setField(empty, PARENT, NONE);
    hypotheses.setField(empty, NEXT_RECOMBINED, NONE);
    hypotheses.setField(empty, GROUP, 0);
    hypotheses.cells.set(step.state, STATE);
    hypotheses.score[empty] = 0;
    hypotheses.priorityInGroup[empty] = 0;
  }

  /** Fills the stacks in order, from the moves of earlier ones. Gives the best hypothesis of the last, or `NONE`. */
  private searchWithin(limit: number): number {
    const { agenda, beam, groups, hypotheses } = this;
    const { shape } = this.context;
    const lastStack = shape.depth[shape.end];
    this.moveGenerator.distortionLimit = limit;
    hypotheses.count = 1;
    groups.start(shape.end, this.futureCosts.between(0, shape.end));
    groups.firstHypothesis[0] = 0;
    groups.endHypothesis[0] = 1;
    agenda.start(lastStack + 1);
    let firstGroup = 0;
    for (let stack = 1; stack <= lastStack; stack++) {
      this.proposeMoves(firstGroup);
      beam.open();
      const incoming = agenda.take(stack);
      if (incoming) this.strategy.fill(incoming);
      firstGroup = beam.close();
    }
    return firstGroup < groups.count ? groups.firstHypothesis[firstGroup] : NONE;
  }

  /** For the groups of the stack that was closed last. */
  private proposeMoves(firstGroup: number): void {
    const { groups } = this;
    for (let group = firstGroup; group < groups.count; group++) {
      const best = groups.firstHypothesis[group];
      if (best < groups.endHypothesis[group])
        this.moveGenerator.propose(group, this.hypotheses.priorityInGroup[best], this.agenda);
    }
  }
}
