import { devNull } from 'node:os';
import { splitTokens } from '../models/tokens.js';
import { readLines } from '../src/io/lines.js';
import { writeLines, writeOutput, writeText } from '../src/io/output.js';
import { alternate, type Command, measure, median, printTable, reweave } from './timing.js';
import type { Workbench } from './workbench.js';

const COMPILE_BUDGET = '256M';

/** The same running text, cut into lines of one length. */
function recut(bench: Workbench, length: number): Promise<string> {
  return bench.made(`lines-of-${length}.de`, async (path) => {
    const words = (await readLines(bench.corpusFile('test.de'))).flatMap(splitTokens).slice(0, 20_000);
    const starts = Array.from({ length: words.length / length }, (_, line) => line * length);
    await writeLines(
      path,
      starts.map((start) => words.slice(start, start + length).join(' ')),
    );
  });
}

/** What threads, n-best lists, lattices and long sentences cost, at the default settings. */
export async function costs(bench: Workbench): Promise<void> {
  const [sentences, lattices] = [await bench.system('moses'), await bench.system('lattice')];
  const [first, whole] = [await bench.head('test.de', 500), bench.corpusFile('test.de')];
  const plf = await bench.head('test.plf.gz', 500);
  const decode = (input: string | undefined, system: string, ...flags: (string | number)[]): Command => ({
    words: reweave('decode', '-f', system, ...flags),
    input,
  });
  const cases: [string, Command, string?][] = [
    ['starting and loading alone', decode(undefined, sentences)],
    ['500 sentences', decode(first, sentences)],
    ['with 100-best lists', decode(first, sentences, '-n-best-list', devNull, 100), '500 sentences'],
    ['from disk (--memory 16M)', decode(first, sentences, '--memory', '16M'), '500 sentences'],
    ['test set, 2 threads', decode(whole, sentences, '-threads', 2)],
    ['test set, 1 thread', decode(whole, sentences), 'test set, 2 threads'],
    ['20,000 words in lines of 25', decode(await recut(bench, 25), sentences)],
    ['in lines of 250', decode(await recut(bench, 250), sentences), '20,000 words in lines of 25'],
    ...[0, 4, 8].flatMap((limit): [string, Command, string?][] => [
      [`lattice.ini, sentences, limit ${limit}`, decode(first, lattices, '-inputtype', 0, '-dl', limit)],
      [`their lattices, limit ${limit}`, decode(plf, lattices, '-dl', limit), `lattice.ini, sentences, limit ${limit}`],
    ]),
  ];
  const results = alternate(
    cases.map(([, command]) => command),
    bench.options.runs,
  );
  const net = (name: string): number => {
    const index = cases.findIndex(([own]) => own === name);
    return results[index].seconds - (index > 0 ? results[0].seconds : 0);
  };
  const rows = cases.map(([name, , base], index) => ({
    run: name,
    seconds: net(name).toFixed(2),
    ratio: base ? (net(name) / net(base)).toFixed(2) : '',
    'peak MB': results[index].megabytes.toFixed(0),
  }));
  printTable('Costs; all but the first without loading', rows);
  const script = `const { loadSystem } = await import(${JSON.stringify(new URL('../src/index.js', import.meta.url).href)});
    const started = performance.now();
    (await loadSystem(process.argv[1])).decoder().decode('ja');
    console.log(performance.now() - started);`;
  const opening = { words: [process.execPath, '--input-type=module', '-e', script, sentences] };
  const milliseconds = Array.from({ length: bench.options.runs }, () => Number(measure(opening).stdout));
  console.log(`\nFrom loadSystem to a first translation: ${(median(milliseconds) / 1000).toFixed(2)} s`);
}

/** A system with `copies` times the phrase pairs, each copy under its own source words. */
function scaledTables(bench: Workbench, copies: number): Promise<string> {
  return bench.made(`tables-${copies}/moses.ini`, async (path) => {
    for (const name of ['phrase-table', 'reordering-table']) {
      const lines = await readLines(bench.mosesFile(`system/${name}.gz`));
      await writeOutput(bench.workFile(`tables-${copies}/${name}.gz`), async (output) => {
        for (let copy = 0; copy < copies; copy++) {
          await output.write(lines.map((line) => `${line.replace(' ', `~${copy} `)}\n`).join(''));
        }
      });
    }
    const lines = await readLines(bench.mosesFile('system/moses.ini'));
    await writeText(path, lines.filter((line) => !line.includes('LM0')).join('\n'));
  });
}

/** How compiling grows with the table. The language model is left out of the scaled systems, as it does not grow. */
export async function compiling(bench: Workbench): Promise<void> {
  const configs = {
    'moses.ini, whole': bench.mosesFile('system/moses.ini'),
    'its tables': await scaledTables(bench, 1),
    'ten times its tables': await scaledTables(bench, 10),
  };
  const commands = Object.values(configs).map((config) => ({
    words: reweave('compile', '-f', config, '-o', bench.workFile('compiled'), '--memory', COMPILE_BUDGET),
  }));
  const rows = alternate(commands, bench.options.runs).map(({ seconds, megabytes }, index) => ({
    models: Object.keys(configs)[index],
    seconds: seconds.toFixed(1),
    'peak MB': megabytes.toFixed(0),
  }));
  printTable(`Compiling with --memory ${COMPILE_BUDGET}`, rows);
}
