import { wholeNumber } from '../models/checks.js';
import { UsageError } from '../models/errors.js';
import type { PhraseTable } from '../models/phrases/table.js';
import type { FeatureSpec } from './features/feature.js';
import type { Lattice } from './lattice/lattice.js';
import { PhraseReader } from './nbest/phrase-reader.js';
import { bestTranslations } from './nbest/translations.js';
import { Search } from './search/search.js';
import type { SearchSettings } from './settings.js';
import type { Translation } from './translation.js';

export interface NbestOptions {
  /** How many translations are wanted (default: 1). */
  nbest?: number;
  /** Whether they must differ in their words. */
  distinct?: boolean;
}

export interface Decoded {
  /** Best first; never empty. */
  translations: Translation[];
  /** The words on the input's longest path. */
  words: number;
  /** The extensions that were scored by every feature. */
  hypotheses: number;
}

/** Translates lattices with models that are already in memory. */
export class Engine {
  private readonly search: Search;
  private readonly reader: PhraseReader;

  constructor(table: PhraseTable, features: readonly FeatureSpec[], settings: SearchSettings) {
    if (settings.wawPruning && !features.some((feature) => feature.type === 'waw')) {
      throw new UsageError('WaW pruning needs a WaW model; give one with --waw');
    }
    this.search = new Search(table, features, settings);
    this.reader = new PhraseReader(this.search);
  }

  decode(lattice: Lattice, { nbest = 1, distinct = false }: NbestOptions = {}): Decoded {
    wholeNumber('the size of an n-best list', nbest, 1);
    const { search, reader } = this;
    const { shape } = search.context;
    const goal = search.run(lattice, nbest > 1);
    const hypotheses = search.extender.scoredCount;
    reader.startInput(lattice.arcs);
    const source = { hypotheses: search.hypotheses, reader, featureCount: search.features.size };
    return { translations: bestTranslations(source, goal, nbest, distinct), words: shape.depth[shape.end], hypotheses };
  }
}
