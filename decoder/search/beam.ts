import { FIRST_ROOM, withRoom } from '../../models/arrays.js';
import { TupleInterner } from '../../models/tuple-interner.js';
import type { SearchSettings } from '../settings.js';
import type { Extender } from './extender.js';
import type { Groups } from './groups.js';
import { GROUP, type Hypotheses, NEXT_RECOMBINED, NONE } from './hypotheses.js';
import { nthLargest } from './selection.js';

/**
 * The stack being filled. Of candidates with the same group and state it keeps the best (recombination). It drops those
 * too far below the highest priority (threshold pruning), and those beyond the stack size (histogram pruning).
 */
export class Beam {
  /** No candidate of a lower priority can survive. */
  cutoff: number = Number.NaN;
  /** Whether those that lose in recombination are kept, for n-best lists. */
  keepsRecombined: boolean = false;
  /** Set whenever a stack holds more than its size. */
  overflowed: boolean = false;
  private readonly size: number;
  private readonly logThreshold: number;
  private readonly candidates: Hypotheses;
  /** Each distinct group and state has a number, and under it the best candidate with its priority. */
  private readonly states: TupleInterner = new TupleInterner();
  private bestOfState: Int32Array = new Int32Array(FIRST_ROOM);
  private priorities: Float64Array = new Float64Array(FIRST_ROOM);
  private livePriorities: Float64Array = new Float64Array(FIRST_ROOM);
  private order: Int32Array = new Int32Array(FIRST_ROOM);
  private readonly key: Int32Array;
  private statesAtNextPruning: number = 0;
  private firstGroup: number = 0;

  constructor(
    settings: SearchSettings,
    /** The most that a survivor's priority lies below the best one's. */
    private readonly margin: number,
    private readonly extender: Extender,
    private readonly groups: Groups,
    private readonly hypotheses: Hypotheses,
  ) {
    this.size = Math.min(settings.stackSize || Infinity, 1 << 28);
    this.logThreshold = Math.max(Math.log(settings.beamThreshold), -margin);
    this.candidates = extender.candidates;
    this.key = new Int32Array(hypotheses.stride - GROUP);
  }

  open(): void {
    this.extender.clear();
    this.states.clear();
    this.groups.records.retireAll();
    this.firstGroup = this.groups.count;
    this.cutoff = -Infinity;
    this.statesAtNextPruning = 2 * this.size;
  }

  /** Offers a candidate to the stack. */
  add(candidate: number): void {
    const { candidates, key, states, extender } = this;
    extender.assignGroup(candidate);
    const { priority } = extender;
    if (priority < this.cutoff) return;
    if (priority + this.logThreshold > this.cutoff) this.cutoff = priority + this.logThreshold;
    const recordAt = candidate * candidates.stride + GROUP;
    for (let cell = 0; cell < key.length; cell++) key[cell] = candidates.cells[recordAt + cell];
    const knownStates = states.size;
    const state = states.intern(key, key.length);
    if (state < knownStates) {
      const best = this.bestOfState[state];
      if (candidates.score[candidate] <= candidates.score[best]) {
        candidates.setField(candidate, NEXT_RECOMBINED, candidates.field(best, NEXT_RECOMBINED));
        candidates.setField(best, NEXT_RECOMBINED, candidate);
        return;
      }
      candidates.setField(candidate, NEXT_RECOMBINED, best);
    } else if (state === this.bestOfState.length) {
      this.bestOfState = withRoom(this.bestOfState, state + 1);
      this.priorities = withRoom(this.priorities, state + 1);
    }
    this.bestOfState[state] = candidate;
    this.priorities[state] = priority;
    if (states.size >= this.statesAtNextPruning) this.raiseCutoff();
  }

  /** Moves the survivors to the search's hypotheses, group by group and best first. Gives the first new group. */
  close(): number {
    const { groups, candidates, hypotheses, firstGroup } = this;
    const count = this.selectSurvivors();
    const { firstHypothesis, endHypothesis } = groups;
    const { bestOfState } = this;
    // A counting sort by group, in which `endHypothesis` first counts; then an insertion sort within each group.
    for (let index = 0; index < count; index++) endHypothesis[candidates.field(bestOfState[index], GROUP)]++;
    const firstSurvivor = hypotheses.count;
    for (let group = firstGroup, next = firstSurvivor; group < groups.count; group++) {
      firstHypothesis[group] = next;
      next += endHypothesis[group];
      endHypothesis[group] = firstHypothesis[group];
    }
    this.order = withRoom(this.order, count);
    const { order } = this;
    for (let index = 0; index < count; index++) {
      const candidate = bestOfState[index];
      const group = candidates.field(candidate, GROUP);
      const first = firstHypothesis[group] - firstSurvivor;
      let at = endHypothesis[group]++ - firstSurvivor;
      for (; at > first && candidates.priorityInGroup[order[at - 1]] < candidates.priorityInGroup[candidate]; at--)
        order[at] = order[at - 1];
      order[at] = candidate;
    }
    for (let index = 0; index < count; index++) hypotheses.addCopy(candidates, order[index]);
    if (this.keepsRecombined) for (let index = 0; index < count; index++) this.copyRecombined(firstSurvivor + index);
    return firstGroup;
  }

  /** Histogram pruning: raises the cutoff to the priority of the last state that fits in the stack. */
  private raiseCutoff(): void {
    const count = this.states.size;
    this.livePriorities = withRoom(this.livePriorities, count);
    let alive = 0;
    for (let state = 0; state < count; state++)
      if (this.priorities[state] >= this.cutoff) this.livePriorities[alive++] = this.priorities[state];
    if (alive > this.size) this.cutoff = nthLargest(this.livePriorities, alive, this.size);
    this.statesAtNextPruning = count + this.size;
  }

  /** Leaves the survivors at the start of `bestOfState`, and gives their number. */
  private selectSurvivors(): number {
    const { bestOfState, priorities, states } = this;
    // As in Moses, a stack that is not full keeps all that passed the threshold on arrival.
    if (states.size <= this.size && this.margin === Infinity) return states.size;
    this.overflowed ||= states.size > this.size;
    this.raiseCutoff();
    let tiesAllowed = this.size;
    for (let state = 0; state < states.size; state++) if (priorities[state] > this.cutoff) tiesAllowed--;
    let count = 0;
    for (let state = 0; state < states.size; state++) {
      const survives = priorities[state] > this.cutoff || (priorities[state] === this.cutoff && tiesAllowed-- > 0);
      if (survives) bestOfState[count++] = bestOfState[state];
    }
    return count;
  }

  private copyRecombined(best: number): void {
    const { hypotheses } = this;
    for (let last = best; hypotheses.field(last, NEXT_RECOMBINED) !== NONE; ) {
      const loser = hypotheses.addCopy(this.candidates, hypotheses.field(last, NEXT_RECOMBINED));
      hypotheses.setField(last, NEXT_RECOMBINED, loser);
      last = loser;
    }
  }
}
