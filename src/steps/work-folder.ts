import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { DataError, type Place, UsageError } from '../../models/errors.js';
import { fileError } from '../io/file-errors.js';
import { DEFAULT_MEMORY } from '../io/memory.js';
import { writeText } from '../io/output.js';
import { isDamageNotice } from '../io/remnants.js';
import type { Reporter } from '../io/reporter.js';
import { asScratch } from '../io/temporary.js';
import { type Outcome, StepCache } from './cache.js';
import type { Output, PlannedStep } from './graph.js';
import { loadStep } from './load.js';
import { type AnyStep, runAttempt } from './step.js';

const NOTE_VERSION = 2;

/** Says that a step is done, and where its outputs are. The folder is relative to the work folder. */
export interface Receipt<Result = unknown> extends Outcome<Result> {
  /** The size and time of each file. If one differs, the cache is asked again, which goes by content. */
  stamps: string[];
  seconds: number;
  /** The notices of damaged files that were made again, which only the run that asked for the step shows. */
  repairs?: string[];
}

/** A complaint about the data or the settings, which another attempt would only repeat. */
interface Refusal {
  problem: string;
  place?: Place;
}

type NoteKind = 'step' | 'done' | 'refused';

/**
 * All that the processes of a study share. It is a cache, which keeps outputs by the content of their inputs. That
 * content is not known ahead, so each finished step also leaves a receipt under its id, and a plan needs those alone.
 */
export class WorkFolder {
  readonly root: string;
  readonly logs: string;

  constructor(root: string) {
    this.root = resolve(root);
    this.logs = join(this.root, 'logs');
  }

  receipt<Result>(id: string): Receipt<Result> | undefined {
    const receipt = this.read<Receipt<Result>>(id, 'done');
    try {
      return receipt && receipt.stamps.join() === this.stampsOf(receipt.folder).join() ? receipt : undefined;
    } catch {
      return undefined;
    }
  }

  /** For a step that is known to be done. */
  finished<Result>(id: string): Receipt<Result> {
    const receipt = this.receipt<Result>(id);
    if (receipt) return receipt;
    throw new DataError(`the outputs of ${id} are gone; run the command again`, { file: this.root });
  }

  pathOf({ step, name }: Output): string {
    return join(this.root, this.finished(step).folder, name);
  }

  /** Leaves a step where a job finds it by its id. */
  async post(step: PlannedStep): Promise<void> {
    try {
      mkdirSync(this.logs, { recursive: true });
    } catch (error) {
      throw fileError(error, this.logs);
    }
    for (const kind of ['done', 'refused'] as const) rmSync(this.notePath(step.id, kind), { force: true });
    await this.write(step.id, 'step', step);
  }

  /** Whether a posted step, and the outputs of all that it waits for, can be seen from this machine. */
  isReady(id: string): boolean {
    return this.read<PlannedStep>(id, 'step')?.after.every((other) => this.receipt(other)) ?? false;
  }

  refusalOf(id: string): Error | undefined {
    const refusal = this.read<Refusal>(id, 'refused');
    return refusal && (refusal.place ? new DataError(refusal.problem, refusal.place) : new UsageError(refusal.problem));
  }

  /** Runs a posted step, unless the cache has its outputs. Without `loaded`, its module is imported. */
  async perform(id: string, threads: number, reporter: Reporter, loaded?: AnyStep): Promise<void> {
    try {
      const step = this.read<PlannedStep>(id, 'step');
      if (!step)
        throw new DataError(`${id} is missing; use a work folder that all machines share`, { file: this.root });
      await this.write(id, 'done', await this.make(step, loaded ?? (await loadStep(step)), threads, reporter));
    } catch (error) {
      if (error instanceof DataError) await this.write(id, 'refused', { problem: error.problem, place: error.place });
      if (error instanceof UsageError) await this.write(id, 'refused', { problem: error.message });
      throw error;
    }
  }

  private async make(planned: PlannedStep, step: AnyStep, threads: number, shown: Reporter): Promise<Receipt> {
    const started = performance.now();
    const inputs = Object.fromEntries(
      Object.entries(planned.inputs).map(([role, input]) => [
        role,
        typeof input === 'object' ? this.pathOf(input) : input,
      ]),
    );
    const repairs: string[] = [];
    const noteRepair = (notice: string): void => void repairs.push(notice);
    const run = (attempt: string, keep: (notice: string) => void): Promise<unknown> =>
      runAttempt(step, planned.settings, inputs, {
        folder: attempt,
        cache: this.root,
        threads,
        memory: planned.memory ?? DEFAULT_MEMORY,
        reporter: { ...shown, notice: (notice: string): void => (isDamageNotice(notice) ? noteRepair : keep)(notice) },
      });
    const made = await new StepCache(this.root).run({ ...planned, inputs }, run, noteRepair);
    const folder = relative(this.root, made.folder);
    const seconds = (performance.now() - started) / 1000;
    return { folder, result: made.result, notices: made.notices, repairs, stamps: this.stampsOf(folder), seconds };
  }

  private stampsOf(name: string): string[] {
    const folder = join(this.root, name);
    return readdirSync(folder)
      .sort()
      .map((file) => {
        const { size, mtimeMs } = statSync(join(folder, file));
        return `${file} ${size} ${mtimeMs}`;
      });
  }

  private notePath(id: string, kind: NoteKind): string {
    return join(this.root, 'notes', `${id}.${kind}.json`);
  }

  /** A note is not synced: if it is lost, the step is posted again and found in the cache. */
  private write(id: string, kind: NoteKind, note: PlannedStep | Receipt | Refusal): Promise<void> {
    const path = this.notePath(id, kind);
    return asScratch(path, () => writeText(path, `${JSON.stringify({ version: NOTE_VERSION, note })}\n`));
  }

  /** Nothing if the note is missing, damaged or of another version. */
  private read<Note>(id: string, kind: NoteKind): Note | undefined {
    try {
      const { version, note } = JSON.parse(readFileSync(this.notePath(id, kind), 'utf8'));
      return version === NOTE_VERSION ? note : undefined;
    } catch {
      return undefined;
    }
  }
}
