import type { Packed } from '../../models/container.js';
import { splitTokens } from '../../models/tokens.js';
import { readLineBatches } from '../io/lines.js';
import { writeOutput } from '../io/output.js';
import { keepingPlaces } from '../io/refusals.js';
import type { IoOptions } from '../io/reporter.js';
import { loadTagger } from './tagger.js';

export interface TagTextOptions extends IoOptions {
  /** A tagger's file, or its packed form. */
  model: string | Packed;
  /** Tokenised sentences. Default: standard input. */
  input?: string;
  /** Default: standard output. */
  output?: string;
}

/** Writes a line of tags for each line of words. */
export async function tagText(options: TagTextOptions): Promise<void> {
  const tagger = loadTagger(options.model);
  await keepingPlaces(options, (refusals) =>
    writeOutput(options.output ?? '-', async (output) => {
      for await (const lines of readLineBatches(options.input ?? '-', { ...options, refusals })) {
        await output.write(lines.map((line) => `${tagger.tag(splitTokens(line)).join(' ')}\n`).join(''));
      }
    }),
  );
}
