const POWER_OFFSET = 308;
const POWERS_OF_TEN: Float64Array = Float64Array.from({ length: 2 * POWER_OFFSET + 1 }, (_, index) =>
  Number(`1e${index - POWER_OFFSET}`),
);

export function powerOfTen(exponent: number): number {
  return POWERS_OF_TEN[POWER_OFFSET + exponent];
}

/** The power of ten of the first digit, for sizes from 1e-298 to 1e298. */
export function exponentOf(size: number): number {
  let exponent = 0;
  while (size < powerOfTen(exponent)) exponent--;
  while (size >= powerOfTen(exponent + 1)) exponent++;
  return exponent;
}

/** So many first digits as a whole number, at most 9. Halves round up, which may give one digit more. */
export function firstDigits(size: number, exponent: number, count: number): number {
  return (size * powerOfTen(count - 1 - exponent) + 0.5) | 0;
}

/** The number that is read back from what `TextBuffer.decimal` writes. */
export function roundToDigits(value: number, count: number): number {
  if (value === 0) return 0;
  const size = Math.abs(value);
  const exponent = exponentOf(size);
  return (Math.sign(value) * firstDigits(size, exponent, count)) / powerOfTen(count - 1 - exponent);
}
