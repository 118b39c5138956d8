import type { Engine } from '../../../decoder/engine.js';
import { checkPathWords, type Lattice } from '../../../decoder/lattice/lattice.js';
import type { SearchOptions } from '../../../decoder/settings.js';
import { LimitError } from '../../../models/errors.js';
import { keptPerThread } from '../../io/job-runner.js';
import type { InputText } from '../decode/inputs.js';
import { createEngine, type SystemData } from '../system.js';
import { inputMaker, type StoredReordering } from './reordering.js';
import { type SourceSentence, type TextModels, TextProcessor, type TextSettings } from './text-processor.js';

export interface TranslationJob {
  system: SystemData;
  search: SearchOptions;
  settings: TextSettings;
  models: TextModels;
  reordering?: StoredReordering;
}

export interface TranslatedLines {
  text: string;
  lines: number;
  /** Lines beyond a limit, each answered as if it were empty. */
  refusals: { problem: string; line: number }[];
}

export class LineTranslator {
  private readonly engine: Engine;
  private readonly processor: TextProcessor;
  private readonly inputOf: (sentence: SourceSentence) => Lattice;

  constructor(job: TranslationJob) {
    this.engine = createEngine(job.system, job.search);
    this.processor = new TextProcessor(job.settings, job.models);
    this.inputOf = inputMaker(job.reordering);
  }

  translate(text: string): string {
    const tokens = this.processor.sourceTokens(text);
    checkPathWords(tokens.length);
    const source = this.processor.source(tokens);
    checkPathWords(source.words.length);
    return this.processor.output(this.engine.decode(this.inputOf(source)).translations[0], source);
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
