import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { sentenceLattice } from '../decoder/lattice/lattice.js';
import { openEngine } from '../decoder/open-engine.js';
import { resolveSettings } from '../decoder/settings.js';
import { DataError } from '../models/errors.js';
import { ENTRY_WORDS, type PhraseTableMeta } from '../models/phrases/layout.js';
import { PhrasePair } from '../models/phrases/pair.js';
import { NO_ENTRY } from '../models/phrases/table.js';
import { RuleTable } from '../models/rules/table.js';
import { splitTokens } from '../models/tokens.js';
import { bindFeatures } from '../src/features/features.js';
import { isHierarchical } from '../src/features/glue.js';
import { readLines } from '../src/io/lines.js';
import { compileSystem } from '../src/moses/compile.js';
import { exportSystem } from '../src/moses/export/export.js';
import { loadSystem } from '../src/moses/load.js';
import { hasManifest } from '../src/system/manifest.js';
import { pageStore } from '../src/system/page-stores.js';
import { openPages } from '../src/system/pages.js';
import { System } from '../src/system/system.js';
import { layOutPage } from '../src/train/phrases/page-builder.js';
import { writePages } from '../src/train/phrases/pager.js';
import { Peers } from './peers.js';
import type { Point } from './plot.js';
import { meanScore } from './race-scores.js';
import { type Entrant, report, savePoints, timeField } from './side-by-side.js';
import { reweave } from './timing.js';
import type { Workbench } from './workbench.js';

const INPUTS = 100;
const SPANS: readonly number[] = [10, 20];
const OWN_POP_LIMITS: readonly number[] = [50, 100, 200, 400, 1000, 2000];
/** The score to reach is that of the last setting, which is Moses's default. */
const MOSES2_POP_LIMITS: readonly number[] = [200, 1000];

/** Keeps a copy of each entry that is found, by its hash and its source. */
class RecordingTable extends RuleTable {
  readonly found: Map<string, { hash: number; cells: Int32Array }> = new Map();

  override find(symbols: Int32Array, length: number, hash: number): number {
    const entry = super.find(symbols, length, hash);
    if (entry === NO_ENTRY) return entry;
    const pair = new PhrasePair(this.scoreCount);
    for (let left = pair.openEntry(this.cells, entry); left > 1; left--) pair.moveTo(pair.end);
    const cells = this.cells.ints.slice(entry, pair.end);
    this.found.set(cells.subarray(ENTRY_WORDS, ENTRY_WORDS + length).join(), { hash, cells });
    return entry;
  }

  /** The entries that were found, as a table of two pages. */
  foundPages(): Int32Array[] {
    const sorted = [...this.found.values()].sort((one, other) => (one.hash >>> 0) - (other.hash >>> 0));
    return [0, 1].map((page) => {
      const own = sorted.filter(({ hash }) => hash >>> 31 === page);
      const entries = new Int32Array(own.reduce((sum, { cells }) => sum + cells.length, 0));
      let size = 0;
      const offsets = own.map(({ cells }) => {
        entries.set(cells, size);
        size += cells.length;
        return size - cells.length;
      });
      return layOutPage(
        own.map(({ hash }) => hash),
        offsets,
        entries,
      );
    });
  }
}

/** A whole grammar is too large to go through text, so this exports the rules that match the input. */
async function exportMatches(folder: string, input: string, output: string): Promise<void> {
  const { data } = await loadSystem(folder, { memory: 0 });
  if (!isHierarchical(data.features))
    throw new DataError('this system is not hierarchical; train one with --model hierarchical', { file: folder });
  const table = new RecordingTable(data.tableIndex, pageStore(data.tableIndex, data.pages));
  const engine = openEngine(
    table,
    bindFeatures(data.features),
    resolveSettings({ popLimit: 1, maxChartSpan: Math.max(...SPANS) }),
  );
  for (const line of await readLines(input)) engine.derive(sentenceLattice(splitTokens(line)));
  const path = `${output}.pages`;
  const arrays = { ...data.tableIndex.arrays, ...writePages(table.foundPages(), 2, path, undefined) };
  const tableIndex = {
    ...data.tableIndex,
    meta: { ...(data.tableIndex.meta as PhraseTableMeta), pageBits: 1 },
    arrays,
  };
  await exportSystem(new System({ ...data, tableIndex, pages: openPages(tableIndex, path, Infinity) }), { output });
  rmSync(path);
}

/** Model score against time in the chart search, beside Moses2 if its binaries are given. Both get the same rules. */
export async function chartRace(bench: Workbench): Promise<void> {
  const { hierarchical, moses } = bench.options;
  if (hierarchical === undefined) {
    console.log('\nThe chart search is left out; give a system with --hierarchical.');
    return;
  }
  const input = await bench.head('test.de', INPUTS);
  const [text, own] = [bench.workFile('chart-text'), bench.workFile('chart')];
  const config = await bench.made(join('chart-text', 'moses.ini'), () => exportMatches(hierarchical, input, text));
  if (!hasManifest(own)) await compileSystem({ config, output: own });
  const peers = moses === undefined ? undefined : new Peers(bench, moses);
  const peer = peers && [peers.program('moses2'), '-f', await peers.chartConfig(text)];
  const points: Point[] = [];
  for (const span of SPANS) {
    const entrants = (program: string, limits: readonly number[], words: string[]): Entrant[] =>
      limits.map((setting) => ({ program, setting, words: [...words, '-cube-pruning-pop-limit', `${setting}`] }));
    const field = [
      // An export states the size of Moses's stacks, which must not cap the wider searches.
      ...entrants('reweave', OWN_POP_LIMITS, reweave('decode', '-f', own, '-stack', 0, '-max-chart-span', span)),
      ...(peer ? entrants('Moses2', MOSES2_POP_LIMITS, [...peer, '-max-chart-span', `${span}`, '1000']) : []),
    ];
    const race = `sentences, span ${span}`;
    const timed = timeField(bench, race, field, input, meanScore);
    report(`${INPUTS} ${race}`, timed);
    points.push(...timed);
  }
  await savePoints(bench, 'chart-speed', points);
}
