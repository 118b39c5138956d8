import { withRoom } from '../../models/arrays.js';
import { TupleInterner } from '../../models/tuple-interner.js';
import type { SearchSettings } from '../settings.js';
import type { Extender } from './extender.js';
import type { Groups } from './groups.js';
import { GROUP, type Hypotheses, NONE, RIVAL } from './hypotheses.js';
import { nthLargest } from './selection.js';

/** The stack being filled: recombination, then histogram and threshold pruning. */
export class Beam {
  /** No candidate of a lower rank can survive. */
  cutoff: number = Number.NaN;
  keepsRivals: boolean = false;
  /** Set whenever a stack holds more than its size. */
  overflowed: boolean = false;
  private readonly size: number;
  private readonly logThreshold: number;
  private readonly candidates: Hypotheses;
  /** Each distinct group and state has a number, and under it the best candidate with its rank. */
  private readonly states: TupleInterner = new TupleInterner();
  private winners: Int32Array = new Int32Array(1024);
  private ranks: Float64Array = new Float64Array(1024);
  private scratch: Float64Array = new Float64Array(1024);
  private order: Int32Array = new Int32Array(1024);
  private readonly key: Int32Array;
  private nextPruning: number = 0;
  private firstGroup: number = 0;

  constructor(
    settings: SearchSettings,
    private readonly extender: Extender,
    private readonly groups: Groups,
    private readonly hypotheses: Hypotheses,
  ) {
    this.size = Math.min(settings.stackSize || Infinity, 1 << 28);
    this.logThreshold = Math.log(settings.beamThreshold);
    this.candidates = extender.candidates;
    this.key = new Int32Array(hypotheses.stride - GROUP);
  }

  open(): void {
    this.extender.clear();
    this.states.clear();
    this.groups.tuples.retireAll();
    this.firstGroup = this.groups.count;
    this.cutoff = -Infinity;
    this.nextPruning = 2 * this.size;
  }

  add(candidate: number): void {
    const { candidates, key, states, extender } = this;
    extender.settle(candidate);
    const { rank } = extender;
    if (rank < this.cutoff) return;
    if (rank + this.logThreshold > this.cutoff) this.cutoff = rank + this.logThreshold;
    const own = candidate * candidates.stride + GROUP;
    for (let cell = 0; cell < key.length; cell++) key[cell] = candidates.cells[own + cell];
    const known = states.size;
    const state = states.intern(key, key.length);
    if (state < known) {
      const winner = this.winners[state];
      if (candidates.score[candidate] <= candidates.score[winner]) {
        candidates.setField(candidate, RIVAL, candidates.field(winner, RIVAL));
        candidates.setField(winner, RIVAL, candidate);
        return;
      }
      candidates.setField(candidate, RIVAL, winner);
    } else if (state === this.winners.length) {
      this.winners = withRoom(this.winners, state + 1);
      this.ranks = withRoom(this.ranks, state + 1);
    }
    this.winners[state] = candidate;
    this.ranks[state] = rank;
    if (states.size >= this.nextPruning) this.raiseCutoff();
  }

  /** Moves the survivors to the search's hypotheses, group by group and best first. Gives the first new group. */
  close(): number {
    const { groups, candidates, hypotheses, firstGroup } = this;
    const count = this.selectSurvivors();
    const { firstMember, endMember } = groups;
    const { winners } = this;
    for (let index = 0; index < count; index++) endMember[candidates.field(winners[index], GROUP)]++;
    const base = hypotheses.count;
    for (let group = firstGroup, next = base; group < groups.count; group++) {
      firstMember[group] = next;
      next += endMember[group];
      endMember[group] = firstMember[group];
    }
    this.order = withRoom(this.order, count);
    const { order } = this;
    for (let index = 0; index < count; index++) {
      const candidate = winners[index];
      const group = candidates.field(candidate, GROUP);
      const first = firstMember[group] - base;
      let at = endMember[group]++ - base;
      for (; at > first && candidates.merit[order[at - 1]] < candidates.merit[candidate]; at--)
        order[at] = order[at - 1];
      order[at] = candidate;
    }
    for (let index = 0; index < count; index++) hypotheses.addCopy(candidates, order[index]);
    if (this.keepsRivals) for (let index = 0; index < count; index++) this.copyRivals(base + index);
    return firstGroup;
  }

  private raiseCutoff(): void {
    const count = this.states.size;
    this.scratch = withRoom(this.scratch, count);
    let alive = 0;
    for (let state = 0; state < count; state++)
      if (this.ranks[state] >= this.cutoff) this.scratch[alive++] = this.ranks[state];
    if (alive > this.size) this.cutoff = nthLargest(this.scratch, alive, this.size);
    this.nextPruning = count + this.size;
  }

  /** Leaves the survivors at the start of `winners`, and gives their number. */
  private selectSurvivors(): number {
    const { winners, ranks, states } = this;
    // As in Moses, a stack that is not full keeps all that passed the threshold on arrival.
    if (states.size <= this.size) return states.size;
    this.overflowed = true;
    this.raiseCutoff();
    let tiesAllowed = this.size;
    for (let state = 0; state < states.size; state++) if (ranks[state] > this.cutoff) tiesAllowed--;
    let count = 0;
    for (let state = 0; state < states.size; state++) {
      const survives = ranks[state] > this.cutoff || (ranks[state] === this.cutoff && tiesAllowed-- > 0);
      if (survives) winners[count++] = winners[state];
    }
    return count;
  }

  private copyRivals(winner: number): void {
    const { hypotheses } = this;
    for (let last = winner; hypotheses.field(last, RIVAL) !== NONE; ) {
      const rival = hypotheses.addCopy(this.candidates, hypotheses.field(last, RIVAL));
      hypotheses.setField(last, RIVAL, rival);
      last = rival;
    }
  }
}
