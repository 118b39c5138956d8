import { NO_NODE, ROOT, SUFFIX } from '../models/language/layout.js';
import { LanguageModel } from '../models/language/model.js';
import { Random } from '../models/random.js';
import { readLines } from '../src/io/lines.js';
import { loadSystem } from '../src/moses/load.js';
import type { System } from '../src/system/system.js';
import { printTable } from './timing.js';
import type { Workbench } from './workbench.js';

const SENTENCES = 500;
const SEARCH = { distortionLimit: 8, margin: 7 } as const;
const LINE_CELLS = 16;
const STEPS = 5_000_000;

/** Nanoseconds for a read that depends on the one before, all over so much memory. */
function missTime(bytes: number): number {
  const lines = Int32Array.from({ length: bytes / 4 / LINE_CELLS }, (_, line) => line * LINE_CELLS);
  new Random(1).shuffle(lines);
  const next = new Int32Array(lines.length * LINE_CELLS);
  for (const [index, line] of lines.entries()) next[line] = lines[(index + 1) % lines.length];
  const started = performance.now();
  let at = 0;
  for (let left = STEPS; left > 0; left--) at = next[at];
  return timeEach(started, at);
}

/** Nanoseconds for adding one weighted value to a sum. */
function sumTime(): number {
  const values = Float64Array.from({ length: LINE_CELLS }, (_, at) => at);
  const started = performance.now();
  let sum = 0;
  for (let left = STEPS; left > 0; left--) sum += 0.3 * values[left & (LINE_CELLS - 1)];
  return timeEach(started, sum);
}

/** It reads the loop's `result`, so that the compiler cannot drop the loop. */
function timeEach(started: number, result: number): number {
  return Number.isNaN(result) ? result : ((performance.now() - started) * 1e6) / STEPS;
}

/** An n-gram that the search has not met lately takes one read for each context that is tried, and one for its scores. */
function countWork(system: System, sentences: readonly string[]): { reads: number; extensions: number } {
  const { score } = LanguageModel.prototype;
  const work = { reads: 0, extensions: 0 };
  LanguageModel.prototype.score = function (this: LanguageModel, state: number, word: number): number {
    work.reads++;
    for (let context = state; context !== ROOT; context = this.states.int(context, SUFFIX)) {
      work.reads++;
      if (this.child(context, word) !== NO_NODE) break;
    }
    return score.call(this, state, word);
  };
  const decoder = system.decoder(SEARCH);
  for (const sentence of sentences) work.extensions += decoder.decode(sentence).hypotheses;
  LanguageModel.prototype.score = score;
  return work;
}

/** The time that the search's reads of the language model and its arithmetic would take alone, beside the time it takes. */
export async function floor(bench: Workbench): Promise<void> {
  const system = await loadSystem(await bench.system('moses'));
  const sentences = await readLines(await bench.head('test.de', SENTENCES));
  const [cold, warm] = [0, 1].map(() => {
    const [decoder, started] = [system.decoder(SEARCH), performance.now()];
    for (const sentence of sentences) decoder.decode(sentence);
    return (performance.now() - started) / SENTENCES;
  });
  const { reads, extensions } = countWork(system, sentences);
  const arrays = system.data.features.flatMap(({ model }) => Object.values(model?.arrays ?? {}));
  const sums = extensions * system.features.flatMap(({ weights }) => weights).length;
  const parts = [
    ['reads of the language model', reads, missTime(arrays.reduce((sum, array) => sum + array.byteLength, 0))],
    ['weighted sums', sums, sumTime()],
  ] as const;
  const rows = parts.map(([part, count, nanoseconds]) => ({
    part,
    'in a sentence': Math.round(count / SENTENCES),
    'ns each': nanoseconds.toFixed(1),
    'ms a sentence': ((count * nanoseconds) / SENTENCES / 1e6).toFixed(2),
  }));
  printTable('The floor of the search', rows);
  console.log(`\nA sentence takes ${cold.toFixed(2)} ms, and ${warm.toFixed(2)} ms once the code is compiled.`);
}
