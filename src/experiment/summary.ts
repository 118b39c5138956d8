import type { Results } from './results.js';
import type { ExperimentStep } from './run.js';

function aligned(rows: readonly string[][], textColumns: number): string {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const padded = (text: string, column: number): string =>
    column < textColumns ? text.padEnd(widths[column]) : text.padStart(widths[column]);
  return rows.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

export function formatPlan(steps: readonly ExperimentStep[]): string {
  const rows = steps.map(({ cached, kind, label }) => [cached ? 'cached' : 'to do', kind, label]);
  const cached = steps.filter((step) => step.cached).length;
  return `${aligned(rows, 3)}\n${steps.length} steps: ${cached} cached, ${steps.length - cached} to do`;
}

/** The metrics and the speed of each cell, as plain text. */
export function formatSummary({ grids, measures }: Results): string {
  const shown = measures.filter(({ name, metric }) => metric || name === 'ms-per-word');
  const tables = grids.map(({ title, cells }) => {
    const rows = cells.map(({ label, runs, summary }) => [
      label,
      ...shown.map(({ name, digits }) => {
        const { mean, spread } = summary[name];
        return mean.toFixed(digits) + (runs.length > 1 ? ` ± ${spread.toFixed(digits)}` : '');
      }),
    ]);
    return aligned([[title, ...shown.map(({ label }) => label)], ...rows], 1);
  });
  return tables.join('\n\n');
}
