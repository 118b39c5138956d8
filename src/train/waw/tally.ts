import { jumpLength, LONGEST_SHORT_JUMP } from '../../../models/waw/jumps.js';
import type { WawScorer } from '../../../models/waw/model.js';

/** Shares, from 0 to 1, of the steps whose right jump is ranked first, and among the first three. */
export interface Ranking {
  top1: number;
  top3: number;
}

export interface JumpReport {
  /** Steps whose right jump is of this kind and within the limit. Rankings are shares of these. */
  steps: number;
  /** Steps whose right jump is of this kind but beyond the limit. */
  beyondLimit: number;
  /** The probabilities of all candidates of this kind added up: near `steps` if the model is well calibrated. */
  expected: number;
  model: Ranking;
  /** The ranking that prefers the shortest jump. */
  baseline: Ranking;
}

export interface WawReport {
  sentences: number;
  distortionLimit: number;
  /** Of the answer "follows", given at a probability above 0.5, over all candidates. */
  precision: number;
  recall: number;
  fScore: number;
  /** Negative log likelihood of the candidates' answers, for each step. */
  logLoss: number;
  jumps: Record<'all' | 'long' | 'longForward' | 'longBackward', JumpReport>;
  /** Candidates outside the non-prunable zone, by direction: how many are right, are kept by pruning, and both. */
  pruning: Record<'forward' | 'backward', { right: number; kept: number; rightKept: number }>;
}

/** The settings of early reordering pruning in Bisazza and Federico (2013). */
export const PRUNING = { histogram: 2, threshold: 0.25, zone: 5 } as const;

const share = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);

function emptyJumps(): JumpReport {
  return { steps: 0, beyondLimit: 0, expected: 0, model: { top1: 0, top3: 0 }, baseline: { top1: 0, top3: 0 } };
}

/** Ties are broken as by lot, so a tied candidate earns its chance of a place. */
function credit(ranking: Ranking, scores: readonly number[], right: number): void {
  const better = scores.filter((score) => score > scores[right]).length;
  const tied = scores.filter((score) => score === scores[right]).length;
  ranking.top1 += Math.min(1, Math.max(0, 1 - better) / tied);
  ranking.top3 += Math.min(1, Math.max(0, 3 - better) / tied);
}

/** Walks reference orders. At each step the candidates are the uncovered words within the distortion limit. */
export class WawTally {
  private sentences: number = 0;
  private accepted: number = 0;
  private rightAccepted: number = 0;
  private loss: number = 0;
  private readonly jumps: WawReport['jumps'] = {
    all: emptyJumps(),
    long: emptyJumps(),
    longForward: emptyJumps(),
    longBackward: emptyJumps(),
  };
  private readonly pruning: WawReport['pruning'] = {
    forward: { right: 0, kept: 0, rightKept: 0 },
    backward: { right: 0, kept: 0, rightKept: 0 },
  };

  /** A limit of -1 means none. */
  constructor(private readonly distortionLimit: number) {}

  add(scorer: Pick<WawScorer, 'logProbability'>, order: Int32Array): void {
    this.sentences++;
    const limit = this.distortionLimit < 0 ? order.length : this.distortionLimit;
    const covered = new Uint8Array(order.length);
    let from = -1;
    for (const next of order) {
      const candidates: number[] = [];
      for (let to = Math.max(0, from + 1 - limit); to <= Math.min(order.length - 1, from + 1 + limit); to++) {
        if (!covered[to]) candidates.push(to);
      }
      const scores = candidates.map((to) => scorer.logProbability(from, to));
      this.classify(from, next, candidates, scores);
      this.rank(from, next, candidates, scores);
      this.prune(from, next, candidates, scores);
      covered[next] = 1;
      from = next;
    }
  }

  report(): WawReport {
    const { all } = this.jumps;
    const jumps = structuredClone(this.jumps);
    for (const { steps, model, baseline } of Object.values(jumps)) {
      for (const ranking of [model, baseline]) {
        ranking.top1 = share(ranking.top1, steps);
        ranking.top3 = share(ranking.top3, steps);
      }
    }
    return {
      sentences: this.sentences,
      distortionLimit: this.distortionLimit,
      precision: share(this.rightAccepted, this.accepted),
      recall: share(this.rightAccepted, all.steps),
      fScore: share(2 * this.rightAccepted, this.accepted + all.steps),
      logLoss: share(this.loss, all.steps + all.beyondLimit),
      jumps,
      pruning: structuredClone(this.pruning),
    };
  }

  private groupsOf(from: number, to: number): JumpReport[] {
    const { all, long, longForward, longBackward } = this.jumps;
    return jumpLength(from, to) > LONGEST_SHORT_JUMP ? [all, long, to > from ? longForward : longBackward] : [all];
  }

  private classify(from: number, next: number, candidates: number[], scores: number[]): void {
    candidates.forEach((to, index) => {
      const probability = Math.exp(scores[index]);
      for (const group of this.groupsOf(from, to)) group.expected += probability;
      this.loss -= to === next ? scores[index] : Math.log(Math.max(1 - probability, Number.EPSILON));
      if (probability <= 0.5) return;
      this.accepted++;
      if (to === next) this.rightAccepted++;
    });
  }

  private rank(from: number, next: number, candidates: number[], scores: number[]): void {
    const right = candidates.indexOf(next);
    const nearness = candidates.map((to) => -jumpLength(from, to));
    for (const group of this.groupsOf(from, next)) {
      if (right < 0) {
        group.beyondLimit++;
        continue;
      }
      group.steps++;
      credit(group.model, scores, right);
      credit(group.baseline, nearness, right);
    }
  }

  private prune(from: number, next: number, candidates: number[], scores: number[]): void {
    const ranked = scores.toSorted((left, right) => right - left);
    const floor = Math.max(ranked[0] + Math.log(PRUNING.threshold), ranked[PRUNING.histogram - 1] ?? -Infinity);
    candidates.forEach((to, index) => {
      if (jumpLength(from, to) <= PRUNING.zone) return;
      const counts = to > from ? this.pruning.forward : this.pruning.backward;
      const kept = scores[index] >= floor;
      if (to === next) counts.right++;
      if (kept) counts.kept++;
      if (kept && to === next) counts.rightKept++;
    });
  }
}
