import type { Format, Packed } from '../container.js';
import { TagLexicon } from '../waw/lexicon.js';
import { LanguageModel } from './model.js';

/** The arrays of a language model whose words are class names, and those of the `TagLexicon` that gives the classes. */
export const CLASS_MODEL_FORMAT: Format = { kind: 'class language model', version: 1 };

/** A language model that sees each word as its class. */
export class ClassLanguageModel extends LanguageModel {
  private readonly lexicon: TagLexicon;

  constructor(packed: Packed, mayDefer?: boolean) {
    super(packed, mayDefer);
    this.lexicon = new TagLexicon(packed.arrays);
  }

  override wordId(token: string): number {
    return super.wordId(this.lexicon.tags.word(this.lexicon.tagOf(token)));
  }
}
