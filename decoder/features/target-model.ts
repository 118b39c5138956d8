import type { Packed } from '../../models/container.js';
import { CLASS_MODEL_FORMAT, ClassLanguageModel } from '../../models/language/class-model.js';
import { LanguageModel } from '../../models/language/model.js';
import type { PhrasePair } from '../../models/phrases/pair.js';
import type { PhraseTable } from '../../models/phrases/table.js';
import type { Vocabulary } from '../../models/vocabulary.js';

/** A model of the target words or of their classes, with its ids for the words of a table. */
export class TargetModel {
  readonly model: LanguageModel;
  private readonly targetWords: Vocabulary;
  /** For each target word of the table: its id in the model plus 1, or 0 until it is needed. */
  private readonly wordIds: Int32Array;

  constructor(spec: { model?: Packed }, { table }: { table: PhraseTable }) {
    const packed = spec.model as Packed;
    this.model = new (packed.kind === CLASS_MODEL_FORMAT.kind ? ClassLanguageModel : LanguageModel)(packed, true);
    this.targetWords = table.targetWords;
    this.wordIds = new Int32Array(this.targetWords.size);
  }

  wordId(inHand: { pair: PhrasePair; outsideWord(index: number): string | undefined }, index: number): number {
    const spelling = inHand.outsideWord(index);
    if (spelling !== undefined) return this.model.wordId(spelling);
    const word = inHand.pair.word(index);
    if (this.wordIds[word] === 0) this.wordIds[word] = this.model.wordId(this.targetWords.word(word)) + 1;
    return this.wordIds[word] - 1;
  }
}
