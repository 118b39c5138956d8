import type { Declarations, Given } from '../../decoder/declaration.js';
import type { IoOptions } from '../io/reporter.js';
import { SEARCH_GROUP } from '../options/check.js';
import { INPUT, LANGUAGE, OUTPUT, READ_FILE, THREADS_OR_ALL } from '../options/common.js';
import { CLUSTER_OPTIONS } from '../steps/options.js';
import { PROTECT } from '../text/options.js';

export type GlossaryEntries = readonly (readonly [term: string, translation: string])[];

/** What is done around the search. A system records these, and `translate` may overrule them. */
export const TEXT_HANDLING = {
  placeholders: {
    type: 'switch',
    help: 'Keep placeholders, tags, addresses, paths and code whole',
  },
  protect: PROTECT,
  splitSentences: { type: 'switch', help: 'Translate each sentence of a line by itself' },
  exactMatch: { type: 'switch', help: 'Give a line of the training text its stored translation' },
} as const satisfies Declarations;

const AS_TRAINED = { defaultHelp: 'as the system was trained' } as const;

/** A system made of text models does not record how its text was prepared, so the languages and the case say it. */
export const TRANSLATOR_OPTIONS = {
  ...SEARCH_GROUP,
  sourceLanguage: {
    ...LANGUAGE,
    flag: 'source-lang',
    help: 'To take raw text with a system made of text models: its source language',
  },
  targetLanguage: { ...LANGUAGE, flag: 'target-lang', help: 'Likewise, its target language' },
  case: { type: 'choice', choices: ['lower', 'keep'], help: 'Likewise, the case of its words' },
  placeholders: { ...TEXT_HANDLING.placeholders, ...AS_TRAINED },
  protect: PROTECT,
  splitSentences: { ...TEXT_HANDLING.splitSentences, ...AS_TRAINED },
  exactMatch: { ...TEXT_HANDLING.exactMatch, ...AS_TRAINED },
} as const satisfies Declarations;

export const GLOSSARY = { ...READ_FILE, help: 'Terms and the translations that they must get, as TSV or CSV' } as const;

export const TRANSLATE_OPTIONS = {
  input: INPUT,
  output: OUTPUT,
  threads: { ...THREADS_OR_ALL, default: 1 },
  ...TRANSLATOR_OPTIONS,
  glossary: GLOSSARY,
  ...CLUSTER_OPTIONS,
  work: {
    type: 'folder',
    use: 'write',
    defaultHelp: 'the current folder',
    help: 'Slurm: a folder that all machines share, for the files of the jobs',
  },
} as const satisfies Declarations;

export interface TranslatorOptions extends Given<typeof TRANSLATOR_OPTIONS> {
  /** Terms and the translations that they must get, as `readGlossary` gives them. */
  terms?: GlossaryEntries;
}
export interface TranslateOptions extends Given<typeof TRANSLATE_OPTIONS>, IoOptions {}
