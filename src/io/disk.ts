import { readdirSync, statfsSync, statSync } from 'node:fs';
import { join } from 'node:path';

export function totalBytes(paths: readonly (string | undefined)[]): number {
  return [...new Set(paths)].reduce((sum: number, path) => sum + (path === undefined ? 0 : statSync(path).size), 0);
}

/** What deleting a folder would free. A file that has a second name frees nothing. */
export function freedByDeleting(folder: string): number {
  let bytes = 0;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    // Another run that shares the folder may remove its own files meanwhile.
    const stats = entry.isSymbolicLink() ? undefined : statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory() && !/\.(partial|resumable)$/.test(entry.name)) bytes += freedByDeleting(path);
    else if (stats?.isFile() && stats.nlink === 1) bytes += stats.size;
  }
  return bytes;
}

/** Infinity where the disk does not tell. */
export function freeBytes(folder: string): number {
  try {
    const { bavail, bsize, blocks } = statfsSync(folder);
    return blocks > 0 ? bavail * bsize : Infinity;
  } catch {
    return Infinity;
  }
}
