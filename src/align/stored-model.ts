import { type NumberArray, sharedArray } from '../../models/arrays.js';
import type { Format, Packed } from '../../models/container.js';
import { Vocabulary } from '../../models/vocabulary.js';
import type { Corpus, Names } from './corpus.js';
import type { AlignmentModel, Level, Totals } from './model.js';
import { compact } from './pair-table.js';

export const MODEL_FORMAT: Format = { kind: 'word alignment model', version: 1 };

type Arrays = Record<string, NumberArray>;

const SIDES = ['source', 'target'] as const;
const LEVELS = ['words', 'stems'] as const;

/** The model as plain data. This closes the gaps in its tables, so it cannot be trained further. */
export function packModel(model: AlignmentModel, names: readonly [Names, Names]): Packed {
  const { words, stems, ...rest } = model;
  const arrays: Arrays = { ...rest };
  for (const [level, counts] of Object.entries({ words, stems }) as [keyof Names, Level][]) {
    const parts = { pairs: compact(counts.pairs), source: counts.source, target: counts.target };
    for (const [part, columns] of Object.entries(parts)) {
      for (const [column, array] of Object.entries(columns)) arrays[`${level}.${part}.${column}`] = array;
    }
    for (const [index, side] of SIDES.entries())
      Object.assign(arrays, names[index][level].pack(`${level}.${side}.names`));
  }
  return { ...MODEL_FORMAT, meta: {}, arrays };
}

/** The model's words and stems, in vocabularies that can take new ones. */
export function unpackNames({ arrays }: Packed): [Names, Names] {
  const [source, target] = SIDES.map((side) => {
    const [words, stems] = LEVELS.map((level) => {
      const stored = Vocabulary.unpack(arrays, `${level}.${side}.names`);
      const open = new Vocabulary();
      for (let id = 0; id < stored.size; id++) open.add(stored.word(id));
      return open;
    });
    return { words, stems };
  });
  return [source, target];
}

/** The model, with empty counts for the words and stems that `corpus` added to its names. */
export function unpackModel({ arrays }: Packed, { source, target }: Corpus): AlignmentModel {
  const padded = <T extends NumberArray>(name: string, length: number): T => {
    const array = sharedArray(arrays[name].constructor as Int32ArrayConstructor, length);
    array.set(arrays[name]);
    return array as T;
  };
  const totals = (name: string, ids: number): Totals => ({
    frequency: padded(`${name}.frequency`, ids),
    emitting: padded(`${name}.emitting`, ids),
    emitted: padded(`${name}.emitted`, ids),
  });
  const level = (name: string, sourceIds: number, targetIds: number): Level => ({
    pairs: {
      starts: padded(`${name}.pairs.starts`, sourceIds + 1),
      sizes: padded(`${name}.pairs.sizes`, sourceIds),
      cells: arrays[`${name}.pairs.cells`] as Int32Array,
    },
    source: totals(`${name}.source`, sourceIds),
    target: totals(`${name}.target`, targetIds),
  });
  return {
    words: level('words', source.stems.length, target.stems.length),
    stems: level('stems', source.stemCount, target.stemCount),
    forwardJumps: arrays.forwardJumps as Float64Array,
    reverseJumps: arrays.reverseJumps as Float64Array,
    sourceClasses: padded('sourceClasses', source.stems.length),
    targetClasses: padded('targetClasses', target.stems.length),
  };
}
