import type { AnyStep, Budget, Inputs, Made, Step } from './step.js';

export type { Made };

/** Gives the outputs of a step, from the cache if they are there. */
export interface StepRunner {
  run<Settings, Files extends Inputs, Result>(
    step: Step<Settings, Files, Result>,
    settings: NoInfer<Settings>,
    inputs: NoInfer<Files>,
  ): Promise<Made<Result>>;
}

export interface Scheduler extends StepRunner {
  readonly budget: Budget;
  /** Given two threads, runs both chains of single-threaded steps at once, each with half of the memory. */
  sideBySide<One, Other>(
    one: (runner: StepRunner) => Promise<One>,
    other: (runner: StepRunner) => Promise<Other>,
  ): Promise<[One, Other]>;
  say(kind: 'info' | 'notice', message: string): void;
}

/**
 * Code that asks for steps. It is rehearsed before it is run, so it must not touch files itself, and which steps it
 * asks for may depend only on the results of steps that say so.
 */
export type Recipe<Result> = (scheduler: Scheduler) => Promise<Result>;

/** The steps that a recipe asks for, in order. None is run. `decisions` are the results of its first deciding steps. */
export async function rehearse(recipe: Recipe<unknown>, decisions: readonly unknown[] = []): Promise<AnyStep[]> {
  const steps: AnyStep[] = [];
  const unused = [...decisions];
  const scheduler: Scheduler = {
    budget: { threads: 1, memory: 0 },
    async run<Settings, Files extends Inputs, Result>(step: Step<Settings, Files, Result>): Promise<Made<Result>> {
      steps.push(step);
      const result = (step.decides ? unused.shift() : undefined) ?? step.rehearsedResult;
      return { result: result as Result, file: (name: string): string => `${step.name}/${name}` };
    },
    async sideBySide<One, Other>(one: Recipe<One>, other: Recipe<Other>): Promise<[One, Other]> {
      return [await one(scheduler), await other(scheduler)];
    },
    say: (): void => {},
  };
  await recipe(scheduler);
  return steps;
}
