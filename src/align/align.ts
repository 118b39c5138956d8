import { statSync } from 'node:fs';
import { sharedArray } from '../../models/arrays.js';
import type { Packed } from '../../models/container.js';
import { DataError, UsageError } from '../../models/errors.js';
import { formatLinks } from '../corpus/links.js';
import { type Output, openOutput, writeOutput } from '../io/output.js';
import { readPacked, writePacked } from '../io/packed-file.js';
import { type Reporter, reporterOf } from '../io/reporter.js';
import { threadCount } from '../io/threads.js';
import { checkOptions } from '../options/check.js';
import { type Corpus, emptyNames, MAX_PIECE_WORDS, type Names, pieceCount, readCorpus } from './corpus.js';
import { indexOccurrences } from './counts.js';
import { MemoryPlan } from './memory-plan.js';
import { untrainedModel } from './model.js';
import { ALIGN_OPTIONS, type AlignOptions, type Symmetrization } from './options.js';
import { runPasses } from './passes.js';
import { FINAL_PASS, trainingPasses } from './schedule.js';
import { directedLinks, SLOTS } from './soft-links.js';
import { MODEL_FORMAT, packModel, unpackModel, unpackNames } from './stored-model.js';
import { mergeLinks } from './symmetrize.js';
import type { Workspace } from './worker.js';

export interface AlignSummary {
  pairs: number;
  /** Pairs with an empty side. Their lines are empty. */
  emptyPairs: number;
  links: number;
}

function checkCombination(options: AlignOptions): void {
  const { model, saveModel, iterations, seed } = options;
  const sides = [options.source, options.target].filter((path) => path !== undefined);
  if (sides.length !== (options.input === undefined ? 2 : 0)) {
    throw new UsageError('give either --source and --target, or --input with lines of source ||| target');
  }
  for (const [flag, value] of Object.entries({ 'save-model': saveModel, iterations, seed })) {
    if (model !== undefined && value !== undefined) {
      throw new UsageError(`--${flag} is for training, and --model aligns without training; drop one of them`);
    }
  }
  if (model === '-' || saveModel === '-' || saveModel?.endsWith('.gz')) {
    throw new UsageError('a model is a binary file that is neither piped nor gzipped; give a file name without .gz');
  }
  // A path that cannot be written is found before the long work.
  if (saveModel !== undefined) openOutput(saveModel).discard();
}

function loadModel(path: string, plan: MemoryPlan): Packed {
  plan.reserveModel(statSync(path, { throwIfNoEntry: false })?.size ?? 0);
  return readPacked(path, MODEL_FORMAT);
}

function reportOddPairs({ emptyPairs, cutPairs }: Corpus, reporter: Reporter): void {
  const pairsHave = (count: number): string => (count === 1 ? '1 pair has' : `${count} pairs have`);
  if (emptyPairs > 0) reporter.notice(`${pairsHave(emptyPairs)} an empty side, and an empty line of links`);
  if (cutPairs > 0) {
    reporter.notice(
      `${pairsHave(cutPairs)} over ${MAX_PIECE_WORDS} words on a side, and will be aligned in pieces; ` +
        'one sentence a line gives better links',
    );
  }
}

async function writeLinks({ corpus, softLinks }: Workspace, method: Symmetrization, output: Output): Promise<number> {
  let count = 0;
  let text = '';
  for (let pair = 0; pair < corpus.firstPieces.length - 1; pair++) {
    const links = mergeLinks(...directedLinks(corpus, softLinks, pair), method);
    count += links.length;
    text += `${formatLinks(links)}\n`;
    if (text.length < 1 << 16) continue;
    await output.write(text);
    text = '';
  }
  await output.write(text);
  return count;
}

/** Writes the word links of parallel text. They depend on the seed and the memory budget, never on the threads. */
export async function alignCorpus(given: AlignOptions): Promise<AlignSummary> {
  const options = checkOptions(ALIGN_OPTIONS, given);
  const { method, seed } = options;
  const threads = threadCount(options.threads);
  const plan = new MemoryPlan(options.memory);
  const reporter = reporterOf(options);
  checkCombination(given);
  return writeOutput(options.output, async (output) => {
    const stored = options.model === undefined ? undefined : loadModel(options.model, plan);
    const names: [Names, Names] = stored ? unpackNames(stored) : [emptyNames(), emptyNames()];
    const { corpus, size } = await readCorpus(options, names, (soFar) => plan.check(soFar));
    reportOddPairs(corpus, reporter);
    if (options.saveModel !== undefined && pieceCount(corpus) === 0) {
      throw new DataError('no pair has words on both sides, so there is no model to store', {
        file: options.source ?? options.input,
      });
    }
    const workspace: Workspace = {
      corpus,
      model: stored ? unpackModel(stored, corpus) : untrainedModel(corpus, (rows) => plan.tableRows(size, rows)),
      softLinks: sharedArray(Int32Array, size.sourceTokens * SLOTS),
      occurrences: stored ? undefined : indexOccurrences(corpus),
    };
    await runPasses(workspace, {
      passes: stored ? [FINAL_PASS] : trainingPasses(corpus, options.iterations),
      threads: Math.min(threads, plan.threadLimit(size)),
      seed,
      keepModel: options.saveModel !== undefined,
      reporter,
    });
    if (options.saveModel !== undefined) await writePacked(options.saveModel, packModel(workspace.model, names));
    return { pairs: size.pairs, emptyPairs: corpus.emptyPairs, links: await writeLinks(workspace, method, output) };
  });
}
