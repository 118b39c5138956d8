import { FEATURE_TYPES } from '../../decoder/features/registry.js';
import { DataError, quote } from '../../models/errors.js';
import { parseDecimal, splitTokens } from '../../models/tokens.js';

/** Weights by feature name. */
export type Weights = Readonly<Record<string, readonly number[]>>;

export interface WeightedFeature {
  readonly type: string;
  readonly name: string;
  readonly weights: readonly number[];
  readonly tunable: boolean;
}

/** Reads Moses's notation, `LM0= 0.5 TranslationModel0= 0.2 0.2`. */
export function parseWeights(text: string): Weights {
  const entries: [string, number[]][] = [];
  for (const token of splitTokens(text.replaceAll('=', '= '))) {
    const weight = parseDecimal(token);
    if (token.length > 1 && token.endsWith('=')) entries.push([token.slice(0, -1), []]);
    else if (Number.isFinite(weight) && entries.length > 0) entries[entries.length - 1][1].push(weight);
    else throw new DataError(`${quote(token)} is neither a name nor a weight; write weights as LM0= 0.5`);
  }
  return Object.fromEntries(entries);
}

/** The features with their first places among all weights, in Moses's order of printing: those with state first. */
export function printingOrder(features: readonly WeightedFeature[]): { feature: WeightedFeature; slot: number }[] {
  let next = 0;
  const placed = features.map((feature) => {
    next += feature.weights.length;
    return { feature, slot: next - feature.weights.length };
  });
  const stateless = (feature: WeightedFeature): number => Number(!FEATURE_TYPES.get(feature.type)?.stateful);
  return placed.sort((one, other) => stateless(one.feature) - stateless(other.feature));
}

/** Where Moses's training starts its tuning. Other features start at 0.2. */
const FLAT_WEIGHTS: ReadonlyMap<string, number> = new Map([
  ['word-penalty', -1],
  ['language-model', 0.5],
  ['orientation', 0.3],
  ['distortion', 0.3],
]);

export function flatWeights(features: readonly WeightedFeature[]): Weights {
  const tunable = features.filter((feature) => feature.tunable);
  return Object.fromEntries(
    tunable.map(({ name, type, weights }) => [name, weights.map(() => FLAT_WEIGHTS.get(type) ?? 0.2)]),
  );
}

/** What Moses's `-show-weights` prints. */
export function formatWeights(features: readonly WeightedFeature[]): string {
  const line = ({ name, weights, tunable }: WeightedFeature): string =>
    tunable ? `${name}= ${weights.join(' ')}\n` : `${name} UNTUNEABLE\n`;
  return printingOrder(features)
    .map(({ feature }) => line(feature))
    .join('');
}
