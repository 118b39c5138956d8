import type { LatticeShape } from '../lattice/shape.js';
import type { Spans } from '../options/spans.js';
import type { Step } from '../search/step.js';
import { type Markup, outermostFirst, type Stretch } from './markup.js';
import type { MoveRule } from './move-rule.js';

interface Zone extends Stretch {
  outer: Zone | undefined;
}

/**
 * Walls and zones (Koehn and Haddow 2009), in depths, on a lattice whose paths are equally long. The whole input is
 * the outermost zone, so every wall is local to one. A move that it allows never leads to a dead end.
 */
export class ZoneRule implements MoveRule {
  /** The innermost zone of each word. */
  private readonly zoneOf: Zone[];
  /** For each place between words: the zone that a wall there binds. */
  private readonly wallOf: (Zone | undefined)[];

  constructor(
    { walls = [], zones = [] }: Markup,
    private readonly shape: LatticeShape,
    private readonly spans: Spans,
    private readonly limit: number,
  ) {
    const length = shape.depth[shape.end];
    this.zoneOf = new Array(length).fill({ start: 0, end: length, outer: undefined });
    this.wallOf = new Array(length + 1).fill(undefined);
    for (const { start, end } of zones.toSorted(outermostFirst)) {
      const outer = this.zoneOf[start];
      if (outer.start !== start || outer.end !== end) this.zoneOf.fill({ start, end, outer }, start, end);
    }
    for (const wall of walls) {
      let zone: Zone | undefined = this.zoneOf[wall];
      while (zone?.start === wall) zone = zone.outer;
      this.wallOf[wall] = zone;
    }
  }

  allows(span: number, gaps: Int32Array, step: Step): boolean {
    const { depth } = this.shape;
    const start = depth[this.spans.start[span]];
    const end = depth[this.spans.end[span]];
    const firstGap = depth[step.firstGap];
    // Every zone that is begun and not finished holds the word translated last.
    const last = step.lastEnd === 0 ? undefined : this.zoneOf[depth[step.lastEnd] - 1];
    for (let zone = last; zone; zone = zone.outer) {
      if ((end <= zone.start || start >= zone.end) && this.firstOpen(zone, gaps) < zone.end) return false;
    }
    if (start === firstGap) return true;
    for (let zone: Zone | undefined = this.zoneOf[start]; zone; zone = zone.outer) {
      const open = this.firstOpen(zone, gaps);
      if (open === start) continue;
      if (end > zone.end) return false;
      for (let wall = open + 1; wall < end; wall++) if (this.wallOf[wall] === zone) return false;
    }
    // A zone that is entered ahead of the first gap has to be finished within the distortion limit.
    for (let zone: Zone | undefined = this.zoneOf[end - 1]; zone && zone.start > firstGap; zone = zone.outer) {
      if (zone.end - firstGap > this.limit) return false;
    }
    return true;
  }

  /** The first untranslated word from the zone's start on. */
  private firstOpen({ start }: Zone, gaps: Int32Array): number {
    const { depth } = this.shape;
    for (let gap = 0; gap < gaps.length; gap += 2) {
      if (depth[gaps[gap + 1]] > start) return Math.max(start, depth[gaps[gap]]);
    }
    return Infinity;
  }
}
