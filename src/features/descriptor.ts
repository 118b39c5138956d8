import type { Declarations } from '../../decoder/declaration.js';
import type {
  ChartContext,
  ChartFeature,
  Feature,
  FeatureContext,
  FeatureSpec,
} from '../../decoder/features/feature.js';
import type { SearchSettings } from '../../decoder/settings.js';
import type { Format, Packed } from '../../models/container.js';
import type { PhraseTableMeta } from '../../models/phrases/layout.js';
import type { Vocabulary } from '../../models/vocabulary.js';
import type { Output } from '../io/output.js';
import type { IoOptions } from '../io/reporter.js';
import type { FeatureShape, FeatureTraining } from './training.js';

/** The `key=value` words of a line of `[feature]`. Any that is not taken is refused. */
export interface MosesArguments {
  /** What `num-features` says. */
  readonly statedSize: number | undefined;
  take(key: string): string | undefined;
  need(key: string): string;
  count(key: string): number | undefined;
  /** Refuses any target factor but 0. */
  onlyFirstFactor(key: string): void;
  /** The one source factor that a table reads, as settings. */
  tableFactors(): FeatureSpec['settings'];
}

export interface TextModelContext extends IoOptions {
  memory: number;
  /** With a filter: whether a target word can occur. */
  keepWord?: (word: string) => boolean;
}

/** How a feature stands in a `moses.ini`. */
export interface MosesForm {
  /** The names that its line may start with. The first is written. */
  classes: readonly string[];
  /** Whether the line has a `path=`. */
  hasPath?: boolean;
  /** Default: one score, and no settings. */
  readArguments?(given: MosesArguments): FeatureShape & { tableLimit?: number };
  /** Reads a model in a text format, and uses up the settings. Default: the path names the stored model. */
  readModel?(path: string, feature: FeatureSpec, context: TextModelContext): Promise<Packed>;
  /** Absent if Moses itself lacks the feature, which `export` then leaves out. */
  export?: MosesExport;
}

export interface MosesExport {
  arguments?(feature: FeatureSpec, search: SearchSettings): string[];
  /** The name of its file. In a second one, the # becomes a number. */
  file?: string;
  /** `spell` gives the bytes of each word as Moses must read it. Scores in the phrase table are written with that. */
  writeModel?(model: Packed, output: Output, spell: (words: Vocabulary) => string[]): Promise<void>;
  /** Why Moses may not take it as it is. */
  caution?(feature: FeatureSpec): string | undefined;
}

/** All that reweave knows of one kind of feature. `registry.ts` lists them. */
export interface FeatureDescriptor<Options extends Declarations = Declarations> {
  /** Stored systems name it by this. */
  type: string;
  /** The name that `train` gives it, and its place among the features of such a system. */
  name: string;
  place: number;
  /** Its scorer in a phrase-based system, and in a hierarchical one. Without one, it is not for that kind of system. */
  createScorer?(spec: FeatureSpec, context: FeatureContext): Feature | Feature[];
  createChartScorer?(spec: FeatureSpec, context: ChartContext): ChartFeature;
  /** Moses prints features with state before the others. */
  stateful?: boolean;
  /** Whether its weight is 1, and is not tuned, unless a `moses.ini` says otherwise. */
  fixed?: boolean;
  /** Where tuning starts: one weight for all its scores, or one for each. Default: 0.2. */
  flatWeight?: number | readonly number[];
  /** Where the preset `best` starts instead: the mean of its tuned weights on several corpora. Spare ones are left out. */
  usualWeight?: number | readonly number[];
  /** In a system without a context model, which leaves this feature more to do. */
  usualWeightAlone?: number | readonly number[];
  /** The format of its stored model, if it has one. */
  model?: Format;
  /** For a compact system: the model with less precise scores, which compress better. */
  round?(model: Packed): Packed;
  /** The weights that a stored feature must have. It may refuse settings that were edited. Default: 1. */
  storedSize?(feature: Omit<FeatureSpec, 'model'>, table: PhraseTableMeta): number;
  moses?: MosesForm;
  training?: FeatureTraining<Options>;
}
