import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, describe } from 'vitest';

export const projectRoot = fileURLToPath(new URL('../../', import.meta.url));

export const sharedPath = (...parts) => join(projectRoot, '..', 'shared', ...parts);

const hasShared = existsSync(sharedPath('README.md'));
if (!hasShared && process.env.REWEAVE_REQUIRE_SHARED) throw new Error('../shared is required, but missing');

/** A suite that reads ../shared, and shows as skipped without it. Read the files inside tests and hooks only. */
export const describeShared = describe.skipIf(!hasShared);

/** A folder that lasts as long as the test file. Call it at the top level. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'reweave-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    path: (...parts) => join(folder, ...parts),
    write(name, content) {
      const path = join(folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, Array.isArray(content) ? content.map((line) => `${line}\n`).join('') : content);
      return path;
    },
  };
}

export function recordingReporter() {
  const notices = [];
  const infos = [];
  return {
    notices,
    infos,
    notice: (message) => notices.push(message),
    info: (message) => infos.push(message),
    progress: () => ({ update() {}, finish() {} }),
  };
}
