import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe } from 'vitest';

const folders = (process.env.PATH ?? '').split(delimiter);
const executablePath =
  process.env.REWEAVE_CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
if (!executablePath && process.env.REWEAVE_REQUIRE_TOOLS) throw new Error('Chromium is required, but missing');

/** A suite that needs Chromium, and shows as skipped without it. */
export const describeInBrowser = describe.skipIf(!executablePath);

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  const quiet = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'];
  return chromium.launch({ executablePath, args: quiet.map((part) => `--disable-${part}`) });
}
