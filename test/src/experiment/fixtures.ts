import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stringify } from 'yaml';
import { projectRoot } from '../../support/files.js';

export const TOY = join(projectRoot, 'examples/toy/moses.ini');

const SUBJECTS = ['Er he', 'Sie she', 'Anna Anna', 'Tom Tom'];
const ADJECTIVES = ['alte old', 'kleine small', 'neue new'];
const NOUNS = ['Haus house', 'Buch book', 'Auto car', 'Boot boat', 'Bild picture'];
const VERBS = ['gekauft bought', 'gesehen seen', 'gefunden found', 'verkauft sold', 'gemalt painted'];

/** 300 invented pairs of raw text, in which the participle has to move over three words. */
const PAIRS = Array.from({ length: 300 }, (_, at) => {
  const code = (at * 77) % 300;
  const picks = [SUBJECTS[code % 4], ADJECTIVES[code % 3], NOUNS[code % 5], VERBS[Math.floor(code / 60)]];
  const [subject, adjective, noun, verb] = picks.map((pair) => pair.split(' '));
  return [
    `${subject[0]} hat das ${adjective[0]} ${noun[0]} ${verb[0]}.`,
    `${subject[1]} has ${verb[1]} the ${adjective[1]} ${noun[1]}.`,
  ];
});

/** Writes the corpus under `folder`, and gives its description. Only the test set has tags. */
export function tinyData(scratch, folder = '.') {
  const part = (name, start, end) => {
    const side = (at) => PAIRS.slice(start, end).map((pair) => pair[at]);
    return {
      source: scratch.write(`${folder}/${name}.de`, side(0)),
      target: scratch.write(`${folder}/${name}.en`, side(1)),
    };
  };
  const tags = scratch.write(`${folder}/test.tags`, new Array(8).fill('PRON AUX DET ADJ NOUN VERB PUNCT'));
  const test = { ...part('test', 100, 108), tags };
  return { 'source-lang': 'de', 'target-lang': 'en', train: part('train', 0, 80), dev: part('dev', 80, 88), test };
}

/** Tokens that the toy system knows. */
export function toyData(scratch) {
  const test = {
    source: scratch.write('toy.de', ['sie hat das kleine haus gekauft .', '', 'er liest das buch .']),
    target: scratch.write('toy.en', ['she has bought the small house .', '', 'he reads the book .']),
  };
  return { 'source-lang': 'de', 'target-lang': 'en', tokenized: true, test };
}

export const QUICK = { preset: 'plain', 'pop-limit': 10, iterations: 3, nbest: 20, restarts: 2 };

export function writeStudy(scratch, name, study) {
  return scratch.write(name, stringify({ version: 1, ...study }));
}

export const textOf = (folder, name) => readFileSync(join(folder, name), 'utf8');
export const linesOf = (folder, name) => textOf(folder, name).split('\n').slice(0, -1);

/** All of a results folder but its times. */
export function contentOf(folder) {
  const results = JSON.parse(textOf(folder, 'results.json'), (key, value) => (key === 'ms-per-word' ? 0 : value));
  const runs = results.grids.flatMap((grid) => grid.cells.flatMap((cell) => cell.runs));
  const files = runs.flatMap((run) => [run.output, run.links, run.statistics]);
  return { results, files: files.map((name) => textOf(folder, name)) };
}

/** Polls until `look` gives something. */
export async function until(look, pause = 100) {
  for (const deadline = Date.now() + 150_000; Date.now() < deadline; await sleep(pause)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`never came true: ${look}`);
}
