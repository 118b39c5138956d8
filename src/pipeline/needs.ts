import { readBytes } from '../io/bytes.js';
import { freeBytes, freedByDeleting } from '../io/disk.js';
import { formatMemory } from '../io/memory.js';
import type { Reporter } from '../io/reporter.js';
import type { Training } from './training.js';

const MEBIBYTE: number = 2 ** 20;
/** Smaller amounts are not worth a message. */
const NOTABLE_BYTES: number = 100 * MEBIBYTE;

// Bytes for each byte of training text, estimated from trainings on German, English and Japanese.
/** The peak of the cached steps, the temporary files and the system together. */
const DISK = { phrases: { pruned: 40, whole: 80 }, rules: { pruned: 60, whole: 900 } } as const;
/** The largest step's models and indexes, which cannot go to disk. Node and its threads come on top. */
const MEMORY = { aByte: 10, fixed: 300 * MEBIBYTE } as const;

/** Estimates, in bytes. */
export interface Needs {
  disk: number;
  memory: number;
}

async function measureText(path: string): Promise<{ bytes: number; lines: number }> {
  const size = { bytes: 0, lines: 0 };
  try {
    for await (const chunk of readBytes(path)) {
      size.bytes += chunk.length;
      for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) size.lines++;
    }
  } catch {
    // The step that reads the file says what is wrong with it.
  }
  return size;
}

export async function estimateNeeds({ files, settings }: Training): Promise<Needs> {
  const { source, target, corpus = [], monolingual = [] } = files;
  const paths = [source, target, ...corpus, ...monolingual].filter((path) => path !== undefined);
  const sizes = await Promise.all(paths.map(measureText));
  const bytes = sizes.reduce((sum, size) => sum + size.bytes, 0);
  const { pruned, whole } = settings.rules ? DISK.rules : DISK.phrases;
  const isPruned = sizes[0].lines >= (settings.prunesFrom ?? Infinity);
  return { disk: bytes * (isPruned ? pruned : whole), memory: MEMORY.fixed + bytes * MEMORY.aByte };
}

export function tellNeeds({ disk, memory }: Needs, budget: number, work: string, reporter: Reporter): void {
  const free = freeBytes(work);
  if (disk > free) {
    const amounts = `up to about ${formatMemory(disk)} of disk, and ${formatMemory(free)} is free`;
    reporter.notice(`training needs ${amounts}; make room, or give --work on another disk`);
  } else if (disk >= NOTABLE_BYTES) reporter.info(`Training needs up to about ${formatMemory(disk)} of disk`);
  if (memory > budget) {
    const least = `${Math.ceil(memory / NOTABLE_BYTES) * (NOTABLE_BYTES / MEBIBYTE)}M`;
    reporter.notice(
      `this text needs more memory than ${formatMemory(budget)}; the least that will do is about --memory ${least}`,
    );
  }
}

export function tellLeftovers(work: string, reporter: Reporter): void {
  const bytes = freedByDeleting(work);
  if (bytes < NOTABLE_BYTES) return;
  reporter.info(
    `Deleting ${work} frees ${formatMemory(bytes)}. The system does not need it, but training again is quicker with it.`,
  );
}
