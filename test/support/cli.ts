import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { projectRoot } from './files.js';

export function startCli(args, { cwd } = {}) {
  return spawn(process.execPath, [join(projectRoot, 'dist/src/cli/main.js'), ...args.map(String)], { cwd });
}

/** Runs the built binary to its end. */
export async function runCli(args, { input = '', cwd } = {}) {
  const child = startCli(args, { cwd });
  // A command that refuses its flags exits without reading.
  child.stdin.on('error', () => {});
  child.stdin.end(input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { stdout, stderr, code };
}
