import { wholeNumber } from '../models/checks.js';
import { UsageError } from '../models/errors.js';
import type { PhraseTable } from '../models/phrases/table.js';
import type { FeatureSpec } from './features/feature.js';
import type { Lattice } from './lattice/lattice.js';
import { bestDerivations } from './nbest/derivations.js';
import { PhraseReader } from './nbest/phrase-reader.js';
import { Search } from './search/search.js';
import type { SearchSettings } from './settings.js';
import { type Derivation, sumFeatures, type Translation, textOf } from './translation.js';

export interface NbestOptions {
  /** How many translations are wanted (default: 1). */
  nbest?: number;
  /** Whether they must differ in their words. */
  distinct?: boolean;
}

interface Effort {
  /** The words on the input's longest path. */
  words: number;
  /** The extensions that were scored by every feature. */
  hypotheses: number;
}

export interface Decoded extends Effort {
  /** Best first; never empty. */
  translations: Translation[];
}

export interface Derived extends Effort {
  derivations: Derivation[];
}

/** Translates lattices with models that are already in memory. */
export class Engine {
  private readonly search: Search;
  private readonly values: Float64Array;
  private readonly reader: PhraseReader;

  constructor(table: PhraseTable, features: readonly FeatureSpec[], settings: SearchSettings) {
    if (settings.wawPruning && !features.some((feature) => feature.type === 'waw')) {
      throw new UsageError('WaW pruning needs a WaW model; give one with --waw');
    }
    this.search = new Search(table, features, settings);
    this.values = new Float64Array(this.search.features.size);
    this.reader = new PhraseReader(this.search);
  }

  decode(lattice: Lattice, options?: NbestOptions): Decoded {
    const { derivations, ...effort } = this.derive(lattice, options);
    return { translations: derivations.map((derivation) => this.spellOut(derivation)), ...effort };
  }

  /** For long lists that are only printed: no text or feature vector is made for each entry. */
  derive(lattice: Lattice, { nbest = 1, distinct = false }: NbestOptions = {}): Derived {
    wholeNumber('the size of an n-best list', nbest, 1);
    const { search, reader } = this;
    const { shape } = search.context;
    const goal = search.run(lattice, nbest > 1);
    const hypotheses = search.extender.scoredCount;
    reader.startInput(lattice.arcs);
    const derivations = bestDerivations(search.hypotheses, reader, goal, { nbest, distinct });
    return { derivations, words: shape.depth[shape.end], hypotheses };
  }

  spellOut(derivation: Derivation): Translation {
    sumFeatures(derivation, this.values);
    return { text: textOf(derivation), ...derivation, features: [...this.values] };
  }
}
