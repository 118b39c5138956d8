import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileError } from '../io/file-errors.js';
import { compiled } from '../io/threads.js';
import type { Output, Step, StepInputs, StepKind } from './steps/step.js';

/** Raised when a step starts to write other files, or to give another result. */
const STEPS_VERSION = 1;

/** A larger file is known by its size and time in a plan. The step that reads it still goes by its content. */
const MOST_BYTES_HASHED: number = 32 * 2 ** 20;

const BUILD: string = fileURLToPath(compiled(new URL('../../', import.meta.url)));

function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 20);
}

function sortKeys(_key: string, value: unknown): unknown {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}

/** The release, and a digest of the decoder's code, which tells apart the builds of a changed checkout. */
export function codeVersions(): { reweave: string; decoder: string } {
  const files = ['decoder', 'models'].flatMap((folder) =>
    readdirSync(join(BUILD, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(BUILD, folder, name)),
  );
  const code = files.filter((path) => path.endsWith('.js')).sort();
  return {
    reweave: JSON.parse(readFileSync(join(BUILD, '..', 'package.json'), 'utf8')).version,
    decoder: digestOf(Buffer.concat(code.map((path) => readFileSync(path)))),
  };
}

export function outputOf(step: Step, name: string): Output {
  return { step: step.id, name };
}

/** Steps in an order in which they can run. A step that is added twice is there once. */
export class Graph {
  readonly steps: Map<string, Step> = new Map();
  private readonly fileMarks: Map<string, string> = new Map();

  constructor(readonly versions: ReturnType<typeof codeVersions>) {}

  /** `after` names steps to wait for, besides those of the inputs. */
  add(kind: StepKind, label: string, settings: unknown, inputs: StepInputs, after: readonly Step[] = []): Step {
    const { reweave, decoder } = this.versions;
    const code = [STEPS_VERSION, reweave, ...(kind === 'tune' || kind === 'decode' ? [decoder] : [])].join(' ');
    const marks = Object.entries(inputs).map(([role, input]) => [
      role,
      typeof input === 'string' ? this.markOf(input) : input,
    ]);
    const id = `${kind}-${digestOf(JSON.stringify([code, settings, Object.fromEntries(marks)], sortKeys))}`;
    const makers = Object.values(inputs).flatMap((input) => (typeof input === 'object' ? input.step : []));
    const waits = new Set([...makers, ...after.map((step) => step.id)]);
    if (!this.steps.has(id)) this.steps.set(id, { id, kind, label, code, settings, inputs, after: [...waits] });
    return this.steps.get(id) as Step;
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
