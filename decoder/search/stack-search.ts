import type { Arrivals } from './agenda.js';
import type { Strategy, StrategyParts } from './strategy.js';

/** Classic stack search: every hypothesis is extended with every option, and the beam prunes. */
export class StackSearch implements Strategy {
  constructor(private readonly parts: StrategyParts) {}

  fill(arrivals: Arrivals): void {
    // The latest moves come from the nearest stack and tend to be best, so the cutoff rises soonest this way round.
    for (let move = arrivals.count - 1; move >= 0; move--) this.extendAll(arrivals.group[move], arrivals.span[move]);
  }

  private extendAll(group: number, span: number): void {
    const { spans, optionCells, groups, extender, beam } = this.parts;
    const edge = extender.open(group, span);
    for (let hypothesis = groups.firstMember[group]; hypothesis < groups.endMember[group]; hypothesis++) {
      for (let option = spans.firstOption[span]; option < spans.endOption[span]; option += optionCells) {
        extender.score(edge, hypothesis, option);
        if (extender.rank >= beam.cutoff) beam.add(extender.keep(edge, hypothesis));
      }
    }
  }
}
