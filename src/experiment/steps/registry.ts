import type { RunStep, StepKind } from './step.js';

/** Each step has a process of its own, which loads only the code of its kind. */
export const STEP_MODULES: Readonly<Record<StepKind, () => Promise<{ run: RunStep }>>> = {
  text: (): Promise<{ run: RunStep }> => import('./text.js'),
  head: (): Promise<{ run: RunStep }> => import('./head.js'),
  aligner: (): Promise<{ run: RunStep }> => import('./aligner.js'),
  links: (): Promise<{ run: RunStep }> => import('./links.js'),
  train: (): Promise<{ run: RunStep }> => import('./train.js'),
  compile: (): Promise<{ run: RunStep }> => import('./compile.js'),
  tune: (): Promise<{ run: RunStep }> => import('./tune.js'),
  decode: (): Promise<{ run: RunStep }> => import('./decode.js'),
  score: (): Promise<{ run: RunStep }> => import('./score.js'),
};
