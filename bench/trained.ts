import { Peers } from './peers.js';
import { alternate, printTable, reweave } from './timing.js';
import type { Workbench } from './workbench.js';

const SENTENCES = 500;

/** A system that `train` made, as it is stored, beside Moses2 with its own baseline. */
export async function trainedSystem(bench: Workbench): Promise<void> {
  const { system, moses, runs } = bench.options;
  if (system === undefined) return console.log('\nGive --system to time a trained system.');
  const programs = [{ name: 'reweave, trained system', words: reweave('decode', '-f', system) }];
  if (moses !== undefined) {
    const peers = new Peers(bench, moses);
    const search = '-search-algorithm 1 -cube-pruning-pop-limit 400 -distortion-limit 8 -threads 1 -v 0'.split(' ');
    programs.push({
      name: 'Moses2, baseline',
      words: [peers.program('moses2'), '-f', await peers.sentenceConfig(), ...search],
    });
  }
  const input = await bench.head('test.de', SENTENCES);
  const times = alternate(
    programs.flatMap(({ words }) => [{ words, input }, { words }]),
    runs,
  );
  const rows = programs.map(({ name }, at) => {
    const [whole, loading] = [times[2 * at].seconds, times[2 * at + 1].seconds];
    return { program: name, 'seconds loading': loading.toFixed(2), 'seconds decoding': (whole - loading).toFixed(2) };
  });
  printTable(`${SENTENCES} sentences`, rows);
}
