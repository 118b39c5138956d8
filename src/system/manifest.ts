import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { checkFactors } from '../../decoder/lattice/factors.js';
import { resolveSettings } from '../../decoder/settings.js';
import { checkFormat, type Format } from '../../models/container.js';
import { DataError, UsageError } from '../../models/errors.js';
import { fileError } from '../io/file-errors.js';

export const MANIFEST_NAME = 'system.json';
export const SYSTEM_FORMAT: Format = { kind: 'reweave system', version: 1 };

const fileName = z.string().check(z.regex(/^\w[\w.-]*$/));
const setting = z.union([z.string(), z.number(), z.boolean()]);
const format = z.object({ kind: z.string(), version: z.int() });

const preprocessing = z.strictObject({
  sourceLanguage: z.string(),
  targetLanguage: z.string(),
  tokenizer: z.optional(z.strictObject({ normalize: z.boolean() })),
  case: z.enum(['lower', 'true', 'keep']),
  models: z.partialRecord(z.enum(['sourceCase', 'targetCase', 'compounds', 'tagger']), fileName),
});

const manifestSchema = z.strictObject({
  ...format.shape,
  features: z.array(
    z.strictObject({
      type: z.string(),
      name: z.string().check(z.regex(/^[^\s=]+$/)),
      weights: z.array(z.number()),
      tunable: z.boolean(),
      settings: z.record(z.string(), setting),
      model: z.optional(fileName),
    }),
  ),
  phraseTable: z.strictObject({ index: fileName, pages: fileName }),
  inputType: z.optional(z.enum(['text', 'confusion-network', 'lattice'])),
  factors: z.optional(z.array(z.string())),
  search: z.record(z.string(), z.union([setting, z.record(z.string(), z.number())])),
  preprocessing: z.optional(preprocessing),
});

export type Manifest = z.infer<typeof manifestSchema>;

export function hasManifest(folder: string): boolean {
  return existsSync(join(folder, MANIFEST_NAME));
}

export function filesOf({ features, phraseTable, preprocessing }: Manifest): string[] {
  const models = [...features.flatMap(({ model }) => model ?? []), ...Object.values(preprocessing?.models ?? {})];
  return [phraseTable.index, phraseTable.pages, ...models];
}

function parsed<Schema extends z.ZodMiniType>(schema: Schema, json: unknown): z.infer<Schema> {
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const path = [...issue.path, ...(issue.code === 'unrecognized_keys' ? issue.keys : [])];
  throw new DataError(
    `${path.join('.') || 'the content'} is not as a system needs it; undo the edit, or compile again`,
  );
}

export function readManifest(folder: string): Manifest {
  const path = join(folder, MANIFEST_NAME);
  if (!hasManifest(folder)) {
    throw new DataError(`this folder has no ${MANIFEST_NAME}; give a moses.ini, or a folder that reweave wrote`, {
      file: folder,
    });
  }
  try {
    const json: unknown = JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, ''));
    checkFormat(parsed(format, json), SYSTEM_FORMAT);
    const manifest = parsed(manifestSchema, json);
    resolveSettings(manifest.search);
    checkFactors(manifest.factors ?? ['word']);
    return manifest;
  } catch (error) {
    if (error instanceof SyntaxError)
      throw new DataError(`this is not whole JSON (${error.message}); mend it, or compile again`, { file: path });
    throw fileError(error instanceof UsageError ? new DataError(error.message) : error, path);
  }
}
