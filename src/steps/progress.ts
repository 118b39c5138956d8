import type { Pace, Progress, Reporter } from '../io/reporter.js';
import type { AnyStep } from './step.js';

/** A step's calls of `progress`, `update` and `finish`, as its thread sends them. `bar` tells its bars apart. */
export type BarMessage = { bar: number } & (
  | { label: string; total: number; pace?: Pace }
  | { done: number }
  | { finished: true }
);

/**
 * Numbers the steps of a run, and shows their bars under those numbers. The run as a whole gets no bar and no estimate:
 * the shares of its steps differ severalfold with the corpus, the dev set and the number of threads.
 */
export class RunProgress {
  private readonly running: Map<AnyStep, { place: string; bars: Map<number, Progress> }> = new Map();
  private begun: number = 0;

  constructor(
    private steps: readonly AnyStep[],
    private readonly reporter: Reporter,
  ) {}

  /** Some steps have turned out to be needless. */
  replan(steps: readonly AnyStep[]): void {
    this.steps = steps;
  }

  reuse(step: AnyStep): void {
    this.say('info', `${this.nextPlace()} ${step.label ?? step.name}: done before`);
  }

  /** Gives its place in the run. */
  start(step: AnyStep): string {
    const place = this.nextPlace();
    this.running.set(step, { place, bars: new Map() });
    this.say('info', `${place} ${step.label ?? step.name}`);
    return place;
  }

  advance(step: AnyStep, message: BarMessage): void {
    const running = this.running.get(step);
    if (!running) return;
    const { place, bars } = running;
    if ('label' in message)
      bars.set(message.bar, this.reporter.progress(`${place} ${message.label}`, message.total, message.pace));
    else if ('done' in message) bars.get(message.bar)?.update(message.done);
    else {
      bars.get(message.bar)?.finish();
      bars.delete(message.bar);
    }
  }

  /** Shows a step that runs on this thread. `keep` gets its notices too. */
  async during<Result>(
    step: AnyStep,
    work: (reporter: Reporter) => Promise<Result>,
    keep?: (notice: string) => void,
  ): Promise<Result> {
    const place = this.start(step);
    try {
      return await work({
        info: (line: string): void => this.say('info', `  ${line}`),
        notice: (notice: string): void => {
          keep?.(notice);
          this.say('notice', notice);
        },
        progress: (label: string, total: number, pace?: Pace): Progress =>
          this.reporter.progress(`${place} ${label}`, total, pace),
      });
    } finally {
      this.finish(step);
    }
  }

  /** A step that fails leaves its bars open. */
  finish(step: AnyStep): void {
    for (const bar of this.running.get(step)?.bars.values() ?? []) bar.finish();
    this.running.delete(step);
  }

  say(kind: 'info' | 'notice', message: string): void {
    this.reporter[kind](message);
  }

  close(): void {
    for (const step of this.running.keys()) this.finish(step);
  }

  private nextPlace(): string {
    return `[${++this.begun}/${this.steps.length}]`;
  }
}
