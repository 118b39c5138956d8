import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { InferOutput } from 'valibot';
import { checkBrackets } from '../../decoder/constraints/xml.js';
import { checkFactors } from '../../decoder/lattice/factors.js';
import { checkFormat, type Format } from '../../models/container.js';
import { DataError, UsageError } from '../../models/errors.js';
import { FORMAT_OPTIONS, type InputFormat } from '../input/options.js';
import { CASINGS, PREORDER_INPUTS, PREPROCESSING_MODELS } from '../input/preprocessing.js';
import { fileError } from '../io/file-errors.js';
import { readLinesSync } from '../io/lines.js';
import { SEARCH_GROUP } from '../options/check.js';
import { checkStored, schemaOf, schemasOf } from '../options/schema.js';
import { v } from '../options/valibot.js';

export const MANIFEST_NAME = 'system.json';
export const TUNING_RECORD_NAME = 'tuning.json';
export const SYSTEM_FORMAT: Format = { kind: 'reweave system', version: 4 };

const fileName = v.pipe(v.string(), v.regex(/^\w[\w.-]*$/));
const modelFile = v.optional(fileName);
const finite = v.pipe(v.number(), v.finite());
const headerSchema = v.object({ kind: v.string(), version: finite });

const manifestSchema = v.strictObject({
  ...headerSchema.entries,
  features: v.array(
    v.strictObject({
      type: v.string(),
      name: v.pipe(v.string(), v.regex(/^[^\s=]+$/)),
      weights: v.array(finite),
      tunable: v.boolean(),
      settings: v.record(v.string(), v.union([v.string(), v.number(), v.boolean()])),
      model: modelFile,
    }),
  ),
  phraseTable: v.strictObject({ index: fileName, pages: fileName }),
  ...(v.partial(v.object(schemasOf(FORMAT_OPTIONS))).entries as object),
  search: schemaOf(SEARCH_GROUP.search),
  preprocessing: v.optional(
    v.strictObject({
      sourceLanguage: v.string(),
      targetLanguage: v.string(),
      tokenizer: v.optional(v.strictObject({ normalize: v.boolean() })),
      reversible: v.optional(
        v.strictObject({
          sourceLetters: v.string(),
          targetLetters: v.string(),
          slots: v.optional(v.array(v.string())),
          lowersPlainTokens: v.boolean(),
        }),
      ),
      protect: v.optional(v.pipe(v.array(v.string()), v.readonly())),
      splitsSentences: v.optional(v.boolean()),
      case: v.picklist(CASINGS),
      preorder: v.optional(v.strictObject({ input: v.picklist(PREORDER_INPUTS), maxArcs: finite })),
      models: v.strictObject(v.entriesFromList(PREPROCESSING_MODELS, modelFile)),
    }),
  ),
});

export type Manifest = InferOutput<typeof manifestSchema> & InputFormat;

const CURE = 'undo the edit, or make the file again';

export function hasManifest(folder: string): boolean {
  return existsSync(join(folder, MANIFEST_NAME));
}

export function filesOf({ features, phraseTable, preprocessing }: Manifest): string[] {
  const models = [...features.flatMap(({ model }) => model ?? []), ...Object.values(preprocessing?.models ?? {})];
  return [phraseTable.index, phraseTable.pages, ...models];
}

export function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST_NAME);
  if (!hasManifest(folder)) {
    throw new DataError(`this folder has no ${MANIFEST_NAME}; give a moses.ini, or a folder that reweave wrote`, {
      file: folder,
    });
  }
  try {
    const json: unknown = JSON.parse(readLinesSync(path).join('\n'));
    checkFormat(checkStored(headerSchema, json, CURE, path), SYSTEM_FORMAT);
    const manifest: Manifest = checkStored(manifestSchema, json, CURE, path);
    checkFactors(manifest.factors ?? ['word']);
    if (manifest.xmlBrackets) checkBrackets(manifest.xmlBrackets);
    return manifest;
  } catch (error) {
    if (error instanceof SyntaxError)
      throw new DataError(`this is not whole JSON (${error.message}); mend it, or compile again`, { file: path });
    throw fileError(error instanceof UsageError ? new DataError(error.message) : error, path);
  }
}
