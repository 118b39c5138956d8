import type { Cell, Grid, Measure, Summary, Value } from '../results.js';

/** What sets the cells of a grid apart is their variant and their value on each axis. These are its dimensions. */
export const VARIANT = 'variant';

export function dimensionsOf(grid: Grid): string[] {
  return [VARIANT, ...grid.axes.map((axis) => axis.name)];
}

export function coordinate(cell: Cell, dimension: string): Value {
  return dimension === VARIANT ? cell.variant : (own(cell.values, dimension) ?? '');
}

export function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

export function distinct<T>(items: readonly T[]): T[] {
  return [...new Set(items)];
}

export function varies(cells: readonly Cell[], dimension: string): boolean {
  return cells.some((cell) => coordinate(cell, dimension) !== coordinate(cells[0], dimension));
}

/** A setting's key as words. */
export function dimensionLabel(dimension: string): string {
  return dimension.replace(/[-_.]/g, ' ');
}

/** Such as `early, distortion limit 8`. */
export function describeAt(cell: Cell, dimensions: readonly string[]): string {
  const part = (name: string): string =>
    name === VARIANT ? cell.variant : `${dimensionLabel(name)} ${coordinate(cell, name)}`;
  return dimensions.map(part).join(', ');
}

export function cellOf(grid: Grid, id: string): Cell {
  return grid.cells.find((cell) => cell.id === id) as Cell;
}

export function summaryOf(cell: Cell, measure: Measure): Summary | undefined {
  return own(cell.summary, measure.name);
}

/** Turns a difference of values into a gain. */
export function direction(measure: Measure): number {
  return measure.better === 'lower' ? -1 : 1;
}

/** An oracle reads the references. It is a bound, not a rival. */
export function isOracle({ settings }: Cell): boolean {
  return settings.oracle !== undefined && settings.oracle !== 'none';
}

/** The first of the cells with the best mean. An oracle counts only among oracles. */
export function bestCell(cells: readonly Cell[], measure: Measure): Cell | undefined {
  const merit = (cell: Cell): number => direction(measure) * (summaryOf(cell, measure) as Summary).mean;
  const measured = cells.filter((cell) => summaryOf(cell, measure));
  return measured.sort((a, b) => Number(isOracle(a)) - Number(isOracle(b)) || merit(b) - merit(a))[0];
}

const FORMATS: Intl.NumberFormat[] = [];

export function formatNumber(value: number, digits: number = 0): string {
  FORMATS[digits] ??= new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return FORMATS[digits].format(value);
}

export function formatSigned(value: number, digits: number): string {
  const size = formatNumber(Math.abs(value), digits);
  return /[1-9]/.test(size) ? `${value < 0 ? '−' : '+'}${size}` : size;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}
