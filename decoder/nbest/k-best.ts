import { Heap } from 'heap-js';
import { type Hypotheses, NONE, PARENT, RIVAL } from '../search/hypotheses.js';

/** A way to reach a state: a last step, after the `rank`-th best way to reach that step's parent. */
export interface Way {
  hypothesis: number;
  rank: number;
  score: number;
  previous: Way | undefined;
  /** Only for distinct lists: equal for equal words. */
  wording: number;
}

interface StateWays {
  found: Way[];
  /** Made when a second way is asked for. */
  frontier: Heap<Way> | undefined;
  /** The last one taken, whose successor is not yet in the frontier. */
  taken: Way | undefined;
  wordings: Set<number> | undefined;
}

/** The wording of a derivation from that of its start and its last step. */
export type Wording = (previous: number, hypothesis: number) => number;

function bestFirst(one: Way, other: Way): number {
  return other.score - one.score || one.hypothesis - other.hypothesis;
}

/**
 * The best derivations of a finished search, found lazily (Huang and Chiang 2005). For a distinct list, repeats are
 * dropped at every state, so the list is exact however many derivations share their words.
 */
export class KBest {
  private readonly ways: Map<number, StateWays> = new Map();

  constructor(
    private readonly hypotheses: Hypotheses,
    private readonly wording?: Wording,
  ) {}

  /** The `rank`-th best way, from 0, to the state of a surviving hypothesis. */
  get(state: number, rank: number): Way | undefined {
    const { hypotheses } = this;
    const ways = this.ways.get(state) ?? this.visit(state);
    while (ways.found.length <= rank) {
      ways.frontier ??= this.rivalsOf(state);
      const { taken, frontier } = ways;
      if (taken?.previous) {
        const previous = this.get(hypotheses.field(taken.hypothesis, PARENT), taken.rank + 1);
        if (previous) {
          const score = taken.score - taken.previous.score + previous.score;
          frontier.push({ hypothesis: taken.hypothesis, rank: taken.rank + 1, score, previous, wording: 0 });
        }
      }
      ways.taken = frontier.pop();
      if (!ways.taken) return undefined;
      this.accept(ways, ways.taken);
    }
    return ways.found[rank];
  }

  private visit(state: number): StateWays {
    const taken = this.bestThrough(state);
    const ways: StateWays = { found: [], frontier: undefined, taken, wordings: this.wording && new Set() };
    this.ways.set(state, ways);
    this.accept(ways, taken);
    return ways;
  }

  private bestThrough(hypothesis: number): Way {
    return { hypothesis, rank: 0, score: this.hypotheses.score[hypothesis], previous: undefined, wording: 0 };
  }

  private rivalsOf(state: number): Heap<Way> {
    const { hypotheses } = this;
    const rivals: Way[] = [];
    for (let rival = hypotheses.field(state, RIVAL); rival !== NONE; rival = hypotheses.field(rival, RIVAL)) {
      rivals.push(this.bestThrough(rival));
    }
    return Heap.heapify(rivals, bestFirst);
  }

  private accept(ways: StateWays, way: Way): void {
    const parent = this.hypotheses.field(way.hypothesis, PARENT);
    if (parent !== NONE) way.previous ??= (this.ways.get(parent) ?? this.visit(parent)).found[0];
    if (this.wording && ways.wordings && way.previous) {
      way.wording = this.wording(way.previous.wording, way.hypothesis);
      if (ways.wordings.has(way.wording)) return;
      ways.wordings.add(way.wording);
    }
    ways.found.push(way);
  }
}
