import { UsageError } from './errors.js';

/** A setting that must be a whole number in a range. */
export function wholeNumber(name: string, value: number, least: number, most: number = Infinity): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw new UsageError(`${name} must be a whole number, ${range}, not ${value}`);
}
