import { withRoom } from '../../models/arrays.js';
import { escapeReserved } from '../../models/tokens.js';
import type { Feature, FeatureContext } from '../features/feature.js';
import type { LatticeShape } from '../lattice/shape.js';
import type { Spans } from '../options/spans.js';
import type { Step } from '../search/step.js';
import type { MoveRule } from './move-rule.js';

/** The place of a phrase without target words, which fits before any word of the reference. */
const ANYWHERE = 0x7fff_ffff;
const NEVER = -1;

/**
 * Holds a search to one translation. Each span has a single option, and one place in the reference where it may stand;
 * a group's placement counts the reference words that it has given.
 */
export class ReferenceRule implements Feature, MoveRule {
  private readonly shape: LatticeShape;
  private readonly spans: Spans;
  private readonly placementAt: number;
  private words: readonly string[] = [];
  private readonly placesOfWord: Map<string, number[]> = new Map();
  private spanPlace: number[] = [];
  private spanWords: number[] = [];
  /** For each place: whether the spans can spell the reference from there to its end. */
  private finishes: boolean[] = [];
  /** For a gap, laid out as future costs are: the most reference words after which it can still be filled. */
  private deadlineToEnd: Int32Array = new Int32Array(256);
  private deadlines: Int32Array = new Int32Array(4096);

  constructor({ shape, spans, layout }: Omit<FeatureContext, 'slot'>) {
    this.shape = shape;
    this.spans = spans;
    this.placementAt = layout.placement.take(1);
  }

  load(words: readonly string[]): void {
    this.words = words.map(escapeReserved);
    this.spanPlace = [];
    this.spanWords = [];
    this.placesOfWord.clear();
    for (const [place, word] of this.words.entries()) {
      if (!this.placesOfWord.get(word)?.push(place)) this.placesOfWord.set(word, [place]);
    }
  }

  /** Where the reference has these words, as the models spell them. */
  placesOf(target: readonly string[]): number[] {
    if (target.length === 0) return [ANYWHERE];
    const matches = (place: number): boolean => target.every((word, at) => this.words[place + at] === word);
    return this.placesOfWord.get(target[0])?.filter(matches) ?? [];
  }

  assign(span: number, place: number, wordCount: number): void {
    this.spanPlace[span] = place;
    this.spanWords[span] = wordCount;
  }

  /** Once all spans are assigned: finds the dead ends, and says whether the start is none. */
  survey(): boolean {
    const { spanPlace, spanWords, words } = this;
    this.finishes = [...words.map(() => false), true];
    const lastFirst = [...spanPlace.keys()].sort((one, other) => spanPlace[other] - spanPlace[one]);
    for (const span of lastFirst) {
      if (spanWords[span] > 0) this.finishes[spanPlace[span]] ||= this.finishes[spanPlace[span] + spanWords[span]];
    }
    this.findDeadlines();
    return this.finishes[0] && this.deadlineToEnd[0] !== NEVER;
  }

  allows(span: number, gaps: Int32Array, step: Step): boolean {
    const given = step.placement[this.placementAt];
    const next = given + this.spanWords[span];
    if ((next > given && this.spanPlace[span] !== given) || !this.finishes[next]) return false;
    const start = this.spans.start[span];
    const end = this.spans.end[span];
    if (gaps.length === 2 && gaps[0] === start && gaps[1] === end) return next === this.words.length;
    for (let gap = 0; gap < gaps.length; gap += 2) {
      const deadline =
        gaps[gap] <= start && end <= gaps[gap + 1]
          ? Math.min(this.deadline(gaps[gap], start), this.deadline(end, gaps[gap + 1]))
          : this.deadline(gaps[gap], gaps[gap + 1]);
      if (deadline < next) return false;
    }
    return true;
  }

  place(step: Step): void {
    step.placement[this.placementAt] += this.spanWords[step.span];
  }

  private deadline(from: number, to: number): number {
    return to === this.shape.end ? this.deadlineToEnd[from] : this.deadlines[this.shape.row[from] + to];
  }

  private findDeadlines(): void {
    const { shape, spans } = this;
    const { row, horizon } = shape;
    this.deadlineToEnd = withRoom(this.deadlineToEnd, shape.end + 1).fill(NEVER, 0, shape.end);
    this.deadlines = withRoom(this.deadlines, shape.bandCells).fill(NEVER, 0, shape.bandCells);
    const { deadlineToEnd, deadlines } = this;
    deadlineToEnd[shape.end] = ANYWHERE;
    for (let node = shape.end; node >= 0; node--) {
      deadlines[row[node] + node] = ANYWHERE;
      for (let span = spans.firstAt[node]; span < spans.firstAt[node + 1]; span++) {
        const end = spans.end[span];
        const place = this.spanPlace[span];
        deadlineToEnd[node] = Math.max(deadlineToEnd[node], Math.min(place, deadlineToEnd[end]));
        for (let last = end; last <= horizon[node]; last++) {
          const cell = row[node] + last;
          deadlines[cell] = Math.max(deadlines[cell], Math.min(place, deadlines[row[end] + last]));
        }
      }
    }
  }
}
