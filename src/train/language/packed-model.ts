import type { Packed } from '../../../models/container.js';
import { unigramSpelling } from '../../../models/language/arpa.js';
import { LanguageModelBuilder } from '../../../models/language/builder.js';
import type { Spellings } from '../../corpus/spellings.js';
import { roundToDigits } from '../../io/decimal.js';
import { totalBytes } from '../../io/disk.js';
import { withScratch } from '../../io/scratch.js';
import type { StepContext } from '../../steps/step.js';
import { type Entries, LOGARITHM_DIGITS, type ModelSink } from './entries.js';
import type { LanguageModelOptions } from './options.js';
import { estimateModel, thresholdsOf } from './train-language-model.js';

export type NgramSettings = Required<Pick<LanguageModelOptions, 'order'>> & Pick<LanguageModelOptions, 'prune'>;

/** What the model takes while it is built, for each byte of the text. */
const MODEL_BYTES_A_BYTE = 3;
const ROOMY_BYTES: number = 2 ** 29;
const TAPE_SHARE = 0.2;

function storedScore(logarithm: number): number {
  return roundToDigits(logarithm, LOGARITHM_DIGITS) * Math.LN10;
}

class PackedModel implements ModelSink {
  builder!: LanguageModelBuilder;
  /** The model's id for each word of the text. They differ where unigrams are pruned. */
  private ids!: Int32Array;

  start(counts: readonly number[]): void {
    this.builder = new LanguageModelBuilder(counts);
  }

  addOrder(entries: Entries, spellings: Spellings): void {
    const { builder } = this;
    const { length } = entries;
    if (length === 1) this.ids = new Int32Array(spellings.size);
    const { ids } = this;
    const words = new Int32Array(length);
    while (entries.next()) {
      const probability = storedScore(entries.probability);
      const backoff = storedScore(entries.backoff);
      if (length === 1) {
        const word = unigramSpelling(spellings.text(entries.word(0)));
        builder.addUnigram(word, probability, backoff);
        ids[entries.word(0)] = builder.vocabulary.find(word);
      } else {
        for (let index = 0; index < length; index++) words[index] = ids[entries.word(index)];
        builder.addNgram(words, length, probability, backoff);
      }
    }
  }
}

/** The model that reading the ARPA file of `trainLanguageModel` would give. */
export async function estimatePackedModel(
  paths: readonly string[],
  { order, prune }: NgramSettings,
  { folder, memory, reporter }: Pick<StepContext, 'folder' | 'memory' | 'reporter'>,
): Promise<Packed> {
  const model = new PackedModel();
  const forSorting = Math.max(memory - MODEL_BYTES_A_BYTE * totalBytes(paths), memory / 2);
  await withScratch({ memory: forSorting, tempDir: folder }, (scratch) => {
    // A budget that is tight must all go to the sorting.
    if (forSorting >= ROOMY_BYTES) scratch.lendToTapes(TAPE_SHARE);
    return estimateModel(paths, thresholdsOf(order, prune), { reporter }, scratch, model);
  });
  return model.builder.finish();
}
