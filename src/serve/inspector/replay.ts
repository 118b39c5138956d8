import type { Lattice } from '../../../decoder/lattice/lattice.js';
import type { Moves } from '../../../decoder/search/moves.js';
import { Search } from '../../../decoder/search/search.js';
import type { Step } from '../../../decoder/search/step.js';
import type { SearchSettings } from '../../../decoder/settings.js';
import type { Derivation, TranslatedPhrase } from '../../../decoder/translation.js';
import type { Engines } from '../engines.js';
import type { JumpChoice } from './inspection.js';

/**
 * Shows what the pruning of jumps does along a derivation. Pruning depends on the coverage, so it is no property of two words.
 * The decoder's own search is led along the derivation's spans, and its moves are noted on both sides of the pruners.
 */
export class PruningReplay {
  private readonly search: Search;
  private phrases: readonly TranslatedPhrase[] = [];
  private choices: JumpChoice[] = [];
  private allowed: number[] = [];

  constructor({ table, features }: Engines, settings: SearchSettings) {
    this.search = new Search(table, features, {
      ...settings,
      algorithm: 'cube',
      popLimit: 1,
      margin: undefined,
      beamThreshold: 0,
    });
    const stages = this.search.features.pruneMoves;
    const before = (_: Step, moves: Moves): void => {
      this.allowed = this.firstWords(moves);
    };
    const after = (step: Step, moves: Moves): void => this.noteAndLead(step, moves);
    stages.unshift({ pruneMoves: before });
    stages.push({ pruneMoves: after });
  }

  choicesOf(lattice: Lattice, { phrases }: Derivation): JumpChoice[] {
    this.phrases = phrases;
    this.choices = [];
    this.search.run(lattice, false);
    return this.choices;
  }

  private firstWords(moves: Moves): number[] {
    const { spans } = this.search.context;
    const words = new Set(moves.span.subarray(0, moves.count).map((span) => spans.position(span, 0)));
    return [...words].sort((one, other) => one - other);
  }

  private noteAndLead(step: Step, moves: Moves): void {
    const { spans, shape } = this.search.context;
    // No two phrases end at one node, and none at node 0, where the search starts.
    const index = this.phrases.findIndex(({ to }) => to === step.lastEnd) + 1;
    const { source } = this.phrases[index];
    const kept = this.firstWords(moves);
    const last = this.phrases[index - 1]?.source.at(-1);
    this.choices[index] = {
      from: last ? shape.positionOf(last) : -1,
      taken: shape.positionOf(source[0]),
      kept,
      pruned: this.allowed.filter((word) => !kept.includes(word)),
    };
    const isNext = (span: number): boolean =>
      spans.length[span] === source.length && source.every((arc, word) => spans.arc(span, word) === arc);
    const move = moves.span.subarray(0, moves.count).findIndex(isNext);
    if (move < 0) throw new Error('the replay of a derivation lost its way');
    moves.copy(move, 0);
    moves.count = 1;
  }
}
