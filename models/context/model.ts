import { toShared } from '../arrays.js';
import { checkFormat, damaged, type Packed } from '../container.js';
import { byStretches } from '../deferred.js';
import { CONTEXT_FORMAT } from './format.js';
import { ContextLexicon } from './lexicon.js';
import { Allocator } from './machine.js';
import { type ContextParameters, Network, type StoredParameters } from './network.js';
import { ContextReading } from './reading.js';
import { type ContextShape, Weights } from './weights.js';

export { CONTEXT_FORMAT } from './format.js';
export { NO_TRANSLATION, translationKey } from './lexicon.js';
export { type ContextReading, LEAST_LOG_PROBABILITY } from './reading.js';
export { NEXT_WORD_WINDOW, PRECEDENCE_WINDOW } from './weights.js';

interface ContextMeta {
  shape: ContextShape;
  affixRows: number;
}

export function packContext(shape: ContextShape, lexicon: ContextLexicon, parameters: ContextParameters): Packed {
  const meta: ContextMeta = { shape, affixRows: lexicon.affixRows };
  const arrays = {
    ...lexicon.pack(),
    dense: toShared(parameters.dense),
    wordVectors: toShared(parameters.wordVectors),
    translationVectors: toShared(parameters.translationVectors),
  };
  return { ...CONTEXT_FORMAT, meta, arrays };
}

/**
 * A recurrent reader of the source sentence that predicts its order and its words' translations. Each thread needs
 * its own, but they share the large arrays of the packed model.
 */
export class ContextModel {
  readonly shape: ContextShape;
  readonly lexicon: ContextLexicon;
  private readonly network: Network;
  /** Preordering and the search ask for the same sentence in turn. */
  private last: { words: readonly string[]; reading: ContextReading } | undefined = undefined;

  /** `kernels` is the compiled module of kernels/, as `loadKernels` gives it. */
  constructor(packed: Packed, kernels: WebAssembly.Module) {
    checkFormat(packed, CONTEXT_FORMAT);
    const { shape, affixRows } = packed.meta as ContextMeta;
    const parameters: StoredParameters = {
      dense: packed.arrays.dense as Float32Array,
      wordVectors: byStretches(packed.arrays, 'wordVectors'),
      translationVectors: byStretches(packed.arrays, 'translationVectors'),
    };
    this.shape = shape;
    this.lexicon = ContextLexicon.unpack(packed.arrays, affixRows);
    if (
      parameters.dense.length !== new Weights(shape, new Allocator()).size ||
      parameters.wordVectors.cells.length !== this.lexicon.wordRows * shape.embedding
    ) {
      throw damaged('its weights do not fit its sizes');
    }
    this.network = new Network(shape, this.lexicon, parameters, kernels);
  }

  read(words: readonly string[]): ContextReading {
    const { last } = this;
    if (last?.words.length === words.length && last.words.every((word, at) => word === words[at])) return last.reading;
    this.last = { words: [...words], reading: new ContextReading(this.network, this.lexicon, words) };
    return this.last.reading;
  }
}
