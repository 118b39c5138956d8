// Makes a large word-aligned corpus from a small one, for tests of scale:
//   node dist/bench/scaled-corpus.js --source de --target en --links links --copies 10 -o big
// writes big.source, big.target and big.links. Each copy after the first renames its own seeded share of the word
// types, so that words, n-grams and phrases keep growing as they would with new text.
import yargs from 'yargs';
import { hashText, mixHash } from '../models/hash.js';
import { splitTokens } from '../models/tokens.js';
import { readLineBatches } from '../src/io/lines.js';
import { writeOutput } from '../src/io/output.js';

const flags = await yargs(process.argv.slice(2))
  .options({
    source: { type: 'string', demandOption: true },
    target: { type: 'string', demandOption: true },
    links: { type: 'string', demandOption: true },
    output: { type: 'string', demandOption: true, alias: 'o', describe: 'Start of the three names' },
    copies: { type: 'number', default: 10 },
    share: { type: 'number', default: 0.3, describe: 'Share of the word types that a copy renames' },
    seed: { type: 'number', default: 1 },
  })
  .check(({ copies, share, seed, source, target, links }) => {
    if (!Number.isInteger(copies) || copies < 1) return '--copies takes a whole number from 1 up';
    if (!Number.isInteger(seed)) return '--seed takes a whole number';
    if ([source, target, links].includes('-')) return 'each file is read once a copy, so none can be standard input';
    return (share >= 0 && share <= 1) || '--share takes a number from 0 to 1';
  })
  .strict()
  .parseAsync();

function renamed(line: string, copy: number): string {
  const salt = mixHash(mixHash(0, flags.seed), copy);
  const isChosen = (word: string): boolean => (mixHash(salt, hashText(word)) >>> 0) / 2 ** 32 < flags.share;
  return splitTokens(line)
    .map((word) => (isChosen(word) ? `${word}~${copy}` : word))
    .join(' ');
}

for (const part of ['source', 'target', 'links'] as const) {
  await writeOutput(`${flags.output}.${part}`, async (output) => {
    for (let copy = 0; copy < flags.copies; copy++) {
      for await (const lines of readLineBatches(flags[part])) {
        const changed = copy === 0 || part === 'links' ? lines : lines.map((line) => renamed(line, copy));
        await output.write(`${changed.join('\n')}\n`);
      }
    }
  });
}
