import { Random } from '../../models/random.js';
import { Aligner } from './aligner.js';
import type { Corpus } from './corpus.js';
import { countTotals, type Occurrences, PairCounter } from './counts.js';
import type { AlignmentModel } from './model.js';
import type { Pass } from './schedule.js';

/** What all threads share. Tasks write to disjoint parts of it, so their order changes nothing. */
export interface Workspace {
  corpus: Corpus;
  model: AlignmentModel;
  softLinks: Int32Array;
  /** Absent when a stored model aligns new text. */
  occurrences?: Occurrences;
}

export interface Range {
  start: number;
  end: number;
}

export interface AlignTask extends Range, Pass {
  /** Whether the model was counted from every piece. */
  ratesKnown: boolean;
  seed: number;
  stream: number;
  /** Jumps are counted in every so many pieces. */
  jumpStride: number;
}

export interface Detail {
  withWords: boolean;
}

export type JumpCounts = [forward: Float64Array, reverse: Float64Array];

export interface Tasks {
  alignPieces(task: AlignTask): JumpCounts | undefined;
  countStems(task: Range & Detail): void;
  countTotals(task: Detail): void;
}

export function createTasks({ corpus, model, softLinks, occurrences }: Workspace): Tasks {
  const aligner = new Aligner(corpus, model, softLinks, occurrences !== undefined);
  const counter = occurrences && new PairCounter(corpus.target, occurrences, softLinks, model);
  return {
    alignPieces({
      start,
      end,
      stage,
      stride,
      ratesKnown,
      seed,
      stream,
      jumpStride,
    }: AlignTask): JumpCounts | undefined {
      aligner.startTask();
      const random = new Random(seed, stream);
      const cells = model.forwardJumps.length;
      const counts: JumpCounts | undefined =
        stage === 'hmm' ? [new Float64Array(cells), new Float64Array(cells)] : undefined;
      for (let piece = Math.ceil(start / stride) * stride; piece < end; piece += stride) {
        if (stage === 'guess') aligner.guess(piece, random);
        else aligner.align(piece, stage !== 'model1', ratesKnown, stage === 'final' ? undefined : random);
        if (counts && piece % jumpStride === 0) aligner.countJumps(counts[0], counts[1]);
      }
      return counts;
    },
    countStems({ start, end, withWords }: Range & Detail): void {
      for (let stem = start; stem < end; stem++) counter?.countStem(stem, withWords);
    },
    countTotals: ({ withWords }: Detail): void => countTotals(corpus, softLinks, model, withWords),
  };
}

let tasks: Tasks | undefined;

/** The entry of a thread, which serves one workspace all its life. */
export function runTask({ name, task }: { name: keyof Tasks; task: never }, workspace: Workspace): unknown {
  tasks ??= createTasks(workspace);
  return tasks[name](task);
}
