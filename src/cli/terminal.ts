import { createRequire } from 'node:module';
import { NO_PROGRESS, type Progress, type Reporter } from '../io/reporter.js';

const LOG_INTERVAL_MS = 15_000;

function say(message: string): void {
  process.stderr.write(`${message}\n`);
}

function progressBar(label: string, total: number): Progress {
  const { SingleBar } = createRequire(import.meta.url)('cli-progress') as typeof import('cli-progress');
  const bar = new SingleBar({ format: '{label} {bar} {percentage}%, {eta_formatted} left', clearOnComplete: true });
  bar.start(total, 0, { label });
  return { update: (done: number): void => bar.update(done), finish: (): void => bar.stop() };
}

/** A log file gets a plain line now and then, in place of a bar. */
function progressLines(label: string, total: number): Progress {
  const started = Date.now();
  let lastShown = started;
  const update = (done: number): void => {
    const now = Date.now();
    if (now - lastShown < LOG_INTERVAL_MS || done <= 0) return;
    lastShown = now;
    const secondsLeft = Math.round((((now - started) / done) * (total - done)) / 1000);
    say(`${label}: ${Math.floor((100 * done) / total)}%, ${secondsLeft} s left`);
  };
  return { ...NO_PROGRESS, update };
}

/** Messages and progress on standard error. When quiet, only notices are shown. */
export function terminalReporter(quiet: boolean): Reporter {
  const progress = process.stderr.isTTY ? progressBar : progressLines;
  return {
    notice: (message: string): void => say(`reweave: ${message}`),
    info: quiet ? (): void => {} : say,
    progress: quiet ? (): Progress => NO_PROGRESS : progress,
  };
}
