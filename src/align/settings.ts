import { quote, UsageError } from '../../models/errors.js';

export const SYMMETRIZATIONS = [
  'grow-diag-final-and',
  'grow-diag-final',
  'grow-diag',
  'intersection',
  'union',
  'forward',
  'reverse',
] as const;

export type Symmetrization = (typeof SYMMETRIZATIONS)[number];

export function checkSymmetrization(method: string = 'grow-diag-final-and'): Symmetrization {
  const known = SYMMETRIZATIONS.find((name) => name === method);
  if (known) return known;
  throw new UsageError(`--method takes one of ${SYMMETRIZATIONS.join(', ')}, not ${quote(method)}`);
}

export function checkOneStandardInput(paths: readonly string[]): void {
  if (paths.filter((path) => path === '-').length > 1) throw new UsageError('only one file can be standard input');
}

export function checkWholeNumber(flag: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new UsageError(`--${flag} takes a whole number from ${least} to ${most}, not ${value}`);
}
