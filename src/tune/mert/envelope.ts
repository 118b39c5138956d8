/** For each sentence, its candidates by ascending value of one feature, counted from the sentence's first. */
export type SlopeOrder = Uint16Array | Uint32Array;

/**
 * The upper envelope of one sentence's candidates, each the line `scores[c] + step * slopes[c]`. Of equal lines the
 * first counts. Both methods cheaply narrow the candidates to a few, sorted by slope, and leave the rest to `finish`.
 */
export class Envelope {
  /** The winning candidates from left to right. */
  readonly winners: Int32Array;
  /** The step from which each of them wins. */
  readonly from: Float64Array;
  private readonly open: Int32Array;
  /** Triples for `fromUnsorted`: a point of the hull, and the stretch of `open` that may lie just before it. */
  private readonly pending: Int32Array;

  constructor(mostCandidates: number) {
    this.winners = new Int32Array(mostCandidates + 1);
    this.from = new Float64Array(mostCandidates + 1);
    this.open = new Int32Array(mostCandidates);
    this.pending = new Int32Array(3 * (mostCandidates + 1));
  }

  /**
   * Returns the number of winners. To win left of step 0 a line must score above all flatter ones, and to the right
   * above all steeper ones: so one comparison rejects most lines, without a look at their slope.
   */
  fromSorted(
    scores: Float64Array,
    slopes: Float32Array,
    order: SlopeOrder,
    start: number,
    end: number,
    top: number,
  ): number {
    const { winners, open } = this;
    const topScore = scores[top];
    let count = 0;
    let left = start;
    for (let record = -Infinity; record < topScore; left++) {
      const candidate = start + order[left];
      if (scores[candidate] > record) {
        record = scores[candidate];
        winners[count++] = candidate;
      }
    }
    let steep = 0;
    for (let right = end - 1, record = -Infinity; right >= left; right--) {
      const candidate = start + order[right];
      if (scores[candidate] >= record) {
        record = scores[candidate];
        open[steep++] = candidate;
      }
    }
    while (steep > 0) winners[count++] = open[--steep];
    return this.finish(scores, slopes, count);
  }

  /** Returns the number of winners. They are the upper hull of the points (slope, score), found by quickhull. */
  fromUnsorted(scores: Float64Array, slopes: Float32Array, start: number, end: number): number {
    const { winners, open, pending } = this;
    let flattest = start;
    let steepest = start;
    for (let candidate = start; candidate < end; candidate++) {
      const slope = slopes[candidate];
      if (slope <= slopes[flattest] && (slope < slopes[flattest] || scores[candidate] > scores[flattest]))
        flattest = candidate;
      if (slope >= slopes[steepest] && (slope > slopes[steepest] || scores[candidate] > scores[steepest]))
        steepest = candidate;
      open[candidate - start] = candidate;
    }
    let count = 0;
    winners[count++] = flattest;
    pending[0] = steepest;
    pending[1] = 0;
    pending[2] = end - start;
    for (let task = 0; task >= 0; ) {
      const left = winners[count - 1];
      const right = pending[task];
      const first = pending[task + 1];
      const last = pending[task + 2];
      const leftSlope = slopes[left];
      const leftScore = scores[left];
      const run = slopes[right] - leftSlope;
      const rise = scores[right] - leftScore;
      let kept = first;
      let apex = -1;
      let apexHeight = 0;
      for (let at = first; at < last; at++) {
        const candidate = open[at];
        const height = (scores[candidate] - leftScore) * run - (slopes[candidate] - leftSlope) * rise;
        if (height <= 0) continue;
        open[kept++] = candidate;
        if (height > apexHeight || (height === apexHeight && candidate < apex)) {
          apex = candidate;
          apexHeight = height;
        }
      }
      if (apex < 0) {
        winners[count++] = right;
        task -= 3;
        continue;
      }
      const middle = this.partition(slopes, first, kept, slopes[apex]);
      pending[task + 1] = middle;
      pending[task + 2] = kept;
      task += 3;
      pending[task] = apex;
      pending[task + 1] = first;
      pending[task + 2] = middle;
    }
    return this.finish(scores, slopes, count);
  }

  /** Moves the open candidates that are flatter than `pivot` to the front, and returns where they end. */
  private partition(slopes: Float32Array, first: number, last: number, pivot: number): number {
    const { open } = this;
    let middle = first;
    for (let at = first; at < last; at++) {
      const candidate = open[at];
      open[at] = open[middle];
      open[middle] = candidate;
      middle += +(slopes[candidate] < pivot);
    }
    return middle;
  }

  /** Drops the lines that never win from the first `count` winners. */
  private finish(scores: Float64Array, slopes: Float32Array, count: number): number {
    const { winners, from } = this;
    let size = 0;
    for (let at = 0; at < count; at++) {
      const line = winners[at];
      let crossing = -Infinity;
      for (; size > 0; size--) {
        const last = winners[size - 1];
        const run = slopes[line] - slopes[last];
        if (run > 0) crossing = (scores[last] - scores[line]) / run;
        else
          crossing =
            scores[line] > scores[last] || (scores[line] === scores[last] && line < last) ? -Infinity : Infinity;
        if (crossing > from[size - 1]) break;
      }
      if (crossing === Infinity) continue;
      winners[size] = line;
      from[size++] = crossing;
    }
    return size;
  }
}
