import { withRoom } from '../../models/arrays.js';
import { DataError } from '../../models/errors.js';
import type { WawModel } from '../../models/waw/model.js';
import { checkPathWords, type Lattice, originalSentence, type Token } from '../lattice/lattice.js';

/** The WaW model's log probabilities for one input, computed when first asked for. Positions are the original ones. */
export class WawScores {
  private readonly scorer: ReturnType<WawModel['scorer']>;
  /** The words of the original sentence. */
  length: number = 0;
  /** Row `from + 1`, column `to`; NaN until computed. */
  private known: Float32Array = new Float32Array(4096);

  constructor(private readonly model: WawModel) {
    this.scorer = model.scorer();
  }

  load(lattice: Lattice): void {
    const tokens = originalSentence(lattice);
    if (!tokens) {
      throw new DataError(
        'the WaW model needs the position of each arc in the original sentence; write arcs as word|TAG|position ' +
          'and give --input-factors word,tag,position',
      );
    }
    checkPathWords(tokens.length);
    this.scorer.setSentence({
      words: tokens.map((token) => token.word),
      tags: this.model.usesTags ? labels(tokens, 'tag') : undefined,
      chunks: this.model.usesChunks ? labels(tokens, 'chunk') : undefined,
    });
    this.length = tokens.length;
    const cells = (this.length + 1) * this.length;
    this.known = withRoom(this.known, cells).fill(Number.NaN, 0, cells);
  }

  /** `from` is -1 at the sentence's start. Two parts of one word, as of a split compound, follow each other freely. */
  get(from: number, to: number): number {
    const at = (from + 1) * this.length + to;
    if (Number.isNaN(this.known[at])) this.known[at] = from === to ? 0 : this.scorer.logProbability(from, to);
    return this.known[at];
  }
}

function labels(tokens: readonly Token[], kind: 'tag' | 'chunk'): string[] | undefined {
  return tokens.every((token) => token[kind] !== undefined) ? tokens.map((token) => token[kind] as string) : undefined;
}
