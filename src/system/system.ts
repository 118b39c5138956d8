import { resolve } from 'node:path';
import { checkMarkup } from '../../decoder/constraints/markup.js';
import { checkBrackets, type MarkedSentence } from '../../decoder/constraints/xml.js';
import type { Decoded, Engine, Forced, NbestOptions } from '../../decoder/engine.js';
import type { FeatureSpec } from '../../decoder/features/feature.js';
import { type Lattice, sentenceLattice, type Token } from '../../decoder/lattice/lattice.js';
import { openEngine } from '../../decoder/open-engine.js';
import { mergeSearchOptions, type SearchOptions } from '../../decoder/settings.js';
import type { Packed } from '../../models/container.js';
import { quote, UsageError } from '../../models/errors.js';
import { PhraseTable } from '../../models/phrases/table.js';
import { RuleTable } from '../../models/rules/table.js';
import { splitTokens } from '../../models/tokens.js';
import { context } from '../features/context.js';
import { bindFeatures, newFeature } from '../features/features.js';
import { isHierarchical } from '../features/glue.js';
import { waw } from '../features/waw.js';
import { nameFactors } from '../input/factor-numbers.js';
import { checkReversible, formatOf } from '../input/format.js';
import { openPreparer } from '../input/open-preparer.js';
import type { InputFormat } from '../input/options.js';
import type { SourcePreparer } from '../input/preparer.js';
import type { Preprocessing } from '../input/preprocessing.js';
import { readPacked } from '../io/packed-file.js';
import { checkSearch } from '../options/check.js';
import type { DecodeOptions } from './decode-options.js';
import { pageStore } from './page-stores.js';
import { closePages, type PageSource } from './pages.js';
import type { WeightedFeature, Weights } from './weights.js';

/** A system as plain data. Its models are in shared memory, so a thread can be sent it at no cost. */
export interface SystemData {
  features: FeatureSpec[];
  tableIndex: Packed;
  pages: PageSource;
  /** What decoding does unless told otherwise. */
  defaults: DecodeOptions;
  /** Absent from a system that was made of text models. */
  preprocessing?: Preprocessing;
  /** The paths that it was opened from. */
  sources?: readonly string[];
}

/**
 * Tokens parted by spaces, a list of tokens, tokens with markup, or a lattice. Tokens without positions go through the
 * system's source steps.
 */
export type DecoderInput = string | readonly (string | Token)[] | MarkedSentence | Lattice;

/** Translates one input at a time, on the calling thread. Keep it: it grows faster as its caches fill. */
export interface Decoder {
  decode(input: DecoderInput, options?: NbestOptions): Decoded;
  /** Finds the best derivations that give exactly the reference's tokens, and compares them with the free search's. */
  force(input: DecoderInput, reference: string | readonly string[], options?: NbestOptions): Forced;
}

export function openTable({ features, tableIndex, pages }: SystemData): PhraseTable {
  return new (isHierarchical(features) ? RuleTable : PhraseTable)(tableIndex, pageStore(tableIndex, pages));
}

export function createEngine(data: SystemData, search: SearchOptions = {}): Engine {
  return openEngine(
    openTable(data),
    bindFeatures(data.features),
    checkSearch(mergeSearchOptions(data.defaults.search ?? {}, search)),
  );
}

/** Models, weights and default settings. A system never changes: the `with` methods give one that shares its models. */
export class System {
  /** @internal */
  readonly data: SystemData;

  /** @internal */
  constructor(data: SystemData) {
    this.data = data;
  }

  /** In the order of a translation's feature values. */
  get features(): WeightedFeature[] {
    return this.data.features.map(({ type, name, weights, tunable }) => ({
      type,
      name,
      weights: [...weights],
      tunable,
    }));
  }

  decoder(search: SearchOptions = {}): Decoder {
    const engine = createEngine(this.data, search);
    const { reversible } = this.data.defaults;
    let preparer: SourcePreparer | undefined;
    const prepare = (input: DecoderInput): { lattice: Lattice; preparer?: SourcePreparer } => {
      const read = typeof input === 'string' ? splitTokens(input) : input;
      if ('arcs' in read) return { lattice: read };
      const { tokens, markup } = 'tokens' in read ? read : { tokens: read, markup: undefined };
      if (markup) checkMarkup(markup, tokens.length);
      const given = { ...sentenceLattice(tokens), markup };
      if (tokens.some((token) => typeof token !== 'string' && token.position !== undefined)) return { lattice: given };
      preparer ??= openPreparer(this.data.preprocessing);
      return { lattice: preparer?.prepareTokens(given.arcs, markup, reversible) ?? given, preparer };
    };
    return {
      decode: (input: DecoderInput, options?: NbestOptions): Decoded => engine.decode(prepare(input).lattice, options),
      force: (input: DecoderInput, reference: string | readonly string[], options?: NbestOptions): Forced => {
        const prepared = prepare(input);
        const words = typeof reference === 'string' ? splitTokens(reference) : [...reference];
        return engine.force(prepared.lattice, prepared.preparer?.reference(words, reversible) ?? words, options);
      },
    };
  }

  /** Features that are not named keep their weights. */
  withWeights(weights: Weights): System {
    const features = this.data.features.map((feature) => ({ ...feature }));
    for (const [name, values] of Object.entries(weights)) {
      const feature = features.find((candidate) => candidate.name === name);
      if (!feature) {
        throw new UsageError(
          `there is no feature ${quote(name)}; there are ${features.map((each) => each.name).join(', ')}`,
        );
      }
      if (values.length !== feature.weights.length || !values.every(Number.isFinite)) {
        throw new UsageError(`${name} has ${feature.weights.length} scores, and needs a number for each`);
      }
      feature.weights = [...values];
    }
    return new System({ ...this.data, features });
  }

  /** Changes what decoding does by default. */
  withDefaults({ search = {}, ...format }: InputFormat & { search?: SearchOptions }): System {
    const old = this.data.defaults;
    const merged = mergeSearchOptions(old.search ?? {}, search);
    checkSearch(merged);
    const defaults = { ...old, ...formatOf(format), search: merged };
    if (format.factors) defaults.factors = nameFactors(format.factors, this.data.features, defaults.inputType);
    checkReversible(format, this.data.preprocessing);
    if (format.xmlBrackets) checkBrackets(format.xmlBrackets);
    return new System({ ...this.data, defaults });
  }

  /** Uses a WaW model's file, in place of any other. A new feature, `WaW0`, starts with the weight of distortion. */
  withWaw(path: string): System {
    const weight = Math.abs(this.data.features.find(({ type }) => type === 'distortion')?.weights[0] ?? 0.1);
    return this.withModelOf(newFeature(waw, {}, readPacked(path, waw.model), weight), path);
  }

  /** Uses a context model's file, in place of any other. A new feature, `Context0`, starts with its flat weights. */
  withContext(path: string): System {
    return this.withModelOf(newFeature(context, {}, readPacked(path, context.model)), path);
  }

  /** Gives a feature's model to those of its type, or adds the feature if there is none. */
  private withModelOf(added: FeatureSpec, path: string): System {
    const data = { ...this.data, sources: [...(this.data.sources ?? []), resolve(path)] };
    const { features } = data;
    if (!features.some(({ type }) => type === added.type)) return new System(data).withFeature(added);
    const replaced = features.map((each) => (each.type === added.type ? { ...each, model: added.model } : each));
    return new System({ ...data, features: replaced });
  }

  /** @internal */
  withFeature(feature: FeatureSpec): System {
    if (this.data.features.some(({ name }) => name === feature.name)) {
      throw new UsageError(`the system already has a feature named ${feature.name}; rename that one`);
    }
    return new System({ ...this.data, features: [...this.data.features, feature] });
  }

  /** Closes the phrase table's file, for all systems that share it. Without this, garbage collection closes it. */
  close(): void {
    closePages(this.data.pages);
  }
}
