import { readFileSync, statSync } from 'node:fs';
import { fileError } from '../io/file-errors.js';
import { digestOf, idOf } from './identity.js';
import { headerOf } from './load.js';
import type { Step, StepHeader } from './step.js';

/** A larger file is known by its size and time in a plan. The step that reads it still goes by its content. */
const MOST_BYTES_HASHED: number = 32 * 2 ** 20;

/** A file that another step makes. */
export interface Output {
  step: string;
  name: string;
}

export type PlannedInputs = Readonly<Record<string, string | Output | undefined>>;

/** A step with what it will be given. Plain data, so that another process can be sent it. */
export interface PlannedStep extends StepHeader {
  /** Of its identity, in which the maker of an input stands for content that is not there yet. */
  id: string;
  label: string;
  settings: unknown;
  inputs: PlannedInputs;
  /** The steps whose outputs it reads, and those that fill the cache for it. They come before it in every list. */
  after: string[];
  /** The budget of its job in bytes, if not the usual one. */
  memory?: number;
}

export function outputOf(step: PlannedStep, name: string): Output {
  return { step: step.id, name };
}

/** Steps in an order in which they can run. A step that is added twice is there once. */
export class Graph {
  readonly steps: Map<string, PlannedStep> = new Map();
  private readonly fileMarks: Map<string, string> = new Map();

  /** `after` names steps to wait for, besides those of the inputs. */
  add<Settings extends object>(
    step: Step<Settings, never, unknown>,
    label: string,
    given: NoInfer<Settings>,
    inputs: PlannedInputs,
    after: readonly PlannedStep[] = [],
  ): PlannedStep {
    const settings = this.settingsOf(step, given);
    const marks = Object.entries(inputs).map(([role, input]) => [
      role,
      typeof input === 'string' ? this.markOf(input) : input,
    ]);
    const id = idOf({ ...step, settings, inputs: Object.fromEntries(marks) });
    const makers = Object.values(inputs).flatMap((input) => (typeof input === 'object' ? input.step : []));
    const waits = new Set([...makers, ...after.map((other) => other.id)]);
    if (!this.steps.has(id)) this.steps.set(id, { ...headerOf(step), id, label, settings, inputs, after: [...waits] });
    return this.steps.get(id) as PlannedStep;
  }

  /** A subclass may add settings to all of its steps. */
  protected settingsOf(_step: StepHeader, given: object): object {
    return given;
  }

  private markOf(path: string): string {
    let mark = this.fileMarks.get(path);
    try {
      if (mark === undefined) {
        const { size, mtimeMs } = statSync(path);
        mark = size > MOST_BYTES_HASHED ? `${path} ${size} ${mtimeMs}` : digestOf(readFileSync(path));
      }
    } catch (error) {
      throw fileError(error, path);
    }
    this.fileMarks.set(path, mark);
    return mark;
  }
}
