import type { Spellings } from '../../corpus/spellings.js';
import type { Output } from '../../io/output.js';
import { NEWLINE, SPACE, TAB, TextBuffer } from '../../io/text-buffer.js';
import { type Entries, LOGARITHM_DIGITS, type ModelSink } from './entries.js';

/** Writes a model as ARPA text. */
export class ArpaText implements ModelSink {
  private readonly text: TextBuffer = new TextBuffer();

  constructor(private readonly output: Output) {}

  async start(counts: readonly number[]): Promise<void> {
    await this.output.write(`\\data\\\n${counts.map((count, index) => `ngram ${index + 1}=${count}\n`).join('')}`);
  }

  async addOrder(entries: Entries, spellings: Spellings): Promise<void> {
    await this.output.write(`\n\\${entries.length}-grams:\n`);
    for (let more = true; more; ) {
      more = this.fill(entries, spellings);
      await this.output.write(this.text.take());
    }
  }

  async finish(): Promise<void> {
    await this.output.write('\n\\end\\\n');
  }

  /** Adds lines until the buffer is full. Returns false when none are left. */
  private fill(entries: Entries, spellings: Spellings): boolean {
    const { text } = this;
    while (!text.full) {
      if (!entries.next()) return false;
      text.decimal(entries.probability, LOGARITHM_DIGITS);
      for (let index = 0; index < entries.length; index++) {
        text.byte(index === 0 ? TAB : SPACE);
        text.word(spellings, entries.word(index));
      }
      if (entries.hasBackoffs) {
        text.byte(TAB);
        text.decimal(entries.backoff, LOGARITHM_DIGITS);
      }
      text.byte(NEWLINE);
    }
    return true;
  }
}
