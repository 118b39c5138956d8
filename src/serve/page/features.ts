import type { WeightedFeature } from '../../system/weights.js';
import type { InspectedEntry } from '../inspector/inspection.js';
import { decimal, html, svg } from './elements.js';

function bar(share: number): HTMLElement {
  const shape = { class: share < 0 ? 'loss' : 'gain', x: Math.min(share, 0), width: Math.abs(share), height: 1 };
  const frame = { viewBox: '-1 0 2 1', preserveAspectRatio: 'none', 'aria-hidden': 'true' };
  return html('td', { class: 'bar' }, svg('svg', frame, svg('rect', shape)));
}

/** One row for each weight of the system, whatever its feature is. */
export function featureTable(features: readonly WeightedFeature[], entry: InspectedEntry): HTMLElement {
  const slots = features.flatMap(({ name, type, weights, tunable }) =>
    weights.map((weight, index) => ({
      label: weights.length > 1 ? `${name} [${index + 1}]` : name,
      type,
      weight,
      tunable,
    })),
  );
  const parts = slots.map(({ weight }, slot) => weight * entry.features[slot]);
  // The penalty for an unknown word would dwarf every other bar, so it sets no scale, and its own is cut off.
  const largest = Math.max(0, ...parts.filter((_, slot) => slots[slot].tunable).map(Math.abs)) || 1;
  const cells = (...values: number[]): HTMLElement[] => values.map((value) => html('td', {}, decimal(value, 3)));
  const rows = slots.map(({ label, type, weight }, slot) => {
    const heading = html('th', { scope: 'row', title: type }, label);
    return html('tr', {}, heading, ...cells(entry.features[slot], weight, parts[slot]), bar(parts[slot] / largest));
  });
  const headings = ['feature', 'value', 'weight', 'contribution'].map((text) => html('th', { scope: 'col' }, text));
  const total = html('tr', {}, html('th', { scope: 'row', colspan: 3 }, 'score'), ...cells(entry.score));
  return html(
    'table',
    {},
    html('thead', {}, html('tr', {}, ...headings)),
    html('tbody', {}, ...rows),
    html('tfoot', {}, total),
  );
}
