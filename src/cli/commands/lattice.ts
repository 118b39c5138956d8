import { type Cli, ioOptions, jsonFlag, numberFlag, textFlag } from '../flags.js';
import { factorsFlag, LINK_FLAGS } from '../preorder-flags.js';

const READING = {
  input: { ...textFlag('One input a line (default: standard input)'), alias: 'i' },
  'input-factors': factorsFlag('The parts of each token that is read'),
} as const;

const OUTPUT = { output: { ...textFlag('File to write (default: standard output)'), alias: 'o' } } as const;
const WRITING = { ...READING, ...OUTPUT, factors: factorsFlag('The parts of each token to write') } as const;

function registerPaths(cli: Cli): void {
  cli.command(
    'best',
    'Print the likeliest path of each lattice',
    (command) => command.options({ ...WRITING, ...LINK_FLAGS }).example('$0 lattice best < test.plf', ''),
    async (flags) => {
      const { writeLatticePaths } = await import('../../preorder/lattice/files.js');
      await writeLatticePaths({ ...flags, ...ioOptions(flags), choose: 'best' });
    },
  );
  cli.command(
    'oracle',
    "Print the path nearest to the translation's order",
    (command) =>
      command
        .options({
          ...WRITING,
          ...LINK_FLAGS,
          unconstrained: {
            type: 'boolean',
            describe: "Read text, not lattices, and print it in the translation's order",
          },
        })
        .example('$0 lattice oracle --links dev.align --input-factors word,tag,position < dev.plf', '')
        .example('$0 lattice oracle --links dev.align --unconstrained < dev.de', ''),
    async (flags) => {
      const { writeLatticePaths } = await import('../../preorder/lattice/files.js');
      await writeLatticePaths({ ...flags, ...ioOptions(flags), choose: flags.unconstrained ? 'reference' : 'oracle' });
    },
  );
}

function registerBuild(cli: Cli): void {
  cli.command(
    'build',
    'Make lattices of sentences and their alternative orders',
    (command) =>
      command
        .options({
          ...WRITING,
          orders: { ...textFlag('For each sentence a line such as 0.7: 1 0 2 ||| 0.3: 0 1 2'), demandOption: true },
        })
        .example('$0 lattice build --orders test.orders < test.de > test.plf', ''),
    async (flags) => {
      const { writeOrderLattices } = await import('../../preorder/lattice/files.js');
      await writeOrderLattices({ ...flags, ...ioOptions(flags) });
    },
  );
}

function registerStats(cli: Cli): void {
  cli.command(
    'stats',
    'Measure the size of lattices, and with links how near they come to the translation',
    (command) =>
      command
        .options({ ...READING, links: LINK_FLAGS.links, json: jsonFlag })
        .example('$0 lattice stats < test.plf', ''),
    async (flags) => {
      const { formatLatticeStatistics, measureLattices } = await import('../../preorder/lattice/statistics.js');
      const report = await measureLattices({ ...flags, ...ioOptions(flags) });
      console.log(flags.json ? JSON.stringify(report, undefined, 2) : formatLatticeStatistics(report));
    },
  );
}

function registerDraw(cli: Cli): void {
  cli.command(
    'draw',
    'Draw one lattice',
    (command) =>
      command
        .options({
          ...READING,
          ...OUTPUT,
          line: numberFlag('line', 'Its line, from 1 (default: 1)'),
          format: textFlag('svg or dot (default: svg, but dot for an output that ends in .dot or .gv)'),
        })
        .example('$0 lattice draw --line 12 -o lattice.svg < test.plf', ''),
    async (flags) => {
      const { drawLatticeFile } = await import('../../preorder/lattice/files.js');
      await drawLatticeFile({ ...flags, ...ioOptions(flags) });
    },
  );
}

export function register(cli: Cli): void {
  cli.command('lattice', 'Search, build, measure or draw PLF lattices', (command) => {
    registerPaths(command);
    registerBuild(command);
    registerStats(command);
    registerDraw(command);
    return command
      .demandCommand(1, 'name one of best, oracle, build, stats and draw')
      .example('$0 lattice best < test.plf', '');
  });
}
