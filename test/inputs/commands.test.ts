import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { DataError, LimitError } from '../../models/errors.js';
import { escapeReserved } from '../../models/tokens.js';
import { commandNames } from '../../src/cli/program.js';
import { MAX_LINE_LENGTH } from '../../src/io/lines.js';
import { scratchFolder } from '../support/files.js';
import { corpusFiles, ODD_TOKENS, pairsOf } from './corpus.js';
import { succeed } from './run.js';
import { COMMANDS, Workshop } from './workshop.js';

const scratch = scratchFolder();
const shop = new Workshop(scratch, 'clean');
beforeAll(() => shop.open(corpusFiles()));

const cases = (test = () => true) => COMMANDS.filter(test).map((command) => [command.line, command]);
const outcome = ({ stdout, files, error }) => ({ stdout, files, error });
const linesOf = (text) => text.split('\n').slice(0, -1);
const withLine = (text, at, line) => `${linesOf(text).toSpliced(at, 1, line).join('\n')}\n`;

/** CoNLL-U needs its single tabs. */
const respaced = (text, name) => (name === 'conllu' ? text : text.replaceAll(' ', ' \t\r\f '));

const SAME_TEXT = {
  'a mark, CRLF, no last line end, and tabs, lone CRs and form feeds among the spaces': (text, name) =>
    `\ufeff${respaced(text, name).replaceAll('\n', '\r\n').replace(/\r\n$/, '')}`,
  'gzipped UTF-16 with decomposed accents': (text) =>
    gzipSync(Buffer.from(`\ufeff${text.normalize('NFD')}`, 'utf16le')),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

test('every command is in the table, or has a test of its own', () => {
  const covered = [...COMMANDS.map(({ words }) => words[0]), 'train', 'experiment', 'serve'];
  expect(commandNames().filter((name) => !covered.includes(name))).toEqual([]);
});

describe('untidy files give what the clean ones give', () => {
  test.each(cases())('%s', async (_, command) => {
    const accented = command.inputs.some((name) => /[äöüé]/.test(shop.text(name)));
    for (const [variant, change] of Object.entries(SAME_TEXT)) {
      const result = await shop.trial(command, change);
      expect(outcome(result), variant).toEqual(outcome(shop.results.get(command)));
      expect(/read as Windows-1252/.test(result.stderr), variant).toBe(accented && variant === 'Latin-1');
    }
  });
});

describe('--encoding reaches every reader', () => {
  const macRoman = { ä: 0x8a, ö: 0x9a, ü: 0x9f, é: 0x8e, ß: 0xa7 };
  const change = (text) => Buffer.from([...text].map((letter) => macRoman[letter] ?? letter.charCodeAt(0)));
  test.each(cases())('%s', async (_, command) => {
    const result = await shop.trial({ ...command, words: [...command.words, '--encoding', 'macintosh'] }, change);
    expect(outcome(result)).toEqual(outcome(shop.results.get(command)));
    expect(result.stderr).not.toContain('Windows-1252');
  });
});

describe('U+2028 and U+0085 end no line', () => {
  test.each(cases(({ aligned, linewise }) => linewise || aligned.length > 0))('%s', async (_, command) => {
    const [first] = command.inputs.filter((name) => name !== 'rules');
    const change = (text, name) => (name === first ? text.replace('rgen', 'r\u2028g\u0085en') : text);
    const { error, files } = await shop.trial(command, change);
    expect(error).toBeUndefined();
    if (command.linewise) expect(linesOf(files[0])).toHaveLength(pairsOf().length);
  });
});

describe('an empty line keeps its place', () => {
  const decodes = ({ line }) => /^(decode|translate|align --|lattice build)/.test(line) && !line.includes('networks');
  test.each(cases((command) => command.linewise || decodes(command)))('%s', async (_, command) => {
    const change = (text, name) => (/rules|abbreviations/.test(name) ? text : `\n${text}`);
    const { error, files } = await shop.trial(command, change);
    expect(error).toBeUndefined();
    expect(files[0]).toBe(`\n${shop.results.get(command).files[0]}`);
  });
});

describe('a line that is too long is left empty among the others', () => {
  const long = 'x'.repeat(MAX_LINE_LENGTH + 1);
  test.each(cases(({ linewise }) => linewise))('%s', async (_, command) => {
    const [first] = command.inputs.filter((name) => name !== 'rules');
    const { error, stderr, files } = await shop.trial(command, (text, name) =>
      name === first ? withLine(text, 1, long) : text,
    );
    expect(error).toBeInstanceOf(LimitError);
    expect(stderr.match(/line 2: the line has over 4000000 characters/g)).toHaveLength(1);
    expect(files[0]).toBe(withLine(shop.results.get(command).files[0], 1, ''));
  });
});

describe('bad files are named, and older output stays', () => {
  async function refusal(command, file, change) {
    const result = await shop.trial(command, (text, name) => (name === file ? change(text) : text), { old: true });
    expect(result.error, file).toBeInstanceOf(DataError);
    expect(result.error.message).toContain(file);
    const old = shop.results.get(command).files;
    for (const [index, content] of old.entries())
      if (typeof content === 'string') expect(result.files[index]).toBe(content);
    return result.error.message;
  }

  test.each(cases())('missing: %s', async (_, command) => {
    for (const file of command.inputs) {
      expect(await refusal(command, file, () => undefined)).toMatch(/no such file|there is no file/);
    }
  });

  test.each(cases(({ aligned }) => aligned.length > 0))('of unequal length: %s', async (_, command) => {
    for (const file of command.aligned) {
      const message = await refusal(command, file, (text) => text.replace(/.*\n$/, ''));
      expect(message).toMatch(/\b18\b.*\b17\b|\b17\b.*\b18\b/);
    }
  });

  const MISFITS = {
    links: [(text) => withLine(text, 2, '0-0 7-1'), /line 3: the link 7-1/],
    tags: [(text) => withLine(text, 2, 'A B'), /line 3: .*2 .*5 words/],
    brackets: [(text) => text.replace('(PUNCT .)', ''), /line 1: the tree has 4 words/],
    conllu: [(text) => text.replace('\that\t', '\tist\t'), /line 1: word 2 is "ist"/],
  };
  const withSentences = ({ inputs }) =>
    inputs.some((name) => name in MISFITS) && (inputs.includes('source') || inputs.includes('factored'));
  test.each(cases(withSentences))('that do not fit their sentence: %s', async (_, command) => {
    for (const file of command.inputs.filter((name) => name in MISFITS)) {
      expect(await refusal(command, file, MISFITS[file][0])).toMatch(MISFITS[file][1]);
    }
  });
});

describe('a pair with an empty side and no links is skipped and counted', () => {
  test.each(cases(({ line }) => /^(phrases|waw train|preorder learn --source|align --)/.test(line)))(
    '%s',
    async (_, command) => {
      const extra = { source: 'hat', tags: 'AUX' };
      const result = await shop.trial(command, (text, name) => `${text}${extra[name] ?? ''}\n`);
      expect(result.error).toBeUndefined();
      expect(result.stderr).toMatch(/\b1 (of|with|sentence|pair)/);
    },
  );
});

describe.skipIf(!existsSync('/dev/full'))('a full disk is named', () => {
  const writesFiles = ({ line, outputs }) => outputs.length > 0 && !/^(compile|export|tune)/.test(line);
  test.each(cases(writesFiles))('%s', async (_, command) => {
    const { error } = await shop.trial(command, (text) => text, { paths: { [command.outputs[0]]: '/dev/full' } });
    expect(error?.message).toMatch(/^\/dev\/full: the disk is full/);
  });
});

describe('a damaged model is refused', () => {
  test.each(cases(({ models }) => models.length > 0 && models[0] !== 'system'))('%s', async (_, command) => {
    const [model] = command.models;
    const bytes = readFileSync(shop.path(model));
    for (const [content, message] of [
      [bytes.subarray(0, -1), /damaged/],
      [gzipSync(bytes.subarray(0, 100)), /gzipped/],
      [readFileSync(shop.path(model === 'case' ? 'waw' : 'case')), /where a .* is needed/],
      ['some text, and no model\n', /not a reweave/],
    ]) {
      const { error } = await shop.trial(command, (text) => text, {
        paths: { [model]: scratch.write('model', content) },
      });
      expect(error).toBeInstanceOf(DataError);
      expect(error.message).toMatch(message);
    }
  });
});

describe('odd tokens', () => {
  // Each odd token translates as the next one, so that being copied through as an unknown word would show.
  const pairs = pairsOf(ODD_TOKENS.map((token, at) => `${token} ${ODD_TOKENS.at(at - 1)}`));
  const files = corpusFiles(pairs);
  const odd = new Workshop(scratch, 'odd');
  const reordered = files.source.map((line) => line.replace(/(\S+) (\S+) \.$/, '$2 $1 .'));
  // A reserved token that is not in the input comes out in its escapes.
  const translations = files.target.map((line) => line.split(' ').map(escapeReserved).join(' '));
  beforeAll(() =>
    odd.open(
      files,
      COMMANDS.filter(({ line }) => !/^(tune|align|compare|score|tag train --text|\w+ eval)/.test(line)),
    ),
  );

  test('are learnt, and translated from sentences, lattices and networks', () => {
    for (const name of ['decoded', 'from-lattices', 'from-networks'])
      expect(linesOf(odd.text(name))).toEqual(translations);
    const entries = linesOf(odd.text('nbest')).map((line) => line.split('|||'));
    expect(new Set(entries.map((fields) => fields.length))).toEqual(new Set([4]));
  });

  test('come back from lattices, with and without factors', () => {
    expect(linesOf(odd.text('oracle'))).toEqual(reordered);
    expect(linesOf(odd.text('best'))).toEqual(reordered);
  });

  test('are all known to the language model, and tagged', () => {
    const perplexity = COMMANDS.find(({ line }) => line.startsWith('lm perplexity'));
    expect(odd.results.get(perplexity).stdout).toMatch(/Unknown words +0 of/);
    expect(linesOf(odd.text('tagged'))).toEqual(files.tags);
  });

  test.each(['conllu', 'penn'])("fit the parser's own %s, as do spaces of other scripts", async (format) => {
    const text = scratch.write('spaces', [...files.source, '\u00a0 a\u3000 \u2028 )']);
    const trees = scratch.path('own-trees');
    await succeed(['parse', '--model', odd.path('parser'), '--format', format, '-i', text, '-o', trees]);
    const { stdout } = await succeed([
      'preorder',
      'apply',
      '--rules',
      odd.path('tree-rules'),
      '-i',
      text,
      '--trees',
      trees,
      '--best',
    ]);
    const sorted = (text) => linesOf(text).map((line) => line.split(' ').sort());
    expect(sorted(stdout)).toEqual(sorted(readFileSync(text, 'utf8')));
  });

  test('pass through train, its stored system, and its export', async () => {
    const [system, exported] = [scratch.path('trained'), scratch.path('trained-moses')];
    const [source, target, links] = ['source', 'target', 'links'].map((name) => odd.path(name));
    const languages = ['--source-lang', 'de', '--target-lang', 'en'];
    const settings = '--tokenized --no-tune --preset plain --threads 1'.split(' ');
    await succeed([
      'train',
      '--source',
      source,
      '--target',
      target,
      '--links',
      links,
      ...languages,
      ...settings,
      '-o',
      system,
    ]);
    await succeed(['export', '-f', system, '-o', exported, '--memory', '16M']);
    const decode = async (config, input) => linesOf((await succeed(['decode', '-f', config, '-i', input])).stdout);
    expect(await decode(system, source)).toEqual(translations);
    const forMoses = (line) => line.replace(/[|[\]]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    const escaped = scratch.write('escaped', files.source.map(forMoses));
    expect(await decode(`${exported}/moses.ini`, escaped)).toEqual(translations.map(forMoses));
  });
});

test('train makes the same system from untidy files, and refuses unequal ones', async () => {
  const line =
    'train --source <source --target <target --monolingual <raw --source-lang de --target-lang en --no-tune --preset plain --threads 1 -o >trained';
  // With one cache, the later steps are made only once if they get the same text.
  const words = [...line.split(' '), '--work', scratch.path('work')];
  const command = { words, inputs: ['source', 'target', 'raw'], outputs: ['trained'] };
  const models = async (change) => {
    const { error, files } = await shop.trial(command, change);
    expect(error).toBeUndefined();
    // It names each model by its content.
    return files[0]['system.json'];
  };
  const [windows, gzipped, latin] = Object.values(SAME_TEXT);
  const changes = { source: gzipped, target: latin, raw: windows };
  expect(await models((text, name) => changes[name](text))).toBe(await models((text) => text));
  const { error } = await shop.trial(command, (text, name) => (name === 'target' ? `${text}more\n` : text));
  expect(error.message).toMatch(/18 lines.* 19/);
});
