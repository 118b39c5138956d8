import { join } from 'node:path';
import { JUMPS, jumpKind, OPERATION_MODEL_FORMAT, operationsOf, wordKey } from '../../../models/operations/sequence.js';
import { splitTokens } from '../../../models/tokens.js';
import { convertRows } from '../../corpus/columns.js';
import { parseLinks } from '../../corpus/links.js';
import { writePacked } from '../../io/packed-file.js';
import type { Step } from '../../steps/step.js';
import type { NgramSettings } from '../language/packed-model.js';
import { estimateSymbolModel } from '../language/symbol-model.js';

/** Writes `model`, from linked sentences in the order in which the decoder is to translate them. */
export const operationModelStep: Step<NgramSettings, { source: string; target: string; links: string }, void> = {
  name: 'operation-model',
  version: 1,
  module: import.meta.url,
  label: 'Making the operation sequence model',
  async run(settings, files, context): Promise<void> {
    await convertRows(files, context, ({ source, target, links }, _line, emit) => {
      if (links === '') return;
      const { tokens, first } = operationsOf(
        splitTokens(source).map(wordKey),
        splitTokens(target).map(wordKey),
        parseLinks(links),
      );
      emit('text0', first > 0 ? [JUMPS[jumpKind(first)], ...tokens] : tokens);
    });
    await writePacked(join(context.folder, 'model'), {
      ...(await estimateSymbolModel(1, settings, context)),
      ...OPERATION_MODEL_FORMAT,
    });
  },
};
