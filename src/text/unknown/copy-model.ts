import { sharedArray } from '../../../models/arrays.js';
import { hashText } from '../../../models/hash.js';
import { Random } from '../../../models/random.js';

const WEIGHT_BITS = 17;
const LONGEST_RUN = 4;
const PASSES = 3;
const FIRST_STEP = 0.1;

/** The slots of a word's runs of one to four letters, its edges included. Slot 0 is the bias. */
function slotsOf(word: string): number[] {
  const text = ` ${word} `;
  const slots = [0];
  for (let start = 0; start < text.length; start++) {
    for (let end = start + 1; end <= Math.min(text.length, start + LONGEST_RUN); end++) {
      slots.push(hashText(text, start, end) >>> (32 - WEIGHT_BITS));
    }
  }
  return slots;
}

/** Tells from its spelling whether a rare word is copied into the translation, as names are. */
export class CopyModel {
  constructor(readonly weights: Float32Array = sharedArray(Float32Array, 1 << WEIGHT_BITS)) {}

  /** Logistic regression, by stochastic gradient steps. */
  static learn(examples: readonly { word: string; copied: boolean }[]): CopyModel {
    const model = new CopyModel();
    const random = new Random(1);
    const steps = PASSES * examples.length;
    for (let step = 0; step < steps; step++) {
      const { word, copied } = examples[random.below(examples.length)];
      const slots = slotsOf(word);
      const change = FIRST_STEP * (1 - step / steps) * (Number(copied) - model.predict(slots));
      for (const slot of slots) model.weights[slot] += change;
    }
    return model;
  }

  probability(word: string): number {
    return this.predict(slotsOf(word));
  }

  private predict(slots: readonly number[]): number {
    return 1 / (1 + Math.exp(-slots.reduce((sum, slot) => sum + this.weights[slot], 0)));
  }
}
