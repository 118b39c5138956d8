import { readFileSync } from 'node:fs';
import { parsePlf } from '../decoder/lattice/plf.js';
import { readLines } from '../src/io/lines.js';
import { writeText } from '../src/io/output.js';
import { readFeatures } from '../src/moses/load.js';
import { Peers } from './peers.js';
import { type Point, plotScoreAgainstTime } from './plot.js';
import { meanScore, meanScoreOnPaths } from './race-scores.js';
import { alternate, type Command, printTable, reweave } from './timing.js';
import type { Workbench } from './workbench.js';

interface Race {
  name: string;
  file: string;
  inputs: number;
  limit: number;
  /** Margins for sentences, and pop limits for lattices. */
  widths: readonly number[];
}

const MARGINS: Readonly<Record<number, readonly number[]>> = {
  8: [5, 6, 6.5, 6.75, 7, 7.25],
  18: [2.5, 3, 3.5, 4, 5],
};
const SENTENCE_RACES: readonly Race[] = [8, 18].flatMap((limit) =>
  ['dev', 'test'].map((set) => ({
    name: `${set} sentences, limit ${limit}`,
    file: `${set}.de`,
    inputs: 500,
    limit,
    widths: MARGINS[limit],
  })),
);
const LATTICES = { file: 'test.plf.gz', widths: [10, 20, 50, 100, 200, 400] } as const;
const LATTICE_RACES: readonly Race[] = [
  { ...LATTICES, name: 'lattices, limit 0', inputs: 500, limit: 0 },
  { ...LATTICES, name: 'lattices, limit 4', inputs: 100, limit: 4 },
];
/** The score to reach is that of the last setting. */
const MOSES2_POP_LIMITS: readonly number[] = [100, 400];
const MOSES_STACK_SIZE = 200;
/** Moses prints six digits, so a mean that is this close is the same. */
const SCORE_TOLERANCE = 0.0002;

export interface Entrant {
  program: string;
  setting: number;
  words: string[];
}

function isOfLattices({ file }: Race): boolean {
  return file === LATTICES.file;
}

async function entrants(bench: Workbench, race: Race): Promise<Entrant[]> {
  const system = await bench.system(isOfLattices(race) ? 'lattice' : 'moses');
  const own = race.widths.map((setting) => ({
    program: 'reweave',
    setting,
    words: reweave('decode', '-f', system, isOfLattices(race) ? '-cbp' : '--margin', setting),
  }));
  if (bench.options.moses === undefined) return own;
  const peers = new Peers(bench, bench.options.moses);
  if (isOfLattices(race)) {
    const words = [
      peers.program('moses'),
      '-f',
      await peers.latticeConfig(),
      '-s',
      `${MOSES_STACK_SIZE}`,
      '-recover-input-path',
    ];
    return [...own, { program: 'Moses', setting: MOSES_STACK_SIZE, words }];
  }
  const words = [
    peers.program('moses2'),
    '-f',
    await peers.sentenceConfig(),
    '-search-algorithm',
    '1',
    '-cube-pruning-pop-limit',
  ];
  return [
    ...own,
    ...MOSES2_POP_LIMITS.map((setting) => ({ program: 'Moses2', setting, words: [...words, `${setting}`] })),
  ];
}

/** Times each entrant on an input, less its program's time for loading. `score` reads an entrant's n-best list. */
export function timeField(
  bench: Workbench,
  race: string,
  field: readonly Entrant[],
  input: string,
  score: (nbest: string, program: string) => number,
): Point[] {
  const list = (index: number): string => bench.workFile(`race-${index}.nbest`);
  const common = ['-threads', '1', '-v', '0'];
  const timed = field.map(
    ({ words }, index): Command => ({ words: [...words, ...common, '-n-best-list', list(index), '1'], input }),
  );
  const programs = [...new Set(field.map(({ program }) => program))];
  const loading = programs.map(
    (name): Command => ({ words: [...(field.find(({ program }) => program === name) as Entrant).words, ...common] }),
  );
  const times = alternate([...timed, ...loading], bench.options.runs);
  return field.map(({ program, setting }, index) => ({
    race,
    program,
    setting,
    seconds: times[index].seconds - times[field.length + programs.indexOf(program)].seconds,
    score: score(readFileSync(list(index), 'utf8'), program),
  }));
}

async function runRace(bench: Workbench, race: Race): Promise<Point[]> {
  const limit = ['-distortion-limit', `${race.limit}`];
  const field = (await entrants(bench, race)).map((entrant) => ({ ...entrant, words: [...entrant.words, ...limit] }));
  const input = await bench.head(race.file, race.inputs);
  const lattices = isOfLattices(race) ? (await readLines(input)).map((line) => parsePlf(line)) : [];
  const features = await readFeatures(await bench.system('lattice'));
  const [arcWeight] = features.flatMap(({ type, weights }) => (type === 'input' ? weights : []));
  return timeField(bench, race.name, field, input, (nbest, program) =>
    program === 'Moses' ? meanScoreOnPaths(nbest, lattices, arcWeight) : meanScore(nbest),
  );
}

export function report(title: string, points: readonly Point[]): void {
  const rows = points.map(({ program, setting, seconds, score }) => ({
    program,
    setting,
    seconds: seconds.toFixed(3),
    'mean score': score.toFixed(4),
  }));
  printTable(title, rows);
  const peer = points.findLast(({ program }) => program !== 'reweave');
  if (!peer) return;
  const match = points.find(({ program, score }) => program === 'reweave' && score >= peer.score - SCORE_TOLERANCE);
  const verdict = match
    ? `is reached at ${match.setting}, ${(peer.seconds / match.seconds).toFixed(1)} times faster`
    : 'is not reached';
  console.log(`\nThe score of ${peer.program} at ${peer.setting} ${verdict}.`);
}

async function runRaces(bench: Workbench, races: readonly Race[], name: string): Promise<void> {
  const points: Point[] = [];
  for (const race of races) {
    const own = await runRace(bench, race);
    report(`${race.inputs} ${race.name}`, own);
    points.push(...own);
  }
  await savePoints(bench, name, points);
}

/** Model score against time, beside Moses2 if its binaries are given. */
export function sentenceRaces(bench: Workbench): Promise<void> {
  return runRaces(bench, SENTENCE_RACES, 'speed');
}

/** The same on lattices, beside Moses. */
export function latticeRaces(bench: Workbench): Promise<void> {
  return runRaces(bench, LATTICE_RACES, 'lattice-speed');
}

export async function savePoints(bench: Workbench, name: string, points: readonly Point[]): Promise<void> {
  await writeText(bench.workFile(`${name}.json`), `${JSON.stringify({ version: 1, points }, undefined, 2)}\n`);
  await writeText(bench.workFile(`${name}.svg`), await plotScoreAgainstTime(points));
  console.log(`\nThe plot is in ${bench.workFile(`${name}.svg`)}.`);
}
