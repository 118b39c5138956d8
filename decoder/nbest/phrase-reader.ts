import { FIRST_ROOM, withRoom } from '../../models/arrays.js';
import type { Arc, Lattice } from '../lattice/lattice.js';
import { GROUP, OPTION, PARENT, SPAN } from '../search/hypotheses.js';
import type { Search } from '../search/search.js';
import type { TranslatedPhrase } from '../translation.js';
import { Presenter } from './presenter.js';

/** Turns the last phrase of a hypothesis back into words, links and feature values. */
export class PhraseReader {
  /** For each hypothesis: 1 + its place in `phrases`, or 0 until it is read. */
  private phraseNumbers: Int32Array = new Int32Array(FIRST_ROOM);
  private phrases: TranslatedPhrase[] = [];
  private readonly zeros: number[];
  private readonly presenter: Presenter;

  constructor(readonly search: Search) {
    // Made of fractions first, so that V8 stores it, and every copy, as an array of floats.
    this.zeros = Array.from({ length: search.features.size }, () => 0.5).fill(0);
    this.presenter = new Presenter(search.context.table.targetWords);
  }

  startInput(lattice: Lattice): void {
    this.presenter.startInput(lattice);
    const { count } = this.search.hypotheses;
    this.phraseNumbers = withRoom(this.phraseNumbers, count).fill(0, 0, count);
    this.phrases = [];
  }

  phraseOf(hypothesis: number): TranslatedPhrase {
    this.phraseNumbers[hypothesis] ||= this.phrases.push(this.presenter.phrase(this.read(hypothesis)));
    return this.phrases[this.phraseNumbers[hypothesis] - 1];
  }

  private read(hypothesis: number): TranslatedPhrase {
    const { hypotheses, maker, step } = this.search;
    const { spans } = this.search.context;
    const span = hypotheses.field(hypothesis, SPAN);
    const option = hypotheses.field(hypothesis, OPTION);
    const { pair } = maker;
    const source: Arc[] = [];
    for (let word = 0; word < spans.length[span]; word++) source.push(spans.arc(span, word));
    maker.openOption(spans.cells[span], spans.entry[span], source[0], option);
    const target: string[] = [];
    for (let word = 0; word < pair.targetLength; word++) target.push(this.presenter.word(maker, word));
    const links = pair.links();
    // Where arcs give no position, links count on from the first node, as in Moses.
    for (const link of links)
      link[0] = source[link[0]].origin ?? source[link[0]].position ?? spans.start[span] + link[0];
    const features = this.featureValues(hypotheses.field(hypothesis, PARENT), span, option);
    return {
      from: spans.start[span],
      to: spans.end[span],
      source,
      target,
      text: target.length === 1 ? target[0] : target.join(' '),
      links,
      jump: step.start < step.lastEnd ? -step.jump : step.jump,
      unknown: maker.unknownWord !== undefined,
      features,
    };
  }

  /** Runs every stage of scoring again, this time recording each value. The pair must be in hand. */
  private featureValues(parent: number, span: number, option: number): number[] {
    const { features, extender, hypotheses, maker } = this.search;
    const { tally } = features;
    const values = this.zeros.slice();
    tally.values = values;
    maker.scorePair();
    for (const feature of features.scoreOption) feature.scoreOption(maker, span, option, tally);
    for (const feature of features.scorePath) feature.scorePath(span, tally);
    extender.clear();
    extender.score(extender.openEdge(hypotheses.field(parent, GROUP), span), parent, option);
    tally.values = undefined;
    return values;
  }
}
