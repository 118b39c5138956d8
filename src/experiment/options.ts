import type { Declarations, Given } from '../../decoder/declaration.js';
import type { IoOptions } from '../io/reporter.js';
import { FORCE, READ_FILE, THREADS } from '../options/common.js';
import { EXECUTOR_OPTIONS } from '../steps/options.js';

export const EXPERIMENT_OPTIONS = {
  study: { ...READ_FILE, required: true, help: 'The YAML file' },
  data: { ...READ_FILE, help: "A data file, in place of the study's own data" },
  set: {
    type: 'text',
    list: 'repeated',
    help: 'Change the study, as in runs=3 or data.test.lines=500; values are YAML',
  },
  output: {
    type: 'folder',
    use: 'write',
    aliases: ['o'],
    defaultHelp: "out/ and the name of the study's file",
    help: 'Folder of the results',
  },
  force: FORCE,
  work: {
    type: 'folder',
    use: 'write',
    defaultHelp: 'work, in the results',
    help: 'Folder of cached steps, which several studies may share',
  },
  executor: EXECUTOR_OPTIONS.executor,
  threads: {
    ...THREADS,
    defaultHelp: 'all cores; on Slurm, 1',
    help: 'Cores to fill; on Slurm, the cores of each job that can use several',
  },
  sbatch: EXECUTOR_OPTIONS.sbatch,
  retries: EXECUTOR_OPTIONS.retries,
} as const satisfies Declarations;

export interface ExperimentOptions extends Given<typeof EXPERIMENT_OPTIONS>, IoOptions {}
export type StudyOptions = Pick<ExperimentOptions, 'study' | 'data' | 'set' | keyof IoOptions>;
