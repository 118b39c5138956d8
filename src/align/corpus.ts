import { sharedArray } from '../../models/arrays.js';
import { splitTokens } from '../../models/tokens.js';
import { Vocabulary } from '../../models/vocabulary.js';
import { forEachRow } from '../io/parallel.js';
import type { IoOptions } from '../io/reporter.js';
import { describeWords, type WordForms } from './word-forms.js';

/** Work grows with the product of the two lengths, so a longer pair is cut into pieces along its diagonal. */
export const MAX_PIECE_WORDS = 400;

export interface Names {
  words: Vocabulary;
  stems: Vocabulary;
}

export interface CorpusSide extends WordForms {
  /** The word of each token. */
  tokens: Int32Array;
  /** Piece `p` has the tokens from `starts[p]` to `starts[p + 1]`. */
  starts: Int32Array;
  stemCount: number;
}

/** Parallel text as integers that threads share. */
export interface Corpus {
  source: CorpusSide;
  target: CorpusSide;
  /** Pair `n` has the pieces from `firstPieces[n]` to `firstPieces[n + 1]`: none if one of its sides is empty. */
  firstPieces: Int32Array;
  emptyPairs: number;
  cutPairs: number;
}

export interface CorpusSize {
  pairs: number;
  sourceTokens: number;
  targetTokens: number;
  /** Distinct words of both sides, and their total length. */
  words: number;
  characters: number;
}

const BLOCK_LENGTH = 1 << 16;

/** Grows by blocks, so that growing leaves no garbage to count against the memory budget. */
class IntegerList {
  length: number = 0;
  private readonly blocks: Int32Array[] = [];

  push(value: number): void {
    const at = this.length++ % BLOCK_LENGTH;
    if (at === 0) this.blocks.push(new Int32Array(BLOCK_LENGTH));
    this.blocks[this.blocks.length - 1][at] = value;
  }

  /** The values followed by `last`, if given. */
  finish(last?: number): Int32Array {
    if (last !== undefined) this.push(last);
    const all = sharedArray(Int32Array, this.length);
    for (const [index, block] of this.blocks.splice(0).entries()) {
      all.set(block.subarray(0, this.length - index * BLOCK_LENGTH), index * BLOCK_LENGTH);
    }
    return all;
  }
}

class SideBuilder {
  readonly tokens: IntegerList = new IntegerList();
  readonly starts: IntegerList = new IntegerList();
  characters: number = 0;

  constructor(private readonly names: Names) {}

  add(sentence: string[], pieces: number): void {
    const { words } = this.names;
    for (let piece = 0; piece < pieces; piece++) {
      this.starts.push(this.tokens.length + Math.floor((piece * sentence.length) / pieces));
    }
    for (const word of sentence) {
      const known = words.size;
      this.tokens.push(words.add(word));
      if (words.size > known) this.characters += word.length;
    }
  }

  finish(): CorpusSide {
    const forms = describeWords(this.names.words, this.names.stems);
    const starts = this.starts.finish(this.tokens.length);
    return { ...forms, starts, tokens: this.tokens.finish(), stemCount: this.names.stems.size };
  }
}

export function emptyNames(): Names {
  return { words: new Vocabulary(), stems: new Vocabulary() };
}

export interface CorpusOptions extends IoOptions {
  source: string;
  target: string;
}

/** Reads both files, adding new words to `names`. `checkSize` sees the corpus grow, and may refuse it. */
export async function readCorpus(
  options: CorpusOptions,
  names: readonly [Names, Names],
  checkSize: (size: CorpusSize) => void,
): Promise<{ corpus: Corpus; size: CorpusSize }> {
  const [source, target] = names.map((side) => new SideBuilder(side));
  const firstPieces = new IntegerList();
  const size = (): CorpusSize => ({
    pairs: firstPieces.length,
    sourceTokens: source.tokens.length,
    targetTokens: target.tokens.length,
    words: names[0].words.size + names[1].words.size,
    characters: source.characters + target.characters,
  });
  let emptyPairs = 0;
  let cutPairs = 0;
  await forEachRow([options.source, options.target], options, (row) => {
    const sourceWords = splitTokens(row[0]);
    const targetWords = splitTokens(row[1]);
    firstPieces.push(source.starts.length);
    if (sourceWords.length === 0 || targetWords.length === 0) emptyPairs++;
    else {
      const pieces = Math.ceil(Math.max(sourceWords.length, targetWords.length) / MAX_PIECE_WORDS);
      if (pieces > 1) cutPairs++;
      source.add(sourceWords, pieces);
      target.add(targetWords, pieces);
    }
    checkSize(size());
  });
  return {
    size: size(),
    corpus: {
      firstPieces: firstPieces.finish(source.starts.length),
      source: source.finish(),
      target: target.finish(),
      emptyPairs,
      cutPairs,
    },
  };
}

export function pieceCount(corpus: Corpus): number {
  return corpus.source.starts.length - 1;
}

export function pieceLength(side: CorpusSide, piece: number): number {
  return side.starts[piece + 1] - side.starts[piece];
}
