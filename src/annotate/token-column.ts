import { withRoom } from '../../models/arrays.js';
import { Vocabulary } from '../../models/vocabulary.js';

/** Sentences of tokens, held as ids one after another. */
export class TokenColumn {
  readonly vocabulary: Vocabulary = new Vocabulary();
  sentences: number = 0;
  private cells: Int32Array = new Int32Array(1024);
  private starts: Uint32Array = new Uint32Array(256);
  private readonly spellings: string[] = [];

  get ids(): Int32Array {
    return this.cells.subarray(0, this.starts[this.sentences]);
  }

  /** Where a sentence starts in `ids`; it ends where the next one starts. */
  start(sentence: number): number {
    return this.starts[sentence];
  }

  add(tokens: readonly string[]): void {
    let at = this.starts[this.sentences];
    this.cells = withRoom(this.cells, at + tokens.length);
    for (const token of tokens) this.cells[at++] = this.vocabulary.add(token);
    this.starts = withRoom(this.starts, ++this.sentences + 1);
    this.starts[this.sentences] = at;
  }

  tokens(sentence: number): string[] {
    const { spellings, vocabulary } = this;
    while (spellings.length < vocabulary.size) spellings.push(vocabulary.word(spellings.length));
    const tokens: string[] = [];
    for (let at = this.starts[sentence]; at < this.starts[sentence + 1]; at++) tokens.push(spellings[this.cells[at]]);
    return tokens;
  }
}
