import { join } from 'node:path';
import { sharedArray } from '../../models/arrays.js';
import { COMPRESSION, type Packed } from '../../models/container.js';
import type { PhraseTableMeta } from '../../models/phrases/layout.js';
import { roundPage } from '../../models/rounding.js';
import { descriptorOf } from '../features/features.js';
import { checksum } from '../io/binary.js';
import { compress } from '../io/compression.js';
import { writeOutput } from '../io/output.js';
import { readPacked, writePacked } from '../io/packed-file.js';
import type { Reporter } from '../io/reporter.js';
import { withScratchFolder } from '../io/temporary.js';
import { closePages, openPages, PAGE_RECORD_BYTES, PageReader } from './pages.js';
import { writeStoredSystem } from './store.js';
import type { SystemData } from './system.js';

function compressed(model: Packed): Packed {
  return { ...model, compression: COMPRESSION };
}

/** Writes the table's pages with rounded scores, each compressed by itself, and gives their index. */
async function compactTable({ tableIndex, pages }: SystemData, path: string, reporter: Reporter): Promise<Packed> {
  const reader = new PageReader(tableIndex, pages);
  const pageBytes = sharedArray(Float64Array, reader.count + 1);
  const pageChecksums = sharedArray(Uint32Array, reader.count);
  const progress = reporter.progress('Compressing the table', reader.count, 'even');
  await writeOutput(path, async (output) => {
    for (let page = 0; page < reader.count; page++) {
      const cells = reader.read(page);
      roundPage(cells, (tableIndex.meta as PhraseTableMeta).scoreCount);
      const bytes = compress(cells, PAGE_RECORD_BYTES);
      pageChecksums[page] = checksum(cells);
      pageBytes[page + 1] = pageBytes[page] + bytes.length;
      await output.write(bytes);
      progress.update(page);
    }
  });
  progress.finish();
  return compressed({ ...tableIndex, arrays: { ...tableIndex.arrays, pageBytes, pageChecksums } });
}

/** Stores a system with 16-bit scores in its table and its n-gram models, and with all its models compressed. */
export function writeCompactSystem(data: SystemData, folder: string, reporter: Reporter): Promise<void> {
  return withScratchFolder(async (scratch) => {
    const features = data.features.map(({ model, ...feature }) => ({
      ...feature,
      model: model && compressed(descriptorOf(feature.type).round?.(model) ?? model),
    }));
    const models = { ...data.preprocessing?.models };
    for (const [role, path] of Object.entries(models) as [keyof typeof models, string | undefined][]) {
      if (path === undefined || role === 'rules') continue;
      models[role] = join(scratch, role);
      await writePacked(models[role], compressed(readPacked(path)));
    }
    const preprocessing = data.preprocessing && { ...data.preprocessing, models };
    const tableIndex = await compactTable(data, join(scratch, 'pages'), reporter);
    const pages = openPages(tableIndex, join(scratch, 'pages'), 0);
    await writeStoredSystem({ ...data, features, tableIndex, pages, preprocessing }, folder).finally(() =>
      closePages(pages),
    );
  }, folder);
}
