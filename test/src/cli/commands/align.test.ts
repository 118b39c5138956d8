import { expect, test } from 'vitest';
import { runCli } from '../../../support/cli.js';
import { scratchFolder } from '../../../support/files.js';

const scratch = scratchFolder();

test('align prints a line a pair, and stores a model that aligns new pairs', async () => {
  const target = scratch.write('target', ['the house', 'nothing', 'the book', 'a book']);
  const model = scratch.path('model');
  const input = 'das haus\n\ndas buch\nein buch\n';
  const trained = await runCli(['align', '--source', '-', '--target', target, '--save-model', model, '--seed', 2], {
    input,
  });
  expect(trained).toMatchObject({ code: 0, stdout: '0-0 1-1\n\n0-0 1-1\n0-0 1-1\n' });
  expect(trained.stderr).toContain('1 pair has an empty side');
  const fresh = ['align', '--source', '-', '--target', scratch.write('new', ['a house']), '--model', model];
  expect(await runCli(fresh, { input: 'ein haus' })).toMatchObject({ code: 0, stdout: '0-0 1-1\n' });
});

test('symmetrize feeds score', async () => {
  const forward = scratch.write('forward', ['0-0 3-3']);
  const merged = await runCli(
    ['align', 'symmetrize', '--forward', forward, '--reverse', '-', '--method', 'intersection'],
    { input: '0-0' },
  );
  expect(merged.stdout).toBe('0-0\n');
  const score = ['align', 'score', '--reference', forward];
  expect((await runCli(score, { input: merged.stdout })).stdout).toBe('AER 33.33, precision 100.00, recall 50.00\n');
  expect(JSON.parse((await runCli([...score, '--json', '--links', forward])).stdout).errorRate).toBe(0);
});

test('bad data exits with 1, and bad usage with 2', async () => {
  const files = ['--source', scratch.write('two', ['a', 'b']), '--target', scratch.write('one', ['a'])];
  expect(await runCli(['align', ...files])).toMatchObject({ code: 1, stdout: '' });
  expect((await runCli(['align', ...files, '--method', 'grow'])).code).toBe(2);
  expect((await runCli(['align', 'merge', ...files])).code).toBe(2);
});
