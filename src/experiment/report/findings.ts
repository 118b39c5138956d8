import type { Cell, Grid, Measure } from '../results.js';
import { bestCell, cellOf, formatNumber, formatSigned, summaryOf } from './cells.js';
import { type Comparer, type Comparison, formatP } from './comparer.js';

/** How the strongest challenger in a grid compares with its baseline, by the main metric. */
export interface Finding {
  grid: string;
  metric: string;
  baseline: Standing;
  /** The best of the other cells. These two are absent if there is none. */
  best?: Standing;
  comparison?: Comparison;
}

export interface Standing {
  id: string;
  label: string;
  /** Absent if the metric does not apply to the cell. */
  score?: number;
}

export function challengerOf(cells: readonly Cell[], baseline: Cell, measure: Measure): Cell | undefined {
  return bestCell(
    cells.filter((cell) => cell !== baseline),
    measure,
  );
}

export function findingOf(grid: Grid, measure: Measure, comparer: Comparer): Finding {
  const baseline = cellOf(grid, grid.baseline);
  const best = challengerOf(grid.cells, baseline, measure);
  const standing = (cell: Cell): Standing => ({
    id: cell.id,
    label: cell.label,
    score: summaryOf(cell, measure)?.mean,
  });
  return {
    grid: grid.title,
    metric: measure.label,
    baseline: standing(baseline),
    best: best && standing(best),
    comparison: best && comparer.compare(best, baseline, measure),
  };
}

/** Such as `+0.40 BLEU (95% interval +0.12 to +0.66; p = 0.004): significantly better than the baseline.` */
export function verdictOf({ difference, better, p, interval }: Comparison, { label, digits }: Measure): string {
  const range = interval ? `95% interval ${interval.map((end) => formatSigned(end, digits)).join(' to ')}; ` : '';
  const verdict = p > 0.05 ? 'no significant difference from' : `significantly ${better ? 'better' : 'worse'} than`;
  return `${formatSigned(difference, digits)} ${label} (${range}p = ${formatP(p)}): ${verdict} the baseline.`;
}

export function formatScore({ score }: Standing, { digits }: Measure): string {
  return score === undefined ? '–' : formatNumber(score, digits);
}
