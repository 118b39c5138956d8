import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { runExperiment } from '../../../src/experiment/run.js';
import { loadSystem, trainSystem, translateFile } from '../../../src/index.js';
import { startCli } from '../../support/cli.js';
import { recordingReporter, scratchFolder } from '../../support/files.js';
import { contentOf, linesOf, QUICK, TOY, textOf, tinyData, toyData, until, writeStudy } from './fixtures.js';

// Only the cluster of .ci/with-slurm is used, never one that happens to be there.
const hasSlurm = Boolean(process.env.REWEAVE_TEST_SLURM);
if (!hasSlurm && process.env.REWEAVE_REQUIRE_TOOLS) throw new Error('Slurm is required; run under .ci/with-slurm');

const scratch = scratchFolder();
const slurm = async (program, ...words) => (await promisify(execFile)(program, words)).stdout;

async function queue() {
  const lines = (await slurm('squeue', '--noheader', '--array', '--format=%i|%k|%T|%E')).split('\n').filter(Boolean);
  return lines.map((line) => line.split('|')).map(([task, kind, state, after]) => ({ task, kind, state, after }));
}

afterEach(() => void vi.unstubAllEnvs());

describe.skipIf(!hasSlurm)('on a real Slurm (run under .ci/with-slurm)', () => {
  const toy = writeStudy(scratch, 'toy.yaml', {
    data: toyData(scratch),
    base: { system: TOY },
    grids: { g: { tune: 'never' } },
  });
  const onSlurm = (study, output, options) =>
    runExperiment({
      study,
      output: scratch.path(output),
      executor: 'slurm',
      reporter: recordingReporter(),
      ...options,
    });

  it('gives what the local executor gives, with room for two jobs, a killed job, and odd paths', async () => {
    vi.stubEnv('SBATCH_CLUSTERS', 'reweave').stubEnv('SBATCH_WAIT', '1');
    const odd = `it's a "test" 100%j $HOME`;
    const study = writeStudy(scratch, `${odd}/my study.yaml`, {
      data: tinyData(scratch, odd),
      base: QUICK,
      grids: { limits: { axes: { dl: [0, 6] }, tune: 'once' } },
      shards: 2,
    });
    const reporter = recordingReporter();
    const killOne = async () => {
      const isTraining = ({ kind, state }) => kind === 'train' && state === 'RUNNING';
      const jobs = await until(async () => {
        const now = await queue();
        return now.some(isTraining) && now;
      });
      await slurm('scancel', jobs.find(isTraining).task);
    };
    const [{ folder }, local] = await Promise.all([
      onSlurm(study, `${odd}/on slurm`, { reporter, sbatch: ['partition=small', '--time=10'] }),
      runExperiment({ study, output: scratch.path(odd, 'local'), threads: 1, reporter: recordingReporter() }),
      killOne(),
    ]);
    const retried = reporter.notices.filter((notice) => notice.includes('submitted again'));
    expect(retried).toEqual([expect.stringContaining('"train: ')]);
    expect(contentOf(folder)).toEqual(contentOf(local.folder));
    expect(reporter.notices).toContainEqual(expect.stringMatching(/^waiting for Slurm.*QOSMaxSubmitJobPerUserLimit/));
    expect(await queue()).toEqual([]);
  });

  it('trains the files of one machine though a shard is killed, and translates in shards', async () => {
    const { train, dev, test } = tinyData(scratch, 'sharded');
    const options = {
      ...{ ...train, devSource: dev.source, devTarget: dev.target, sourceLanguage: 'de', targetLanguage: 'en' },
      ...{ preset: 'plain', tuning: { iterations: 2, nbest: 20, restarts: 2 }, threads: 1 },
    };
    const cluster = { executor: 'slurm', shards: 2, reporter: recordingReporter() };
    const [here, there] = [scratch.path('trained here'), scratch.path('trained there')];
    // A shard is over too soon for scancel to be sure of hitting it, so the first one kills itself.
    const killer = scratch.write('killer.cjs', [
      "if (process.argv.at(-1).startsWith('extraction-') && require('fs').mkdirSync(__dirname + '/killed', { recursive: true }))",
      "  process.kill(process.pid, 'SIGKILL');",
    ]);
    const sbatch = [`export=ALL,NODE_OPTIONS=--require=${killer}`];
    await Promise.all([
      trainSystem({ ...options, ...cluster, sbatch, output: there }),
      trainSystem({ ...options, output: here, reporter: recordingReporter() }),
    ]);
    expect(cluster.reporter.notices.filter((notice) => notice.includes('submitted again'))).toEqual([
      expect.stringContaining('"extraction: job'),
    ]);
    const filesIn = (folder) =>
      readdirSync(folder).flatMap((name) =>
        name === 'work' ? [] : [[name, readFileSync(join(folder, name), 'latin1')]],
      );
    expect(filesIn(there)).toEqual(filesIn(here));

    const system = await loadSystem(there);
    const text = {
      input: scratch.write('input', [...linesOf('', test.source), '', 'ein\u2028Haus', 'x '.repeat(3000)]),
    };
    const translate = (name, more) =>
      translateFile(system, { ...text, output: scratch.path(name), reporter: cluster.reporter, ...more });
    await expect(translate('alone')).rejects.toThrow('1 of 11 lines');
    await expect(translate('in shards', { ...cluster, work: scratch.path('jobs') })).rejects.toThrow('1 of 11 lines');
    expect(textOf('', scratch.path('in shards'))).toBe(textOf('', scratch.path('alone')));
    expect(readdirSync(scratch.path('jobs'))).toEqual([]);
    expect(await queue()).toEqual([]);
  });

  it('submits the graph with its dependencies, and cancels it on Ctrl-C', async () => {
    const words = ['--executor', 'slurm', '--sbatch', 'hold', '--sbatch', 'cluster=all', '--set', 'shards=2'];
    const child = startCli(['experiment', 'run', toy, ...words, '-o', scratch.path('stopped')]);
    const closed = once(child, 'close');
    const jobs = await until(async () => {
      const now = await queue();
      return now.length === 4 && now;
    }).finally(() => child.kill('SIGINT'));
    expect((await closed)[0]).toBe(130);
    expect(await queue()).toEqual([]);
    const [[compile], shards, [score]] = ['compile', 'decode', 'score'].map((kind) =>
      jobs.filter((job) => job.kind === kind),
    );
    for (const shard of shards) {
      expect(shard.after).toContain(`afterok:${compile.task}`);
      expect(score.after).toContain(`afterok:${shard.task}`);
    }
    expect(new Set(shards.map(({ task }) => task.split('_')[0])).size).toBe(1);
  });

  it('gives up after its retries, names the log, and leaves no job', async () => {
    // Node refuses to start with this option, so every job fails.
    const sbatch = ['export=ALL,NODE_OPTIONS=--no-such-option'];
    const error = await onSlurm(toy, 'back\\slash', { sbatch, retries: 1 }).catch((failure) => failure);
    const [, log] = /"compile: .* failed or was killed 2 times; see (.*\.log),/.exec(error.message);
    expect(textOf('', log)).toContain('--no-such-option');
    expect(await queue()).toEqual([]);
  });

  it("passes on sbatch's refusal", async () => {
    await expect(onSlurm(toy, 'refused', { sbatch: ['partition=none'] })).rejects.toThrow(/sbatch failed: .*partition/);
  });
});
