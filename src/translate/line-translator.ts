import type { Engine } from '../../decoder/engine.js';
import type { SearchOptions } from '../../decoder/settings.js';
import { LimitError } from '../../models/errors.js';
import type { InputText } from '../input/read.js';
import { Deferral } from '../io/deferred-arrays.js';
import { keptPerThread } from '../io/job-runner.js';
import { createEngine, type SystemData } from '../system/system.js';
import { TextTranslator } from './text/text-translator.js';
import type { TextJob } from './text-job.js';

/** A longer input reads so much of the models that it is quicker to read them whole. */
const DEFERRED_CHARACTERS = 500;

export interface TranslationJob extends TextJob {
  system: SystemData;
  search: SearchOptions;
}

export interface TranslatedLines {
  text: string;
  lines: number;
  /** Lines beyond a limit, each answered as if it were empty. */
  refusals: { problem: string; line: number }[];
}

export class LineTranslator {
  private readonly engine: Engine;
  private readonly translator: TextTranslator;
  private characters: number = 0;

  constructor(job: TranslationJob) {
    this.engine = createEngine(job.system, job.search);
    this.translator = new TextTranslator(job);
  }

  translate(text: string): string {
    this.characters += text.length;
    if (this.characters > DEFERRED_CHARACTERS) Deferral.end();
    return this.translator.translate(text, (lattice, options) => this.engine.decode(lattice, options).translations)
      .text;
  }
}

const translatorOf: (job: TranslationJob) => LineTranslator = keptPerThread((job) => new LineTranslator(job));

export function translateLines(inputs: readonly InputText[], job: TranslationJob): TranslatedLines {
  const translator = translatorOf(job);
  const result: TranslatedLines = { text: '', lines: inputs.length, refusals: [] };
  for (const { text, line } of inputs) {
    try {
      result.text += translator.translate(text);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      result.refusals.push({ problem: error.problem, line });
    }
    result.text += '\n';
  }
  return result;
}
