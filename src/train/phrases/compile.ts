import type { Packed } from '../../../models/container.js';
import { DataError } from '../../../models/errors.js';
import type { PhraseTableMeta } from '../../../models/phrases/layout.js';
import { type OrientationColumns, TableParser } from '../../../models/phrases/parser.js';
import { RuleParser } from '../../../models/rules/parser.js';
import { fileError } from '../../io/file-errors.js';
import { forEachLine } from '../../io/lines.js';
import type { IoOptions } from '../../io/reporter.js';
import { TablePager } from './pager.js';

export interface PhraseTableSource {
  path: string;
  /** Whether the table has rules with gaps. It then has no orientation tables. */
  hierarchical?: boolean;
  scoreCount: number;
  orientations: (OrientationColumns & { path: string })[];
}

export interface PhraseCompileOptions extends IoOptions {
  memory: number;
  /** For spilled records. */
  scratch: string;
  keepSource?: (words: readonly string[]) => boolean;
}

/** Writes the pages of a phrase table and its orientation tables to `pagesPath`, and gives their index. */
export async function compilePhrases(
  source: PhraseTableSource,
  pagesPath: string,
  options: PhraseCompileOptions,
): Promise<Packed<PhraseTableMeta>> {
  const pager = new TablePager(options.memory, options.scratch);
  try {
    const { hierarchical } = source;
    const parser = new (hierarchical ? RuleParser : TableParser)(pager.add, options.keepSource);
    let pairCount = 0;
    await forEachLine(source.path, options, (line) => {
      if (parser.addPhraseLine(line, source.scoreCount)) pairCount++;
    });
    if (pairCount === 0 && !options.keepSource) {
      throw new DataError('the phrase table is empty; check the step that made it', { file: source.path });
    }
    for (const table of source.orientations) {
      const lines = await forEachLine(table.path, options, (line) => parser.addOrientationLine(line, table));
      if (lines === 0 && pairCount > 0) {
        throw new DataError('the orientation table is empty; check the step that made it', { file: table.path });
      }
    }
    const shape = {
      scoreCount: source.orientations.reduce((sum, table) => sum + table.scoreCount, source.scoreCount),
      ownScoreCount: source.scoreCount,
      pairCount,
    };
    const words = { ...parser.sourceWords.pack('source'), ...parser.targetWords.pack('target') };
    return pager.write(shape, words, pagesPath, hierarchical);
  } catch (error) {
    throw fileError(error, options.scratch);
  } finally {
    pager.close();
  }
}
