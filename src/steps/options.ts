import type { Declarations, Given } from '../../decoder/declaration.js';
import { UsageError } from '../../models/errors.js';

export const EXECUTOR_OPTIONS = {
  executor: { type: 'choice', choices: ['local', 'slurm'], default: 'local', help: 'Where the steps run' },
  sbatch: {
    type: 'text',
    list: 'repeated',
    help: 'Slurm: a long option for every job, as in partition=long or mem=8G',
  },
  retries: { type: 'integer', least: 0, default: 2, help: 'Slurm: times to submit a failed or killed job again' },
} as const satisfies Declarations;

/** For a command that cuts its own work into jobs. */
export const CLUSTER_OPTIONS = {
  ...EXECUTOR_OPTIONS,
  shards: { type: 'integer', least: 1, most: 500, default: 8, help: 'Slurm: the jobs that long work is cut into' },
} as const satisfies Declarations;

export type ClusterOptions = Given<typeof CLUSTER_OPTIONS> & { threads?: number };

/** Refuses Slurm's options without Slurm. */
export function usesSlurm({ executor, sbatch = [], retries, shards }: ClusterOptions): boolean {
  if (executor === 'slurm') return true;
  if (sbatch.length > 0 || retries !== undefined) throw new UsageError('--sbatch and --retries need --executor slurm');
  if (shards !== undefined) throw new UsageError('--shards needs --executor slurm');
  return false;
}
