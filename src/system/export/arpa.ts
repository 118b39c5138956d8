import { floatView } from '../../../models/arrays.js';
import type { Packed } from '../../../models/container.js';
import {
  type LanguageModelMeta,
  NEXT,
  PROBABILITY,
  ROOT,
  STATE_CELLS,
  TRANSITION_CELLS,
  WORD,
} from '../../../models/language/layout.js';
import { Vocabulary } from '../../../models/vocabulary.js';
import type { Output } from '../../io/output.js';
import { exactDecimal, type MosesSpelling } from './spelling.js';

const CHUNK_BYTES: number = 1 << 18;

function log10Text(score: number): string {
  return exactDecimal(score / Math.LN10, score, (value) => value * Math.LN10);
}

/**
 * Recovers the n-grams of an automaton, shortest first. A transition leads to its own n-gram's state, unless that was
 * skipped for having no successor and no back-off weight; it then leads to a shorter state, which is already known.
 */
class Ngrams {
  readonly counts: number[];
  private readonly shards: Int32Array[];
  private readonly statePages: Float32Array[] = [];
  private readonly pageBits: number;
  /** Of each state that can be reached: its number of words, the state of all but the last, and the last. */
  private readonly lengths: Uint8Array;
  private readonly prefixes: Int32Array;
  private readonly lastWords: Int32Array;

  constructor(
    private readonly model: Packed,
    private readonly words: readonly string[],
  ) {
    const { order, shardCount, pageBits } = model.meta as LanguageModelMeta;
    this.pageBits = pageBits;
    this.shards = Array.from({ length: shardCount }, (_, shard) => model.arrays[`transitions.${shard}`] as Int32Array);
    for (let page = 0; `states.${page}` in model.arrays; page++)
      this.statePages.push(floatView(model.arrays[`states.${page}`] as Int32Array));
    const states = this.statePages.reduce((sum, page) => sum + page.length / STATE_CELLS, 0);
    this.lengths = new Uint8Array(states).fill(1, 1, words.length + 1);
    this.prefixes = new Int32Array(states);
    this.lastWords = new Int32Array(states);
    for (let word = 0; word < words.length; word++) this.lastWords[word + 1] = word;
    this.counts = [words.length];
    for (let length = 2; length <= order; length++) this.counts.push(this.nameStates(length));
  }

  *lines(length: number): Generator<string> {
    if (length === 1) {
      const unigrams = floatView(this.model.arrays.unigrams as Int32Array);
      for (const [id, word] of this.words.entries()) yield this.line(unigrams[2 * id], word, this.backoff(id + 1));
      return;
    }
    for (const cells of this.shards) {
      const floats = floatView(cells);
      for (let at = 0; at < cells.length; at += TRANSITION_CELLS) {
        if (this.lengths[cells[at]] !== length - 1) continue;
        let text = this.words[cells[at + WORD]];
        for (let state = cells[at]; state !== ROOT; state = this.prefixes[state])
          text = `${this.words[this.lastWords[state]]} ${text}`;
        const next = cells[at + NEXT];
        yield this.line(floats[at + PROBABILITY], text, this.lengths[next] === length ? this.backoff(next) : 0);
      }
    }
  }

  /** Gives the number of n-grams of this length. */
  private nameStates(length: number): number {
    let count = 0;
    for (const cells of this.shards) {
      for (let at = 0; at < cells.length; at += TRANSITION_CELLS) {
        if (this.lengths[cells[at]] !== length - 1) continue;
        count++;
        const next = cells[at + NEXT];
        if (next === ROOT || this.lengths[next] > 0) continue;
        this.lengths[next] = length;
        this.prefixes[next] = cells[at];
        this.lastWords[next] = cells[at + WORD];
      }
    }
    return count;
  }

  private backoff(state: number): number {
    return this.statePages[state >>> this.pageBits][(state & ((1 << this.pageBits) - 1)) * STATE_CELLS];
  }

  private line(probability: number, text: string, backoff: number): string {
    return `${log10Text(probability)}\t${text}${backoff === 0 ? '' : `\t${log10Text(backoff)}`}\n`;
  }
}

/** A prefix that the original file lacked is written with its backed-off probability, which changes no score. */
export async function writeArpa(model: Packed, output: Output, spelling: MosesSpelling): Promise<void> {
  const ngrams = new Ngrams(model, spelling.of(Vocabulary.unpack(model.arrays, 'words')));
  let text = `\\data\\\n${ngrams.counts.map((count, at) => `ngram ${at + 1}=${count}\n`).join('')}`;
  for (let length = 1; length <= ngrams.counts.length; length++) {
    text += `\n\\${length}-grams:\n`;
    for (const line of ngrams.lines(length)) {
      text += line;
      if (text.length < CHUNK_BYTES) continue;
      await output.write(Buffer.from(text, 'latin1'));
      text = '';
    }
  }
  await output.write(Buffer.from(`${text}\n\\end\\\n`, 'latin1'));
}
