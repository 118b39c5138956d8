import { withRoom } from '../../models/arrays.js';
import type { Spans } from '../options/spans.js';
import type { Moves } from '../search/moves.js';
import type { WawPruning } from '../settings.js';
import type { WawScores } from './waw-scores.js';

/** Early reordering pruning (Bisazza and Federico 2013): beyond the zone, only the likeliest next words are tried. */
export class WawPruner {
  private readonly logThreshold: number;
  /** The log probability of each distinct word that a move starts with. */
  private reachable: Float64Array = new Float64Array(64);
  private positions: Int32Array = new Int32Array(64);

  constructor(
    private readonly settings: WawPruning,
    private readonly scores: WawScores,
    private readonly spans: Spans,
  ) {
    this.logThreshold = Math.log(settings.threshold);
  }

  prune(lastPosition: number, firstGap: number, moves: Moves): void {
    const { spans, settings } = this;
    let cutoff = Number.NaN;
    let kept = 0;
    for (let move = 0; move < moves.count && Number.isNaN(cutoff); move++) {
      if (moves.jump[move] > settings.zone && spans.start[moves.span[move]] !== firstGap) {
        cutoff = this.cutoff(lastPosition, moves);
      }
    }
    if (Number.isNaN(cutoff)) return;
    for (let move = 0; move < moves.count; move++) {
      const span = moves.span[move];
      const spared = moves.jump[move] <= settings.zone || spans.start[span] === firstGap;
      if (spared || this.scores.get(lastPosition, spans.position(span, 0)) >= cutoff) moves.copy(move, kept++);
    }
    moves.count = kept;
  }

  /** The least log probability that passes both the histogram and the threshold. */
  private cutoff(lastPosition: number, moves: Moves): number {
    const { histogram } = this.settings;
    if (histogram === 0) return Infinity;
    this.reachable = withRoom(this.reachable, moves.count + 1);
    this.positions = withRoom(this.positions, moves.count + 1);
    const { reachable, positions } = this;
    let count = 0;
    for (let move = 0; move < moves.count; move++) {
      const position = this.spans.position(moves.span[move], 0);
      const score = this.scores.get(lastPosition, position);
      if (count === histogram && score <= reachable[count - 1]) continue;
      let at = 0;
      while (at < count && positions[at] !== position) at++;
      if (at < count) continue;
      for (; at > 0 && reachable[at - 1] < score; at--) {
        reachable[at] = reachable[at - 1];
        positions[at] = positions[at - 1];
      }
      reachable[at] = score;
      positions[at] = position;
      count = Math.min(count + 1, histogram);
    }
    return Math.max(reachable[count - 1], reachable[0] + this.logThreshold);
  }
}
