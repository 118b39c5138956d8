import type { Reporter } from '../io/reporter.js';
import { startThreads, type ThreadPool } from '../io/threads.js';
import { pieceCount, pieceLength } from './corpus.js';
import { emptyJumps, estimateJumps } from './jumps.js';
import type { Pass } from './schedule.js';
import {
  type AlignTask,
  createTasks,
  type Detail,
  type JumpCounts,
  type Range,
  type Tasks,
  type Workspace,
} from './worker.js';

/** Word pairs in a task. Tasks depend on the text alone, and so do their random numbers and the order of sums. */
const TASK_CELLS = 400_000;
const TASK_TOKENS = 100_000;
/** This many pieces are enough to estimate the jumps. */
const JUMP_SAMPLE = 10_000;

function split(count: number, cost: (index: number) => number, limit: number): Range[] {
  const ranges: Range[] = [];
  for (let start = 0, end = 0; start < count; start = end) {
    for (let sum = 0; end < count && sum < limit; end++) sum += cost(end);
    ranges.push({ start, end });
  }
  return ranges;
}

/** Works on the calling thread, and lets signals and timers through between tasks. */
function inlinePool(workspace: Workspace): ThreadPool {
  const tasks = createTasks(workspace);
  return {
    run: async <Result>(_entry: string, call: unknown): Promise<Result> => {
      await new Promise((resolve) => setImmediate(resolve));
      const { name, task } = call as { name: keyof Tasks; task: never };
      return tasks[name](task) as Result;
    },
    close: async (): Promise<void> => {},
  };
}

function updateJumps({ model }: Workspace, results: readonly (JumpCounts | undefined)[]): void {
  for (const [direction, jumps] of [model.forwardJumps, model.reverseJumps].entries()) {
    const sums = emptyJumps();
    for (const counts of results) {
      if (counts) for (let cell = 0; cell < sums.length; cell++) sums[cell] += counts[direction][cell];
    }
    estimateJumps(sums, jumps);
  }
}

export interface PassOptions {
  passes: readonly Pass[];
  threads: number;
  seed: number;
  /** Whether to count the model from the final links too, to be stored. */
  keepModel: boolean;
  reporter: Reporter;
}

/** Aligns the corpus once for each pass. Between passes, the model is counted anew. */
export async function runPasses(
  workspace: Workspace,
  { passes, threads, seed, keepModel, reporter }: PassOptions,
): Promise<void> {
  const { corpus, model } = workspace;
  const cells = (piece: number): number =>
    (pieceLength(corpus.source, piece) + 1) * (pieceLength(corpus.target, piece) + 1);
  const pieces = split(pieceCount(corpus), cells, TASK_CELLS);
  const stems = split(corpus.source.stemCount, (stem) => model.stems.source.frequency[stem], TASK_TOKENS);
  const jumpStride = Math.ceil(pieceCount(corpus) / JUMP_SAMPLE);
  const workers = Math.min(threads, pieces.length);
  const pool =
    workers > 1
      ? await startThreads(new URL('./worker.js', import.meta.url), workers, workspace)
      : inlinePool(workspace);
  const run = <Result>(name: keyof Tasks, task: Range | Detail): Promise<Result> => pool.run('runTask', { name, task });
  const progress = reporter.progress(
    'Aligning words',
    passes.reduce((sum, { stride }) => sum + 1 / stride, 0),
  );
  try {
    let done = 0;
    for (const [pass, { stage, stride }] of passes.entries()) {
      const ratesKnown = pass === 0 || passes[pass - 1].stride === 1;
      const results = await Promise.all(
        pieces.map(async (range, index) => {
          const task: AlignTask = {
            ...range,
            stage,
            stride,
            ratesKnown,
            seed,
            stream: pass * pieces.length + index,
            jumpStride,
          };
          const counts = await run<JumpCounts | undefined>('alignPieces', task);
          done += 1 / stride / pieces.length;
          progress.update(done);
          return counts;
        }),
      );
      if (stage === 'final' && !keepModel) break;
      if (stage !== 'final') updateJumps(workspace, results);
      // The first links are too vague to tell the words of a stem apart.
      const withWords = stage === 'hmm' || stage === 'final';
      await Promise.all([
        run('countTotals', { withWords }),
        ...stems.map((range) => run('countStems', { ...range, withWords })),
      ]);
    }
  } finally {
    progress.finish();
    await pool.close();
  }
}
