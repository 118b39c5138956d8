import { LimitError } from '../../models/errors.js';
import { type IoOptions, type Reporter, reporterOf } from './reporter.js';

/** The lines of a batch that are beyond a limit. Each gets one notice, and is answered as if it were empty. */
export class Refusals {
  private readonly lines: Set<number> = new Set();

  constructor(private readonly reporter: Reporter) {}

  add(error: LimitError, line: number): void {
    if (!this.lines.has(line)) this.reporter.notice(error.message);
    this.lines.add(line);
  }

  has(line: number): boolean {
    return this.lines.has(line);
  }

  get count(): number {
    return this.lines.size;
  }
}

export interface BatchOptions extends IoOptions {
  /** Without it, a reader stops at the first input beyond a limit. */
  refusals?: Refusals;
}

/** Runs a batch to its end, and only then fails if a line was refused. */
export async function keepingPlaces(options: IoOptions, work: (refusals: Refusals) => Promise<void>): Promise<void> {
  const refusals = new Refusals(reporterOf(options));
  await work(refusals);
  if (refusals.count > 0) throw new LimitError(`${refusals.count} lines were beyond a limit, and left empty`);
}
