import { join } from 'node:path';
import { writePacked } from '../../io/packed-file.js';
import { type Inputs, listed, type Step } from '../../steps/step.js';
import { LANGUAGE_MODEL_OPTIONS } from './options.js';
import { estimatePackedModel } from './packed-model.js';
import { readArpa } from './read-arpa.js';

/** Writes `model`, packed: from the file `arpa`, or estimated from `text0` and so on. */
export const languageModelStep: Step<{ order?: number; encoding?: string }, Inputs, void> = {
  name: 'language-model',
  version: 1,
  module: import.meta.url,
  label: 'Making the language model',
  async run({ order = LANGUAGE_MODEL_OPTIONS.order.default, encoding }, inputs, context): Promise<void> {
    const model =
      inputs.arpa === undefined
        ? await estimatePackedModel(listed('text', inputs), { order }, context)
        : await readArpa(inputs.arpa, { encoding, reporter: context.reporter });
    await writePacked(join(context.folder, 'model'), model);
  },
};
