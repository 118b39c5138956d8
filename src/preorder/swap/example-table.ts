import { withRoom } from '../../../models/arrays.js';
import { NO_WORD, Vocabulary } from '../../../models/vocabulary.js';
import type { Layer, Layers, Level } from './levels.js';
import { Dataset, NO_FEATURE } from './ripper/dataset.js';
import { type Condition, parseCondition, type Swap, WILDCARD } from './rule.js';

/** A feature that fewer swaps have is never tried. */
const MIN_SUPPORT = 3;
/** Two contexts, and two sequences each in full and with a wildcard. */
const COLUMNS_A_LEVEL = 6;

export interface Candidate extends Swap {
  layers: Layers;
}

function sequenceFeatures(name: string, layer: Layer, start: number, end: number): (string | undefined)[] {
  const [first, after] = [layer.unitFrom(start), layer.unitFrom(end)];
  if (first < 0 || after < 0) return [undefined, undefined];
  const { labels } = layer;
  return [
    `${name} ${labels.slice(first, after).join(' ')}`,
    after - first >= 3 ? `${name} ${labels[first]} ${WILDCARD} ${labels[after - 1]}` : undefined,
  ];
}

/** Training examples as rows of features, each of which is a condition that a rule may have. */
export class ExampleTable {
  private readonly features: Vocabulary = new Vocabulary();
  private readonly conditions: Condition[] = [];
  private readonly width: number;
  private labels: Uint8Array = new Uint8Array(1024);
  private cells: Int32Array = new Int32Array(1024);
  private rows: number = 0;

  constructor(
    private readonly levels: readonly Level[],
    swaps: readonly Candidate[],
  ) {
    this.width = levels.length * COLUMNS_A_LEVEL;
    const seen = new Vocabulary();
    let support = new Int32Array(1024);
    for (const swap of swaps) {
      for (const text of this.describe(swap)) {
        if (text === undefined) continue;
        const id = seen.add(text);
        support = withRoom(support, id + 1);
        if (++support[id] === MIN_SUPPORT) this.features.add(text);
      }
    }
    for (const swap of swaps) this.add(swap, true);
  }

  dataset(): Dataset {
    const { cells, width, rows, labels, features } = this;
    return new Dataset(cells.subarray(0, rows * width), width, labels.subarray(0, rows), features.size);
  }

  condition(feature: number): Condition {
    this.conditions[feature] ??= parseCondition(this.features.word(feature));
    return this.conditions[feature];
  }

  add(candidate: Candidate, isSwap: boolean): void {
    this.labels = withRoom(this.labels, this.rows + 1);
    this.labels[this.rows] = Number(isSwap);
    let at = this.rows++ * this.width;
    this.cells = withRoom(this.cells, at + this.width);
    for (const text of this.describe(candidate)) {
      const id = text === undefined ? NO_WORD : this.features.find(text);
      this.cells[at++] = id === NO_WORD ? NO_FEATURE : id;
    }
  }

  private describe({ layers, start, middle, end }: Candidate): (string | undefined)[] {
    const texts: (string | undefined)[] = [];
    for (const level of this.levels) {
      const layer = layers[level] as Layer;
      texts.push(
        `LC:${level} ${layer.labelAt(start - 1)}`,
        ...sequenceFeatures(`LS:${level}`, layer, start, middle),
        ...sequenceFeatures(`RS:${level}`, layer, middle, end),
        `RC:${level} ${layer.labelAt(end)}`,
      );
    }
    return texts;
  }
}
