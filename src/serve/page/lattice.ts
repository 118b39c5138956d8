import type { InspectedArc, InspectedEntry, Inspection } from '../inspector/inspection.js';
import { type Drawing, shortened, svg, textWidth } from './elements.js';

const LANE_HEIGHT = 37;
const WORD_HEIGHT = 20;
const TOP = 22;
/** Room on either side of a node where paths part or meet, and of any other. */
const BEND = 13;
const STRAIGHT = 3;

/** Nodes stand in columns by their depth. Arcs lie in lanes, as chains that share no column of a lane. */
class Layout {
  readonly depths: number[];
  readonly nodeLanes: number[] = [];
  readonly arcLanes: Map<InspectedArc, number> = new Map();
  /** For each lane, the columns that are taken. */
  readonly lanes: boolean[][] = [];
  private readonly leaving: InspectedArc[][];

  /** The original order takes the first lane and the chosen path the next, so that both are always in view. */
  constructor({ nodeCount, arcs }: Inspection, chosen: ReadonlySet<InspectedArc>) {
    this.depths = new Array(nodeCount).fill(0);
    this.leaving = this.depths.map(() => []);
    for (const arc of arcs) {
      this.depths[arc.to] = Math.max(this.depths[arc.to], this.depths[arc.from] + 1);
      this.leaving[arc.from].push(arc);
    }
    this.nodeLanes[0] = 0;
    const inOrder = (arc: InspectedArc): boolean => arc.position === this.depths[arc.from];
    this.placeChain(this.leaving[0].find(inOrder) ?? arcs[0], inOrder);
    for (const arc of [...arcs.filter((each) => chosen.has(each)), ...arcs]) {
      if (!this.arcLanes.has(arc)) this.placeChain(arc, (next) => chosen.has(next));
    }
  }

  /** Follows arcs, preferred ones first, up to a node that has its place. */
  private placeChain(first: InspectedArc, preferred: (arc: InspectedArc) => boolean): void {
    const chain = [first];
    let end = first.to;
    while (this.nodeLanes[end] === undefined && this.leaving[end].length > 0) {
      chain.push(this.leaving[end].find(preferred) ?? this.leaving[end][0]);
      end = chain[chain.length - 1].to;
    }
    const [from, to] = [this.depths[first.from], this.depths[end]];
    let lane = this.lanes.findIndex((taken) => !taken.slice(from, to).includes(true));
    if (lane < 0) lane = this.lanes.push([]) - 1;
    for (let column = from; column < to; column++) this.lanes[lane][column] = true;
    for (const arc of chain) {
      this.arcLanes.set(arc, lane);
      this.nodeLanes[arc.to] ??= lane;
    }
  }
}

function bend(fromX: number, fromY: number, toX: number, toY: number): string {
  const middle = (fromX + toX) / 2;
  return `C${middle} ${fromY} ${middle} ${toY} ${toX} ${toY}`;
}

function describe({ word, tag, position, probabilities }: InspectedArc): string {
  const facts = [tag && `tag ${tag}`, position !== undefined && `position ${position}`];
  return [word, ...facts, probabilities.length > 0 && `p = ${probabilities.join(', ')}`].filter(Boolean).join(' · ');
}

export function drawLattice(inspection: Inspection, { phrases }: InspectedEntry): Drawing {
  const { arcs } = inspection;
  const chosen = new Set(phrases.flatMap((phrase) => phrase.arcs.map((arc) => arcs[arc])));
  const { depths, nodeLanes, arcLanes, lanes } = new Layout(inspection, chosen);
  const columns = depths[depths.length - 1];
  const widths = new Array<number>(columns).fill(0);
  const rooms = new Array<number>(columns + 1).fill(STRAIGHT);
  const wordWidth = (arc: InspectedArc): number => textWidth(shortened(arc.word)) + 10;
  for (const arc of arcs) {
    widths[depths[arc.from]] = Math.max(widths[depths[arc.from]], wordWidth(arc));
    for (const node of [arc.from, arc.to]) if (nodeLanes[node] !== arcLanes.get(arc)) rooms[depths[node]] = BEND;
  }
  const xs = [STRAIGHT];
  for (const [column, width] of widths.entries()) xs.push(xs[column] + rooms[column] + width + rooms[column + 1]);
  const yOf = (lane: number): number => TOP + lane * LANE_HEIGHT;
  const drawArc = (arc: InspectedArc): SVGElement => {
    const [from, to, y] = [depths[arc.from], depths[arc.to], yOf(arcLanes.get(arc) as number)];
    const [left, right, fromY] = [xs[from] + rooms[from], xs[to] - rooms[to], yOf(nodeLanes[arc.from])];
    const [x, width] = [left + widths[from] / 2, wordWidth(arc)];
    const d = `M${xs[from]} ${fromY}${bend(xs[from], fromY, left, y)}H${right}${bend(right, y, xs[to], yOf(nodeLanes[arc.to]))}`;
    const probability = arc.probabilities.reduce((product, factor) => product * factor, 1);
    const shown = probability === 1 ? '' : String(Number(probability.toPrecision(2)));
    return svg(
      'g',
      { class: chosen.has(arc) ? 'arc chosen' : 'arc' },
      svg('title', {}, describe(arc)),
      svg('path', { d }),
      svg('text', { class: 'small', x, y: y - WORD_HEIGHT / 2 - 5 }, shown),
      svg('rect', { x: x - width / 2, y: y - WORD_HEIGHT / 2, width, height: WORD_HEIGHT, rx: 9 }),
      svg('text', { class: 'word', x, y }, shortened(arc.word)),
    );
  };
  const path = arcs.filter((arc) => chosen.has(arc));
  const nodes = nodeLanes.flatMap((lane, node) =>
    svg('circle', { class: 'node', cx: xs[depths[node]], cy: yOf(lane), r: 2 }),
  );
  return {
    width: xs[columns] + STRAIGHT,
    height: yOf(lanes.length - 1) + WORD_HEIGHT / 2 + 2,
    label: `A lattice of ${arcs.length} arcs. The chosen path: ${path.map(({ word }) => word).join(' ')}`,
    shapes: [...[...arcs.filter((arc) => !chosen.has(arc)), ...path].map(drawArc), ...nodes],
  };
}
