import { quote, UsageError } from '../../models/errors.js';

export const DEFAULT_MEMORY: number = 2 * 2 ** 30;

/** Bytes in a size such as `512M` or `4G`. */
export function parseMemory(size: string): number {
  const match = /^(\d+(?:\.\d+)?) ?([KMGT])(?:i?B)?$/i.exec(size.trim());
  const bytes = match ? Math.floor(Number(match[1]) * 1024 ** ('KMGT'.indexOf(match[2].toUpperCase()) + 1)) : 0;
  if (bytes === 0) throw new UsageError(`${quote(size)} is not a memory size; write it as 512M or 4G`);
  return bytes;
}
