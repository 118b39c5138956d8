import { UsageError } from '../../models/errors.js';

/** A setting that must be a whole number in a range. */
export function wholeNumber(name: string, value: number, least: number, most: number = Infinity): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw new UsageError(`${name} must be a whole number, ${range}, not ${value}`);
}

/** Refuses, before the work starts, a name that a binary model cannot be stored under. */
export function checkModelPath(path: string): void {
  if (path.endsWith('.gz')) throw new UsageError(`${path}: a binary model is not gzipped; choose a name without .gz`);
}
