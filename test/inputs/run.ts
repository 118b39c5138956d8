import { vi } from 'vitest';
import { openProgram } from '../../src/cli/program.js';

/** Runs a command line in this process, and gives what it printed and the error that ended it, if any. */
export async function run(words) {
  const printed = { stdout: '', stderr: '', error: undefined };
  const collect = (channel, end) => (text) => {
    printed[channel] += Buffer.from(text).toString() + end;
    return true;
  };
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation(collect('stdout', '')),
    vi.spyOn(process.stderr, 'write').mockImplementation(collect('stderr', '')),
    vi.spyOn(console, 'log').mockImplementation(collect('stdout', '\n')),
  ];
  try {
    await (await openProgram([...words.map(String), '--quiet'])).parseAsync();
  } catch (error) {
    printed.error = error;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return printed;
}

export async function succeed(words) {
  const printed = await run(words);
  if (printed.error) throw printed.error;
  return printed;
}
