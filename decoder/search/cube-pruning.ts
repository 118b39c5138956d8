import { OPTION_ESTIMATE } from '../options/option-store.js';
import type { Arrivals } from './agenda.js';
import { BucketQueue } from './bucket-queue.js';
import type { Strategy, StrategyParts } from './strategy.js';

// A queue entry is (group, span, MOVE), (candidate, 0, SCORED), or a cell of an edge's grid: (edge, hypothesis, option).
const MOVE = -1;
const SCORED = -2;

/**
 * Lazy cube pruning. Whatever is on top of the queue is worked out one stage further and put back: a move becomes an
 * edge, a cell is scored and brings in its neighbours. Only a scored candidate on top counts toward the pop limit.
 */
export class CubePruning implements Strategy {
  private readonly queue: BucketQueue = new BucketQueue();
  private readonly popLimit: number;

  constructor(
    private readonly parts: StrategyParts,
    popLimit: number,
  ) {
    this.popLimit = Math.min(popLimit || Infinity, 1 << 29);
  }

  fill(arrivals: Arrivals): void {
    const { queue } = this;
    const { spans, options, optionCells, groups, hypotheses, extender, beam } = this.parts;
    const { merit } = hypotheses;
    const { floats } = options;
    this.enqueue(arrivals);
    for (let popped = 0; popped < this.popLimit && queue.pop(); ) {
      const { first, second, third } = queue;
      if (third === SCORED) {
        beam.add(first);
        popped++;
      } else if (third === MOVE) {
        const edge = extender.open(first, second);
        const best = groups.firstMember[first];
        const option = spans.firstOption[second];
        queue.push(extender.offset(edge) + merit[best] + floats[option + OPTION_ESTIMATE], edge, best, option);
      } else {
        const edge = first;
        const hypothesis = second;
        const option = third;
        const span = extender.spanOf(edge);
        const offset = extender.offset(edge);
        const nextOption = option + optionCells;
        if (nextOption < spans.endOption[span]) {
          queue.push(offset + merit[hypothesis] + floats[nextOption + OPTION_ESTIMATE], edge, hypothesis, nextOption);
        }
        // Only the first column leads down, so no cell is queued twice.
        if (option === spans.firstOption[span] && hypothesis + 1 < groups.endMember[extender.groupOf(edge)]) {
          queue.push(offset + merit[hypothesis + 1] + floats[option + OPTION_ESTIMATE], edge, hypothesis + 1, option);
        }
        extender.score(edge, hypothesis, option);
        const candidate = extender.keep(edge, hypothesis);
        if (queue.leads(extender.rank)) {
          beam.add(candidate);
          popped++;
        } else queue.push(extender.rank, candidate, 0, SCORED);
      }
    }
  }

  private enqueue({ count, group, span, promise }: Arrivals): void {
    let top = -Infinity;
    let sum = 0;
    for (let move = 0; move < count; move++) {
      if (promise[move] > top) top = promise[move];
      sum += promise[move];
    }
    this.queue.reset(top, top - sum / count);
    for (let move = 0; move < count; move++) this.queue.push(promise[move], group[move], span[move], MOVE);
  }
}
