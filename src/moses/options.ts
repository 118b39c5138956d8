import type { Declarations, Given } from '../../decoder/declaration.js';
import type { IoOptions } from '../io/reporter.js';
import { FORCE, MEMORY, READ_FILE } from '../options/common.js';
import { CHANGE_OPTIONS } from '../system/changes.js';
import { DECODE_OPTIONS } from '../system/decode-options.js';

/** The sections of a `moses.ini` that hold settings. They are named as the flags are. */
export const INI_OPTIONS = {
  ...DECODE_OPTIONS,
  verbose: { type: 'number', default: 1, aliases: ['v'], help: '0 is quiet; 2 adds statistics' },
} as const satisfies Declarations;

export const LOAD_OPTIONS = {
  memory: { ...MEMORY, least: 0, help: 'Memory budget; a larger phrase table is read from disk on demand' },
} as const satisfies Declarations;

export const SYSTEM_PATH = {
  config: { type: 'system', use: 'read', required: true, aliases: ['f'], help: 'A system folder, or a moses.ini' },
} as const satisfies Declarations;

const OUTPUT_FOLDER = { type: 'folder', use: 'write', required: true, aliases: ['o'] } as const;

export const COMPILE_OPTIONS = {
  ...SYSTEM_PATH,
  output: { ...OUTPUT_FOLDER, inPlaceOf: 'config', help: 'Folder of the new system' },
  force: FORCE,
  filter: {
    ...READ_FILE,
    list: 'repeated',
    help: 'Keep only what the inputs in this file can use, which changes none of their translations',
  },
  compact: {
    type: 'switch',
    help: 'Round the scores and compress the models, for a system that is about a third the size',
  },
  ...LOAD_OPTIONS,
  ...CHANGE_OPTIONS,
} as const satisfies Declarations;

export const EXPORT_OPTIONS = {
  output: { ...OUTPUT_FOLDER, help: 'Folder for moses.ini and the models' },
  force: FORCE,
  memory: { ...MEMORY, help: 'Memory budget; what does not fit is sorted on disk, in the output folder' },
} as const satisfies Declarations;

export interface IniOptions extends Given<typeof INI_OPTIONS> {}
export interface LoadOptions extends Given<typeof LOAD_OPTIONS>, IoOptions {}
export interface SaveOptions extends Given<{ force: typeof FORCE }>, IoOptions {}
export interface CompileOptions extends Given<typeof COMPILE_OPTIONS>, IoOptions {}
export interface ExportOptions extends Given<typeof EXPORT_OPTIONS>, IoOptions {}
