import type { FeatureSpec } from '../../../decoder/features/feature.js';
import { parseOrientationScheme } from '../../../models/orientation/scheme.js';
import { ENTRY_WORDS, type PhraseTableMeta } from '../../../models/phrases/layout.js';
import { PhrasePair } from '../../../models/phrases/pair.js';
import { GAP, MOSES_GAP, MOSES_LABEL } from '../../../models/rules/layout.js';
import { flooredLog, LOWEST_SCORE } from '../../../models/scores.js';
import { Vocabulary } from '../../../models/vocabulary.js';
import { isHierarchical } from '../../features/glue.js';
import { exactDecimal } from '../../io/exact-decimal.js';
import type { Output } from '../../io/output.js';
import type { Reporter } from '../../io/reporter.js';
import type { LineSorter } from '../../io/sort/line-sorter.js';
import { pageStore } from '../../system/page-stores.js';
import type { SystemData } from '../../system/system.js';
import type { MosesSpelling } from './spelling.js';

const REMEMBERED_SCORES: number = 1 << 17;
const CHUNK_BYTES: number = 1 << 18;
const SEPARATOR = ' ||| ';

export interface OrientationFile {
  feature: FeatureSpec;
  output: Output;
}

/** Stored log scores as probabilities. Most scores recur, so their text is remembered. */
class ScoreText {
  private readonly known: Map<number, string> = new Map();

  of(pair: PhrasePair, first: number, count: number): string {
    let text = '';
    for (let index = first; index < first + count; index++)
      text += (index > first ? ' ' : '') + this.probability(pair.score(index));
    return text;
  }

  private probability(score: number): string {
    let text = this.known.get(score);
    if (text !== undefined) return text;
    text = score === LOWEST_SCORE ? '0' : exactDecimal(Math.exp(score), score, flooredLog);
    if (this.known.size === REMEMBERED_SCORES) this.known.clear();
    this.known.set(score, text);
    return text;
  }
}

/** A row for each pair: its line of the phrase table, then its scores in each orientation table, parted by tabs. */
function* pairRows(
  data: SystemData,
  orientations: readonly FeatureSpec[],
  spelling: MosesSpelling,
  reporter: Reporter,
): Generator<string> {
  const { scoreCount, ownScoreCount, pageBits } = data.tableIndex.meta as PhraseTableMeta;
  const [sourceWords, targetWords] = ['source', 'target'].map((side) =>
    spelling.of(Vocabulary.unpack(data.tableIndex.arrays, side)),
  );
  const label = isHierarchical(data.features) ? ` ${MOSES_LABEL}` : '';
  if (label) for (const words of [sourceWords, targetWords]) words[GAP] = MOSES_GAP;
  const pages = pageStore(data.tableIndex, data.pages);
  const pair = new PhrasePair(scoreCount);
  const scores = new ScoreText();
  const progress = reporter.progress('Reading the phrase table', 2 ** pageBits);
  for (let page = 0; page < 2 ** pageBits; page++) {
    const cells = pages.open(page);
    const { ints } = cells;
    const entries = ints[pages.start];
    for (let index = 0; index < entries; index++) {
      const entry = pages.start + ints[pages.start + 1 + entries + index];
      const ids = ints.subarray(entry + ENTRY_WORDS, entry + ENTRY_WORDS + ints[entry]);
      const source = Array.from(ids, (id) => sourceWords[id]).join(' ');
      for (let left = pair.openEntry(cells, entry); left > 0; left--) {
        let target = '';
        for (let at = 0; at < pair.targetLength; at++) target += (at > 0 ? ' ' : '') + targetWords[pair.word(at)];
        const links = pair.links().map(([from, to]) => `${from}-${to}`);
        const row = [
          [source + label, target + label, scores.of(pair, 0, ownScoreCount), links.join(' ')].join(SEPARATOR),
        ];
        for (const { settings, weights } of orientations)
          row.push(scores.of(pair, Number(settings.scoreOffset), weights.length));
        yield row.join('\t');
        if (left > 1) pair.moveTo(pair.end);
      }
    }
    progress.update(page);
  }
  progress.finish();
}

/** Writes the phrase table and its orientation tables, in the order of `LC_ALL=C sort`. */
export async function writeTables(
  data: SystemData,
  files: { phrases: Output; orientations: readonly OrientationFile[] },
  { sorter, spelling, reporter }: { sorter: LineSorter; spelling: MosesSpelling; reporter: Reporter },
): Promise<void> {
  const features = files.orientations.map(({ feature }) => feature);
  const sourceOnly = features.map(({ settings }) => parseOrientationScheme(String(settings.type)).sourceOnly);
  for (const row of pairRows(data, features, spelling, reporter)) sorter.add(row);
  const outputs = [files.phrases, ...files.orientations.map(({ output }) => output)];
  const pending = outputs.map(() => '');
  const lastKeys = features.map(() => '');
  const flush = async (): Promise<void> => {
    await Promise.all(outputs.map((output, at) => output.write(Buffer.from(pending[at], 'latin1'))));
    pending.fill('');
  };
  const progress = reporter.progress('Writing the phrase table', (data.tableIndex.meta as PhraseTableMeta).pairCount);
  let written = 0;
  for (const row of sorter.sorted()) {
    const [line, ...scores] = row.split('\t');
    const sourceEnd = line.indexOf(SEPARATOR) + SEPARATOR.length;
    const targetEnd = line.indexOf(SEPARATOR, sourceEnd) + SEPARATOR.length;
    pending[0] += `${line}\n`;
    for (const [at, text] of scores.entries()) {
      const key = line.slice(0, sourceOnly[at] ? sourceEnd : targetEnd);
      // A pair that its orientation table lacked is stored with scores of 1, which is also what no line means.
      if (key !== lastKeys[at] && !/^1( 1)*$/.test(text)) pending[at + 1] += `${key}${text}\n`;
      lastKeys[at] = key;
    }
    written++;
    if (pending[0].length < CHUNK_BYTES) continue;
    await flush();
    progress.update(written);
  }
  await flush();
  progress.finish();
}
