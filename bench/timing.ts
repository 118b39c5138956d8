import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { fileURLToPath } from 'node:url';

const GNU_TIME = '/usr/bin/time';

/** A program with its arguments, and the file on its standard input. */
export interface Command {
  words: readonly string[];
  input?: string;
}

export interface Measurement {
  seconds: number;
  /** Peak resident memory; NaN without GNU time. */
  megabytes: number;
  stdout: string;
  stderr: string;
}

export function reweave(...words: (string | number)[]): string[] {
  return [process.execPath, fileURLToPath(new URL('../src/cli/main.js', import.meta.url)), ...words.map(String)];
}

export function measure({ words, input = devNull }: Command): Measurement {
  const timed = process.platform === 'linux' && existsSync(GNU_TIME);
  const [program, ...rest] = timed ? [GNU_TIME, '-f', 'peak-kilobytes %M', ...words] : words;
  const descriptor = openSync(input, 'r');
  const started = performance.now();
  const run = spawnSync(program, rest, { stdio: [descriptor, 'pipe', 'pipe'], encoding: 'utf8', maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - started) / 1000;
  closeSync(descriptor);
  if (run.status !== 0) throw new Error(`${words.join(' ')} failed: ${run.error ?? run.stderr.slice(-2000)}`);
  const megabytes = Number(/peak-kilobytes (\d+)/.exec(run.stderr)?.[1]) / 1024;
  return { seconds, megabytes, stdout: run.stdout, stderr: run.stderr };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs the commands in turn, `runs` times over, so that a slow minute hits all alike. Gives the medians of each. */
export function alternate(commands: readonly Command[], runs: number): Measurement[] {
  const rounds = Array.from({ length: runs }, () => commands.map(measure));
  return rounds[0].map((first, index) => ({
    ...first,
    seconds: median(rounds.map((round) => round[index].seconds)),
    megabytes: median(rounds.map((round) => round[index].megabytes)),
  }));
}

export function printTable(title: string, rows: readonly Record<string, string | number>[]): void {
  const columns = Object.keys(rows[0]);
  const line = (cells: readonly (string | number)[]): string => `| ${cells.join(' | ')} |`;
  const body = rows.map((row) => line(columns.map((column) => row[column])));
  console.log([`\n## ${title}\n`, line(columns), line(columns.map(() => '---')), ...body].join('\n'));
}
