import { Heap } from 'heap-js';
import { type Hypotheses, NONE, PARENT, RIVAL } from '../search/hypotheses.js';

/** A way to reach a state: a last step, after the `rank`-th best way to reach that step's parent. */
export interface Derivation {
  hypothesis: number;
  rank: number;
  score: number;
  previous: Derivation | undefined;
  /** Only for distinct lists: equal for equal words. */
  wording: number;
}

interface Ways {
  found: Derivation[];
  /** Made when a second way is asked for. */
  frontier: Heap<Derivation> | undefined;
  /** The last one taken, whose successor is not yet in the frontier. */
  taken: Derivation | undefined;
  wordings: Set<number> | undefined;
}

/** The wording of a derivation from that of its start and its last step. */
export type Wording = (previous: number, hypothesis: number) => number;

function bestFirst(one: Derivation, other: Derivation): number {
  return other.score - one.score || one.hypothesis - other.hypothesis;
}

/**
 * The best derivations of a finished search, found lazily (Huang and Chiang 2005). For a distinct list, repeats are
 * dropped at every state, so the list is exact however many derivations share their words.
 */
export class KBest {
  private readonly ways: Map<number, Ways> = new Map();

  constructor(
    private readonly hypotheses: Hypotheses,
    private readonly wording?: Wording,
  ) {}

  /** The `rank`-th best way, from 0, to the state of a surviving hypothesis. */
  get(state: number, rank: number): Derivation | undefined {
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

  private visit(state: number): Ways {
    const taken = this.bestThrough(state);
    const ways: Ways = { found: [], frontier: undefined, taken, wordings: this.wording && new Set() };
    this.ways.set(state, ways);
    this.accept(ways, taken);
    return ways;
  }

  private bestThrough(hypothesis: number): Derivation {
    return { hypothesis, rank: 0, score: this.hypotheses.score[hypothesis], previous: undefined, wording: 0 };
  }

  private rivalsOf(state: number): Heap<Derivation> {
    const { hypotheses } = this;
    const frontier = new Heap(bestFirst);
    for (let rival = hypotheses.field(state, RIVAL); rival !== NONE; rival = hypotheses.field(rival, RIVAL)) {
      frontier.push(this.bestThrough(rival));
    }
    return frontier;
  }

  private accept(ways: Ways, derivation: Derivation): void {
    const parent = this.hypotheses.field(derivation.hypothesis, PARENT);
    if (parent !== NONE) derivation.previous ??= (this.ways.get(parent) ?? this.visit(parent)).found[0];
    if (this.wording && ways.wordings && derivation.previous) {
      derivation.wording = this.wording(derivation.previous.wording, derivation.hypothesis);
      if (ways.wordings.has(derivation.wording)) return;
      ways.wordings.add(derivation.wording);
    }
    ways.found.push(derivation);
  }
}
