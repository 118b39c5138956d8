import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileError } from './file-errors.js';

const unfinished: Set<string> = new Set();
let namesGiven = 0;

function removeUnfinished(): void {
  for (const path of unfinished) removeTemporary(path);
}

function track(path: string): string {
  if (unfinished.size === 0) process.once('exit', removeUnfinished);
  unfinished.add(path);
  return path;
}

/** A name beside `path` for its next content. Whatever has that name is removed if the process exits first. */
export function temporaryName(path: string): string {
  return track(`${path}.${process.pid}-${namesGiven++}.tmp`);
}

export function removeTemporary(path: string): void {
  rmSync(path, { recursive: true, force: true });
  unfinished.delete(path);
  if (unfinished.size === 0) process.off('exit', removeUnfinished);
}

/** Lends `work` an empty folder, and removes it afterwards. */
export async function withScratchFolder<T>(
  work: (folder: string) => Promise<T>,
  parent: string = tmpdir(),
): Promise<T> {
  let folder: string;
  try {
    folder = track(mkdtempSync(join(parent, 'reweave-')));
  } catch (error) {
    throw fileError(error, parent);
  }
  try {
    return await work(folder);
  } finally {
    removeTemporary(folder);
  }
}
