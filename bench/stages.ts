// node dist/bench/stages.js CORPUS SOURCE-LANG TARGET-LANG FOLDER [EVERY...]
// Trains without the context model on one thread, on every so many pairs of CORPUS/train.*.gz, and times each step.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readLines } from '../src/io/lines.js';
import { writeLines } from '../src/io/output.js';
import { NO_PROGRESS, type Progress } from '../src/io/reporter.js';
import { trainSystem } from '../src/pipeline/train.js';
import { printTable } from './timing.js';

const IO_COUNTERS = '/proc/self/io';
const LOOK_MS = 100;
const MEGABYTE = 1e6;

interface Cost {
  seconds: number;
  peak: number;
  written: number;
}

const [corpus, sourceLanguage, targetLanguage, folder, ...shares] = process.argv.slice(2);

function spent(): Omit<Cost, 'peak'> {
  const { user, system } = process.cpuUsage();
  const counters = existsSync(IO_COUNTERS) ? readFileSync(IO_COUNTERS, 'utf8') : '';
  return { seconds: (user + system) / 1e6, written: Number(/^wchar: (\d+)/m.exec(counters)?.[1]) };
}

async function sample(language: string, every: number): Promise<string> {
  const whole = join(corpus, `train.${language}.gz`);
  if (every === 1) return whole;
  const path = join(folder, `${every}.${language}`);
  await writeLines(
    path,
    (await readLines(whole)).filter((_, line) => line % every === 0),
  );
  return path;
}

async function costsOfSteps(every: number): Promise<Map<string, Cost>> {
  const [source, target] = [await sample(sourceLanguage, every), await sample(targetLanguage, every)];
  const output = join(folder, `system-${every}`);
  rmSync(output, { recursive: true, force: true });
  const costs = new Map<string, Cost>();
  let current = { label: 'Starting', peak: 0, ...spent() };
  const begin = (label: string): void => {
    const now = spent();
    const { seconds, written, peak } = current;
    costs.set(current.label, { seconds: now.seconds - seconds, written: now.written - written, peak });
    current = { label, peak: 0, ...now };
  };
  const info = (line: string): void => {
    console.error(line);
    const [, label] = /^\[\d+\/\d+\] (.*)/.exec(line) ?? [];
    if (label) begin(label);
  };
  const watch = setInterval(() => {
    current.peak = Math.max(current.peak, process.memoryUsage.rss());
  }, LOOK_MS);
  await trainSystem({
    ...{ source, target, sourceLanguage, targetLanguage, output, context: false, threads: 1 },
    devSource: join(corpus, `dev.${sourceLanguage}`),
    devTarget: join(corpus, `dev.${targetLanguage}`),
    reporter: { info, notice: console.error, progress: (): Progress => NO_PROGRESS },
  }).finally(() => clearInterval(watch));
  begin('');
  return costs;
}

for (const every of shares.length > 0 ? shares.map(Number) : [10, 1]) {
  const rows = [...(await costsOfSteps(every))].map(([step, { seconds, peak, written }]) => ({
    step,
    'CPU seconds': seconds.toFixed(1),
    'peak MB': Math.round(peak / MEGABYTE),
    'MB written': Math.round(written / MEGABYTE),
  }));
  printTable(`One pair in ${every}`, rows);
}
