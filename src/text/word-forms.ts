import { type NumberArray, toShared, withRoom } from '../../models/arrays.js';
import { NO_WORD, Vocabulary } from '../../models/vocabulary.js';

/** How often each word occurs, whatever its case, and the spelling that it has most often. */
export class WordForms {
  /** Lower-cased words. They index `counts` and `bestForms`. */
  private words: Vocabulary = new Vocabulary();
  /** Spellings as seen. They index `formCounts` and `wordOfForm`. */
  private forms: Vocabulary = new Vocabulary();
  private counts: Float64Array = new Float64Array(0);
  private bestForms: Int32Array = new Int32Array(0);
  private formCounts: Float64Array = new Float64Array(0);
  private wordOfForm: Int32Array = new Int32Array(0);

  /** The result is for reading only. */
  static unpack(arrays: Record<string, NumberArray>, prefix: string = ''): WordForms {
    const table = new WordForms();
    table.words = Vocabulary.unpack(arrays, `${prefix}words`);
    table.forms = Vocabulary.unpack(arrays, `${prefix}forms`);
    table.counts = arrays[`${prefix}counts`] as Float64Array;
    table.bestForms = arrays[`${prefix}bestForms`] as Int32Array;
    return table;
  }

  pack(prefix: string = ''): Record<string, NumberArray> {
    return {
      ...this.words.pack(`${prefix}words`),
      ...this.forms.pack(`${prefix}forms`),
      [`${prefix}counts`]: toShared(this.counts.subarray(0, this.size)),
      [`${prefix}bestForms`]: toShared(this.bestForms.subarray(0, this.size)),
    };
  }

  get size(): number {
    return this.words.size;
  }

  /** In lower case. */
  word(id: number): string {
    return this.words.word(id);
  }

  /** `letters` must be the same in all calls. */
  add(token: string, letters?: { lower(text: string): string }): void {
    const known = this.forms.size;
    const form = this.forms.add(token);
    if (form === known) {
      // There are never more words than forms.
      this.formCounts = withRoom(this.formCounts, form + 1);
      this.counts = withRoom(this.counts, form + 1);
      this.bestForms = withRoom(this.bestForms, form + 1);
      this.wordOfForm = withRoom(this.wordOfForm, form + 1);
      this.wordOfForm[form] = this.words.add(letters?.lower(token) ?? token.toLowerCase());
    }
    const word = this.wordOfForm[form];
    const { counts, formCounts, bestForms } = this;
    formCounts[form]++;
    if (counts[word]++ === 0 || formCounts[form] > formCounts[bestForms[word]]) bestForms[word] = form;
  }

  /** The count of a lower-cased word, or of a stretch of it. */
  count(lower: string, start: number = 0, end: number = lower.length): number {
    const word = this.words.find(lower, start, end);
    return word === NO_WORD ? 0 : this.counts[word];
  }

  bestForm(lower: string): string | undefined {
    const word = this.words.find(lower);
    return word === NO_WORD ? undefined : this.forms.word(this.bestForms[word]);
  }

  hasForm(token: string): boolean {
    return this.forms.find(token) !== NO_WORD;
  }
}
