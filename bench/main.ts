import { cpus } from 'node:os';
import yargs from 'yargs';
import { DataError } from '../models/errors.js';
import { chartRace } from './chart-race.js';
import { context } from './context.js';
import { floor } from './floor.js';
import { krsCauses } from './krs-causes.js';
import { pruning } from './pruning.js';
import { compiling, costs } from './scaling.js';
import { latticeRaces, sentenceRaces } from './side-by-side.js';
import { suites } from './suites.js';
import { trainedSystem } from './trained.js';
import { Workbench } from './workbench.js';

const PARTS: Record<string, (bench: Workbench) => Promise<void>> = {
  suites,
  race: sentenceRaces,
  lattices: latticeRaces,
  floor,
  chart: chartRace,
  trained: trainedSystem,
  costs,
  pruning,
  compiling,
  context,
  krs: krsCauses,
};

const flags = await yargs(process.argv.slice(2))
  .scriptName('npm run bench --')
  .options({
    only: {
      type: 'string',
      array: true,
      choices: Object.keys(PARTS),
      default: Object.keys(PARTS),
      describe: 'Parts to run',
    },
    moses: { type: 'string', describe: 'Folder with moses, moses2, build_binary and CreateProbingPT' },
    system: { type: 'string', describe: 'A system that train made of news-de-en, with --tokenized' },
    hierarchical: { type: 'string', describe: 'The same, with --model hierarchical --preset plain' },
    data: { type: 'string', default: '../shared', describe: 'Folder with data/news-de-en and moses/' },
    work: { type: 'string', default: 'out/bench', describe: 'Folder for compiled models and results' },
    runs: { type: 'number', default: 3, describe: 'Runs of each program, of which the median counts' },
  })
  .check(({ runs }) => (Number.isInteger(runs) && runs >= 3) || '--runs takes a whole number from 3 up')
  .strict()
  .parseAsync();

try {
  const bench = new Workbench(flags);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
  for (const part of flags.only) await PARTS[part](bench);
} catch (error) {
  if (!(error instanceof DataError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
