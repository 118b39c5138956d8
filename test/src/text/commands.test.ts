import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { runCli, startCli } from '../../support/cli.js';
import { scratchFolder } from '../../support/files.js';

const scratch = scratchFolder();
const output = async (args, input) => (await runCli(args, { input })).stdout;

describe('the text commands', () => {
  it('answer line by line on a pipe', async () => {
    const child = startCli(['tokenize', '-l', 'de', '--lowercase', '--no-escape']);
    for (const [line, expected] of [
      ['"Ja."\r\n', '" ja . "\n'],
      ['\n', '\n'],
    ]) {
      child.stdin.write(line);
      expect(String(await once(child.stdout, 'data'))).toBe(expected);
    }
    child.stdin.end();
    expect((await once(child, 'close'))[0]).toBe(0);
  });

  it('restore case from a stored model, and detokenise', async () => {
    const model = scratch.path('case');
    await runCli(['case', 'train', '-o', model], { input: 'We like Paris .\n' });
    const source = scratch.write('source', ['Uwe mag es']);
    const cased = await output(
      ['case', 'restore', '--model', model, '--source', source],
      'it &apos;s uwe &apos;s paris .',
    );
    expect(await output(['detokenize'], cased)).toBe("It's Uwe's Paris.\n");
    const wrong = await runCli(['compounds', 'split', '--model', model]);
    expect(wrong).toMatchObject({ code: 1, stderr: expect.stringContaining('case-model file') });
  });

  it('split compounds with a stored model', async () => {
    const model = scratch.path('compounds');
    await runCli(['compounds', 'train', '--min-part-count', 1, '-o', model], { input: 'arbeit zeit\n' });
    expect(await output(['compounds', 'split', '--model', model], 'die arbeitszeit\n\n')).toBe('die arbeit zeit\n\n');
  });
});
