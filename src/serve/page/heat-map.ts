import type { JumpChoice, WawTable } from '../inspector/inspection.js';
import { figure, html, shortened, svg, textWidth } from './elements.js';

const SMALLEST_CELL = 12;
const LARGEST_CELL = 20;
const LONGEST_LABEL = 14;
const START = '(start)';
/** Shades follow the logarithm, over this many powers of ten. */
const DECADES = 3;

type Mark = 'taken' | 'kept' | 'pruned';

const MEANINGS: Readonly<Record<Mark, string>> = {
  taken: 'taken, from the end of one phrase to the start of the next',
  kept: 'also tried at that step',
  pruned: 'pruned at that step: within the distortion limit, but outside the zone and too unlikely',
};

function cell(x: number, y: number, size: number, probability: number): SVGElement {
  const shade = Math.max(0, 1 + Math.log10(probability) / DECADES) ** 1.5;
  return svg('rect', { class: 'cell', x, y, width: size, height: size, 'fill-opacity': (0.85 * shade).toFixed(2) });
}

function mark(kind: Mark, x: number, y: number, size: number): SVGElement {
  const named = { class: `mark ${kind}` };
  if (kind === 'taken') return svg('rect', { ...named, x: x + 1, y: y + 1, width: size - 2, height: size - 2 });
  if (kind === 'kept') return svg('circle', { ...named, cx: x + size / 2, cy: y + size / 2, r: 1.7 });
  const [inset, arm] = [size / 4, size / 2];
  return svg('path', { ...named, d: `M${x + inset} ${y + inset}l${arm} ${arm}m0 ${-arm}l${-arm} ${arm}` });
}

function swatch(...shapes: SVGElement[]): SVGElement {
  return svg('svg', { width: 14, height: 14, 'aria-hidden': 'true' }, ...shapes);
}

function key({ words, probabilities }: WawTable, choices: readonly JumpChoice[], pruning: boolean): HTMLElement {
  const shades = [1, 0.1, 0.01].flatMap((probability) => [swatch(cell(0, 0, 14, probability)), `${probability}\u2003`]);
  const kinds: Mark[] = pruning ? ['taken', 'kept', 'pruned'] : ['taken', 'kept'];
  const steps = choices.filter(({ pruned }) => pruned.length > 0);
  const count = steps.reduce((sum, { pruned }) => sum + pruned.length, 0);
  const items = steps.map(({ from, pruned }) => {
    const targets = pruned.map((to) => `${words[to]} (${probabilities[from + 1][to]})`);
    return html('li', {}, `${words[from] ?? START} → ${targets.join(', ')}`);
  });
  const summary = html('summary', {}, `${count} pruned ${count === 1 ? 'jump' : 'jumps'}`);
  const none = html('p', {}, pruning ? 'Nothing is pruned on the way to this translation.' : 'Pruning is off.');
  return html(
    'div',
    { class: 'key' },
    html('p', {}, "The probability that a column's word is translated right after a row's."),
    html('p', {}, ...shades),
    ...kinds.map((kind) => html('p', {}, swatch(mark(kind, 0, 0, 14)), MEANINGS[kind])),
    count > 0 ? html('details', {}, summary, html('ul', {}, ...items)) : none,
  );
}

/** The map, with the steps of one translation marked, and its key. */
export function heatMap(
  table: WawTable,
  choices: readonly JumpChoice[],
  pruning: boolean,
  room: number,
): HTMLElement[] {
  const { words, probabilities } = table;
  const labels = [START, ...words].map((word) => shortened(word, LONGEST_LABEL));
  const left = Math.max(...labels.map((label) => textWidth(label, 11))) + 6;
  const top = left - 2;
  const size = Math.max(SMALLEST_CELL, Math.min(LARGEST_CELL, Math.floor((room - left - 2) / words.length)));
  const map = svg('g', { class: 'heat' });
  const height = top + labels.length * size + 2;
  const rowNames = svg('g', { class: 'heat' }, svg('rect', { class: 'backing', x: -1, width: left, height }));
  for (const [row, values] of probabilities.entries()) {
    const y = top + row * size;
    rowNames.append(svg('text', { class: 'end', x: left - 4, y: y + size / 2 }, labels[row]));
    for (const [to, probability] of values.entries()) {
      if (to === row - 1) continue;
      const shape = map.appendChild(cell(left + to * size, y, size, probability));
      shape.append(svg('title', {}, `${words[row - 1] ?? START} → ${words[to]}: ${probability}`));
    }
  }
  for (const to of words.keys()) {
    const transform = `translate(${left + (to + 0.5) * size} ${top - 4}) rotate(-90)`;
    map.append(svg('text', { class: 'start', transform }, labels[to + 1]));
  }
  for (const { from, taken, kept, pruned } of choices) {
    const put = (kind: Mark, to: number): void =>
      map.append(mark(kind, left + to * size, top + (from + 1) * size, size));
    for (const to of kept) put(to === taken ? 'taken' : 'kept', to);
    for (const to of pruned) put('pruned', to);
  }
  const label = `A heat map of WaW probabilities between ${words.length} words`;
  const box = figure({ width: left + words.length * size + 2, height, label, shapes: [map, rowNames] }, room);
  box.addEventListener('scroll', () => rowNames.setAttribute('transform', `translate(${box.scrollLeft})`));
  return [box, key(table, choices, pruning)];
}
