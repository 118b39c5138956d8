import { join } from 'node:path';
import { CLASS_MODEL_FORMAT } from '../../../models/language/class-model.js';
import { splitTokens } from '../../../models/tokens.js';
import { TagLexicon } from '../../../models/waw/lexicon.js';
import { induceClasses } from '../../annotate/exchange.js';
import { packLexicon } from '../../annotate/pack-lexicon.js';
import { convertRows } from '../../corpus/columns.js';
import { TokenColumn } from '../../corpus/token-column.js';
import { forEachLine } from '../../io/lines.js';
import { writePacked } from '../../io/packed-file.js';
import { type Inputs, listed, type Step } from '../../steps/step.js';
import type { NgramSettings } from './packed-model.js';
import { estimateSymbolModel } from './symbol-model.js';

/** Classes are induced in memory, from at most this many words. */
const MOST_CLUSTERED_WORDS = 30_000_000;

/** Writes `model`, from `text0` and so on. */
export const classModelStep: Step<NgramSettings & { classes: number }, Inputs, void> = {
  name: 'class-model',
  version: 1,
  module: import.meta.url,
  label: 'Making the class language model',
  async run({ classes, ...settings }, inputs, context): Promise<void> {
    const paths = listed('text', inputs);
    const sample = new TokenColumn();
    for (const path of paths) {
      await forEachLine(path, {}, (line) => {
        if (sample.start(sample.sentences) < MOST_CLUSTERED_WORDS) sample.add(splitTokens(line));
      });
    }
    const arrays = packLexicon(induceClasses(sample, classes, context));
    const lexicon = new TagLexicon(arrays);
    for (const [at, path] of paths.entries()) {
      await convertRows({ path }, context, (row, _line, emit) =>
        emit(
          `text${at}`,
          splitTokens(row.path).map((word) => lexicon.tags.word(lexicon.tagOf(word))),
        ),
      );
    }
    const model = await estimateSymbolModel(paths.length, settings, context);
    const whole = { ...model, ...CLASS_MODEL_FORMAT, arrays: { ...model.arrays, ...arrays } };
    await writePacked(join(context.folder, 'model'), whole);
  },
};
