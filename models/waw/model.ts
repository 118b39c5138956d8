import type { NumberArray } from '../arrays.js';
import { checkFormat, type Format, type Packed } from '../container.js';
import { FeatureTable } from './feature-table.js';
import { SentenceFeatures } from './features.js';
import { TagLexicon } from './lexicon.js';
import { LinearScorer, POSITION_WIDTH, type WawScorer, type WawWeights } from './scorer.js';

export type { WawSentence } from './features.js';
export type { WawScorer } from './scorer.js';

export const WAW_FORMAT: Format = { kind: 'word-after-word model', version: 1 };

export interface WawMeta {
  usesTags: boolean;
  usesChunks: boolean;
}

export function packWaw(meta: WawMeta, lexicon: Record<string, NumberArray>, weights: WawWeights): Packed<WawMeta> {
  const positions = weights.positions.compact(POSITION_WIDTH);
  const pairs = weights.pairs.compact(1);
  return { ...WAW_FORMAT, meta, arrays: { ...lexicon, positions, pairs, between: weights.between } };
}

/** A maximum-entropy classifier of whether one source word is translated right after another. */
export class WawModel {
  /** Whether a sentence's tags are read. Where they are missing or unknown, the model's lexicon supplies them. */
  readonly usesTags: boolean;
  readonly usesChunks: boolean;
  readonly lexicon: TagLexicon;
  private readonly weights: WawWeights;

  constructor(packed: Packed) {
    checkFormat(packed, WAW_FORMAT);
    const { arrays } = packed;
    const meta = packed.meta as WawMeta;
    this.usesTags = meta.usesTags;
    this.usesChunks = meta.usesChunks;
    this.lexicon = new TagLexicon(arrays);
    this.weights = {
      positions: new FeatureTable(POSITION_WIDTH, arrays.positions as Int32Array),
      pairs: new FeatureTable(1, arrays.pairs as Int32Array),
      between: arrays.between as Float32Array,
    };
  }

  scorer(): WawScorer {
    return new LinearScorer(new SentenceFeatures(this.lexicon, this.usesTags, this.usesChunks), this.weights);
  }
}
