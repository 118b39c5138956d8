import type { Arrivals } from './agenda.js';
import type { Strategy, StrategyParts } from './strategy.js';

/** Classic stack search: every hypothesis is extended with every option, and the beam prunes. */
export class StackSearch implements Strategy {
  constructor(private readonly parts: StrategyParts) {}

  fill(arrivals: Arrivals): void {
    for (let move = 0; move < arrivals.count; move++) this.extendAll(arrivals.group[move], arrivals.span[move]);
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
