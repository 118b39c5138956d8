import { fileURLToPath } from 'node:url';
import { DataError } from '../../../models/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { compiled } from '../../io/threads.js';
import type { PlannedStep } from '../graph.js';
import type { WorkFolder } from '../work-folder.js';

export const JOB_SCRIPT: string = fileURLToPath(compiled(new URL('./job.js', import.meta.url)));

/** The exit code of a job that has left a note of what is wrong with the data. */
export const EXIT_REFUSED = 65;

/** How late a file may show on another machine. By default NFS trusts its cache for up to 60 s. */
export const NETWORK_DISK_MS = 90_000;

/** Posted steps that are still to do. A step that they wait for is among them, or done. */
export interface Batch {
  steps: readonly PlannedStep[];
  work: WorkFolder;
  reporter: Reporter;
  onDone(step: PlannedStep): void;
}

export type Executor = (batch: Batch) => Promise<void>;

export function nameOf({ name, label }: PlannedStep): string {
  return `${name}: ${label}`;
}

/** For a job that ended without a receipt, and without saying what is wrong. */
export function jobFailure(step: PlannedStep, how: string, log: string): DataError {
  return new DataError(`"${nameOf(step)}" ${how}; see ${log}, then run the command again to go on from here`);
}
