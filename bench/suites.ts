import Benchmark from 'benchmark';
import { Heap } from 'heap-js';
import { BucketQueue } from '../decoder/search/bucket-queue.js';
import type { Packed } from '../models/container.js';
import { HASH_SEED, mixHash } from '../models/hash.js';
import { LanguageModel } from '../models/language/model.js';
import { NO_ENTRY, PhraseTable } from '../models/phrases/table.js';
import { Random } from '../models/random.js';
import { splitTokens } from '../models/tokens.js';
import { WAW_FORMAT, WawModel } from '../models/waw/model.js';
import { readLines } from '../src/io/lines.js';
import { readPacked } from '../src/io/packed-file.js';
import { createMetric } from '../src/metrics/create.js';
import { readTestSet } from '../src/metrics/test-set.js';
import { loadSystem } from '../src/moses/load.js';
import { pageStore } from '../src/system/page-stores.js';
import type { System } from '../src/system/system.js';
import { readNbestPool } from '../src/tune/mert/nbest-pool.js';
import { optimizeWeights } from '../src/tune/mert/optimize.js';
import { printTable } from './timing.js';
import type { Workbench } from './workbench.js';

/** One call of `run` does some work, and says how many units of it. */
interface Case {
  name: string;
  unit: string;
  run(): number | Promise<number>;
}

function modelCases({ data }: System, sources: string[][], targets: string[][], waw: WawModel): Case[] {
  const model = new LanguageModel(data.features.find(({ type }) => type === 'language-model')?.model as Packed);
  const targetIds = Int32Array.from(targets.flat(), (word) => model.wordId(word));
  const table = new PhraseTable(data.tableIndex, pageStore(data.tableIndex, data.pages));
  const sourceIds = Int32Array.from(sources.flat(), (word) => table.sourceWords.find(word));
  const phrase = new Int32Array(256);
  const scorer = waw.scorer();
  const queryModel = (): number => {
    for (const word of targetIds) model.score(model.next, word);
    return targetIds.length;
  };
  const findPhrases = (): number => {
    let lookups = 0;
    for (let start = 0; start < sourceIds.length; start++) {
      for (let length = 0, hash = HASH_SEED; start + length < sourceIds.length; lookups++) {
        phrase[length] = sourceIds[start + length];
        hash = mixHash(hash, phrase[length++]);
        if (table.find(phrase, length, hash) === NO_ENTRY) break;
      }
    }
    return lookups + sourceIds.length;
  };
  const scoreJumps = (): number => {
    let pairs = 0;
    for (const words of sources) {
      scorer.setSentence({ words });
      for (let from = -1; from < words.length; from++) {
        for (let to = Math.max(0, from - 17); to < Math.min(words.length, from + 20); to++) {
          if (to !== from && scorer.logProbability(from, to) <= 0) pairs++;
        }
      }
    }
    return pairs;
  };
  return [
    { name: 'language model', unit: 'query', run: queryModel },
    { name: 'phrase table', unit: 'look-up', run: findPhrases },
    { name: 'WaW model', unit: 'pair', run: scoreJumps },
  ];
}

/** The load of one stack of cube pruning: 300 moves, then 400 pops that each queue two lower keys. */
function queueCases(): Case[] {
  const random = new Random(1);
  const drops = Float64Array.from({ length: 1100 }, () => random.next());
  const buckets = new BucketQueue();
  const withBuckets = (): number => {
    buckets.reset(0, 1);
    for (let move = 0; move < 300; move++) buckets.push(-2 * drops[move], move, 0, 0);
    for (let next = 300; next < drops.length && buckets.pop(); next += 2) {
      const key = -(next - 300) / 2000;
      buckets.push(key - drops[next], buckets.item, 1, 0);
      buckets.push(key - drops[next + 1], buckets.item, 0, 1);
    }
    return 400;
  };
  const withHeap = (): number => {
    const heap = new Heap<{ key: number; move: number }>((one, other) => other.key - one.key);
    for (let move = 0; move < 300; move++) heap.push({ key: -2 * drops[move], move });
    for (let next = 300; next < drops.length; next += 2) {
      const key = -(next - 300) / 2000;
      const move = heap.pop()?.move ?? 0;
      heap.push({ key: key - drops[next], move });
      heap.push({ key: key - drops[next + 1], move });
    }
    return 400;
  };
  return [
    { name: 'queue: heap-js', unit: 'pop', run: withHeap },
    { name: 'queue: typed buckets', unit: 'pop', run: withBuckets },
  ];
}

function searchCases(system: System, sources: string[][]): Case[] {
  return (['cube', 'stack'] as const).map((algorithm) => {
    const decoder = system.decoder({ algorithm });
    const sentences = sources.slice(0, algorithm === 'cube' ? 200 : 20);
    const run = (): number => sentences.reduce((words, sentence) => words + decoder.decode(sentence).words, 0);
    return { name: `search: ${algorithm}, defaults, warm caches`, unit: 'word', run };
  });
}

async function mertCase(bench: Workbench): Promise<{ timed: Case; scores: number[] }> {
  const metric = createMetric();
  const segments = await readTestSet({ references: [bench.mosesFile('mert/reference.en')] });
  const { pool, featureNames } = await readNbestPool({
    files: [bench.mosesFile('mert/pool.nbest.gz')],
    metric,
    segments,
  });
  const flat = Object.entries({ Word: -1, LM: 0.5, Lexical: 0.3, Distortion: 0.3 });
  const weights = featureNames.map((name) => flat.find(([start]) => name.startsWith(start))?.[1] ?? 0.2);
  const scores: number[] = [];
  const run = async (): Promise<number> => {
    scores.push(
      (await optimizeWeights({ pool, metric, weights, restarts: 20, threads: 1, seed: scores.length + 1 })).score,
    );
    return 1;
  };
  return { timed: { name: 'MERT: 88,369 candidates, 20 restarts', unit: 'run', run }, scores };
}

async function time({ name, unit, run }: Case): Promise<Record<string, string>> {
  const first = run();
  const units = await first;
  const deferred = {
    defer: true,
    fn: (done: Benchmark.Deferred): unknown => Promise.resolve(run()).then(() => done.resolve()),
  };
  const benchmark = new Benchmark({ name, maxTime: 2, ...(first instanceof Promise ? deferred : { fn: run }) });
  await new Promise((resolve) => benchmark.on('complete', resolve).run({ async: true }));
  if (benchmark.error) throw benchmark.error;
  const nanoseconds = Math.round((benchmark.stats.mean * 1e9) / units).toLocaleString('en');
  return { suite: name, time: `${nanoseconds} ns a ${unit}`, error: `±${benchmark.stats.rme.toFixed(1)}%` };
}

/** The parts of the engine, each on its own. */
export async function suites(bench: Workbench): Promise<void> {
  const system = await loadSystem(await bench.system('moses'));
  const [sources, targets] = await Promise.all(
    ['test.de', 'test.en'].map(async (name) => (await readLines(bench.corpusFile(name))).map(splitTokens)),
  );
  const waw = new WawModel(readPacked(await bench.waw(), WAW_FORMAT));
  const mert = await mertCase(bench);
  const rows: Record<string, string>[] = [];
  for (const each of [
    ...modelCases(system, sources, targets, waw),
    ...queueCases(),
    ...searchCases(system, sources),
    mert.timed,
  ]) {
    rows.push(await time(each));
  }
  printTable('Suites', rows);
  console.log(
    `\nMERT's BLEU from flat weights, seeds 1 on: ${mert.scores.map((score) => score.toFixed(2)).join(', ')}`,
  );
}
