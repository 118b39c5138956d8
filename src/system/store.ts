import { fstatSync, linkSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { FeatureSpec } from '../../decoder/features/feature.js';
import type { Packed } from '../../models/container.js';
import { DataError, locate } from '../../models/errors.js';
import type { PhraseTableMeta } from '../../models/phrases/layout.js';
import { context } from '../features/context.js';
import { descriptorOf } from '../features/features.js';
import { isHierarchical, tableFormatOf } from '../features/glue.js';
import { formatOf } from '../input/format.js';
import type { Preprocessing } from '../input/preprocessing.js';
import { checksum } from '../io/binary.js';
import { renameDurably } from '../io/durable.js';
import { fileError } from '../io/file-errors.js';
import { writeOutput, writeText } from '../io/output.js';
import { readPacked, writePacked } from '../io/packed-file.js';
import { removeTemporary, temporaryName } from '../io/temporary.js';
import { storedModels } from './folder.js';
import { filesOf, MANIFEST_NAME, type Manifest, readManifest, SYSTEM_FORMAT } from './manifest.js';
import { openPages, type PageSource, pageBytes } from './pages.js';
import { storedSources } from './sources.js';
import type { SystemData } from './system.js';

const HIERARCHICAL_VERSION = 3;
/** It adds compressed models and the margin. */
const COMPACT_VERSION = 4;

/** Checks a feature of a manifest, which may have been edited, and reads its model. */
function readFeature(feature: Manifest['features'][number], table: PhraseTableMeta, folder: string): FeatureSpec {
  try {
    const { model: format, storedSize } = descriptorOf(feature.type);
    const size = storedSize?.(feature, table) ?? 1;
    if (feature.weights.length !== size) {
      throw new DataError(
        `${feature.name} has ${size} scores but ${feature.weights.length} weights; give one for each`,
      );
    }
    if (format && !feature.model) throw new DataError(`${feature.name} names no model; undo the edit`);
    return { ...feature, model: format && readPacked(join(folder, feature.model as string), format) };
  } catch (error) {
    throw locate(error, { file: join(folder, MANIFEST_NAME) });
  }
}

export function readStoredSystem(folder: string, memory: number): SystemData {
  const manifest = readManifest(folder);
  const tableIndex = readPacked<PhraseTableMeta>(
    join(folder, manifest.phraseTable.index),
    tableFormatOf(manifest.features),
  );
  const features = manifest.features.map((feature) => readFeature(feature, tableIndex.meta, folder));
  const pages = openPages(tableIndex, join(folder, manifest.phraseTable.pages), memory);
  const defaults = { ...formatOf(manifest), search: manifest.search };
  const paths = Object.entries(manifest.preprocessing?.models ?? {}).map(([role, name]) => [
    role,
    resolve(folder, name),
  ]);
  const preprocessing = manifest.preprocessing && { ...manifest.preprocessing, models: Object.fromEntries(paths) };
  return { features, tableIndex, pages, defaults, preprocessing, sources: storedSources(folder, manifest) };
}

/** Tells models apart by their content. */
export function modelDigest({ meta, arrays }: Packed): string {
  const sums = Uint32Array.of(checksum(Buffer.from(JSON.stringify(meta))), ...Object.values(arrays).map(checksum));
  return checksum(sums).toString(16).padStart(8, '0');
}

async function storeModel(type: string, model: Packed, folder: string): Promise<string> {
  const name = `${type}-${modelDigest(model)}.bin`;
  await writePacked(join(folder, name), model);
  return name;
}

/** Its models are copied unopened, so that storing a system needs none of their code. */
async function storePreprocessing(preprocessing: Preprocessing, folder: string): Promise<Manifest['preprocessing']> {
  const models: Record<string, string> = {};
  for (const [role, path] of Object.entries(preprocessing.models)) {
    if (path === undefined) continue;
    if (role === context.type) {
      // Named as a feature's model is, so that a model with both jobs is stored once.
      models[role] = await storeModel(role, readPacked(path, context.model), folder);
      continue;
    }
    let bytes: Buffer;
    try {
      bytes = readFileSync(path);
    } catch (error) {
      throw fileError(error, path);
    }
    const stem = role.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    models[role] = `${stem}-${checksum(bytes).toString(16).padStart(8, '0')}.${role === 'rules' ? 'txt' : 'bin'}`;
    await writeOutput(join(folder, models[role]), (output) => output.write(bytes));
  }
  return { ...preprocessing, models };
}

/** Version 2 adds the context model and the handling of real text. A system without them is written as version 1. */
function fitsVersion1({ features, preprocessing, defaults }: SystemData): boolean {
  const { models, reversible, protect, splitsSentences } = preprocessing ?? {};
  const ofText = [models?.context, models?.memory, reversible, protect, splitsSentences];
  const additions = [...ofText, defaults.search?.contextPruning, defaults.reversible];
  return !features.some(({ type }) => type === context.type) && additions.every((own) => own === undefined);
}

/** The earliest that can hold the system. */
function versionOf(data: SystemData): number {
  const isCompact = [data.tableIndex, ...data.features.map(({ model }) => model)].some((model) => model?.compression);
  if (isCompact || data.defaults.search?.margin !== undefined) return COMPACT_VERSION;
  if (isHierarchical(data.features)) return HIERARCHICAL_VERSION;
  return fitsVersion1(data) ? 1 : 2;
}

/** Gives the open pages file a second name. False where that cannot be done, as across disks. */
function linked({ path: existing, descriptor }: PageSource, path: string): boolean {
  const old = statSync(path, { throwIfNoEntry: false });
  // Two names of a file cannot differ in their permissions, and the old file's are kept.
  if (old && old.mode !== fstatSync(descriptor[0]).mode) return false;
  const temporary = temporaryName(path);
  try {
    linkSync(existing, temporary);
    // The name may have gone to another file since it was opened.
    if (statSync(temporary).ino !== fstatSync(descriptor[0]).ino) return false;
    renameDurably(temporary, path);
    return true;
  } catch {
    return false;
  } finally {
    removeTemporary(temporary);
  }
}

/**
 * Files are named for their content, and the manifest is renamed into place last: a kill at any point leaves the old
 * system or the new one, whole. The table's pages are shared, where possible, and not copied.
 */
export async function writeStoredSystem(data: SystemData, folder: string): Promise<void> {
  const oldFiles = storedModels(folder) ?? [];
  const stem = `phrases-${modelDigest(data.tableIndex)}`;
  const manifest: Manifest = {
    ...SYSTEM_FORMAT,
    version: versionOf(data),
    features: [],
    phraseTable: { index: `${stem}.index`, pages: `${stem}.pages` },
    ...formatOf(data.defaults),
    search: data.defaults.search ?? {},
    preprocessing: data.preprocessing && (await storePreprocessing(data.preprocessing, folder)),
  };
  await writePacked(join(folder, manifest.phraseTable.index), data.tableIndex);
  const pagesPath = join(folder, manifest.phraseTable.pages);
  if (!linked(data.pages, pagesPath)) {
    await writeOutput(pagesPath, async (output) => {
      for (const bytes of pageBytes(data.tableIndex, data.pages)) await output.write(bytes);
    });
  }
  for (const { model, ...feature } of data.features) {
    manifest.features.push({ ...feature, model: model && (await storeModel(feature.type, model, folder)) });
  }
  await writeText(join(folder, MANIFEST_NAME), `${JSON.stringify(manifest, undefined, 2)}\n`);
  const newFiles = filesOf(manifest);
  for (const name of oldFiles) if (!newFiles.includes(name)) rmSync(join(folder, name), { force: true });
}
