import { constants } from 'node:os';
import type { ExperimentOptions } from '../../experiment/run.js';
import { register as registerReport } from '../experiment-report.js';
import { type Cli, ioOptions, jsonFlag, numberFlag, repeatedFlag, textFlag } from '../flags.js';

/** The executors stop their jobs when the process exits, which a signal's default action would skip. */
function exitOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
}

function registerRun(cli: Cli): void {
  cli.command(
    'run <study>',
    'Run the study of a YAML file, or what is left of it',
    (command) =>
      command
        .positional('study', { type: 'string', describe: 'The YAML file', demandOption: true })
        .nargs('study', 1)
        .option('data', textFlag("A data file, in place of the study's own data"))
        .option('set', repeatedFlag('Change the study, as in runs=3 or data.test.lines=500; may be repeated'))
        .option('output', { ...textFlag('Folder of the results (default: out/ and the name of the file)'), alias: 'o' })
        .option('work', textFlag('Folder of cached steps, which studies may share (default: work, in the results)'))
        .option('dry-run', { type: 'boolean', describe: 'Show the steps, and which of them are cached' })
        .option('executor', textFlag('local (the default) or slurm'))
        .option('threads', numberFlag('threads', 'Cores to fill (default: all); on Slurm, cores a job (default: 1)'))
        .option('sbatch', repeatedFlag('An option for sbatch, as in partition=long or mem=8G; may be repeated'))
        .option('retries', numberFlag('retries', 'Times to submit a failed or killed Slurm job again (default: 2)'))
        .option('seed', numberFlag('seed', "Seed of training and of the first tuning run (default: the study's, or 1)"))
        .option('json', jsonFlag)
        .example('$0 experiment run examples/studies/distortion.yaml', 'On the bundled sample')
        .example('$0 experiment run study.yaml --data corpus.yaml --set runs=3 --executor slurm', 'On a cluster'),
    async (flags) => {
      const { planExperiment, runExperiment } = await import('../../experiment/run.js');
      const { formatPlan, formatSummary } = await import('../../experiment/summary.js');
      const { study, data, output, work, threads, sbatch, retries, seed } = flags;
      const set = [...(flags.set ?? []), ...(seed === undefined ? [] : [`seed=${seed}`])];
      const executor = flags.executor as ExperimentOptions['executor'];
      const options = { ...ioOptions(flags), study, data, set, output, work, executor, threads, sbatch, retries };
      if (flags.dryRun) {
        const steps = await planExperiment(options);
        console.log(flags.json ? JSON.stringify(steps, undefined, 2) : formatPlan(steps));
        return;
      }
      exitOnSignals();
      const { folder, results } = await runExperiment(options);
      console.log(flags.json ? JSON.stringify(results, undefined, 2) : formatSummary(results));
      options.reporter?.info(`The results are in ${folder}`);
    },
  );
}

export function register(cli: Cli): void {
  cli.command('experiment', 'Run cached, resumable studies, and report on them', (command) => {
    registerRun(command);
    registerReport(command);
    return command.demandCommand(1, 'name what to do: run or report').example('$0 experiment run study.yaml', '');
  });
}
