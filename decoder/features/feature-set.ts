import { DataError } from '../../models/errors.js';
import type { BoundFeature, Feature, FeatureContext, FeatureSpec } from './feature.js';
import { Tally } from './tally.js';

type Having<Stage extends keyof Feature> = Required<Pick<Feature, Stage>>;

/** Options hold weighted scores as 32-bit floats, which must not overflow. */
const MAX_WEIGHT = 1e9;

export function checkWeights({ name, weights }: FeatureSpec): void {
  if (weights.every((weight) => Math.abs(weight) <= MAX_WEIGHT)) return;
  throw new DataError(`${name} has a weight beyond ${MAX_WEIGHT}; scale all weights down`);
}

/** A system's features, listed by the stages that they take part in. */
export class FeatureSet {
  readonly tally: Tally;
  readonly size: number;
  readonly startInput: Having<'startInput'>[];
  readonly scorePair: Having<'scorePair'>[];
  readonly estimatePair: Having<'estimatePair'>[];
  readonly notePair: Having<'notePair'>[];
  readonly scoreOption: Having<'scoreOption'>[];
  readonly scorePath: Having<'scorePath'>[];
  readonly pruneMoves: Having<'pruneMoves'>[];
  readonly scoreJump: Having<'scoreJump'>[];
  readonly place: Having<'place'>[];
  readonly scorePhrase: Having<'scorePhrase'>[];
  /** The same features, parted by whether they have `expectPhrase`. */
  readonly cheap: Having<'scorePhrase'>[];
  readonly dear: Having<'scorePhrase' | 'expectPhrase'>[];
  readonly finish: Having<'finish'>[];

  /** A `rule` takes part in the stages as a feature does, but has no weight. */
  constructor(specs: readonly BoundFeature[], context: Omit<FeatureContext, 'slot'>, rule?: Feature) {
    let slot = 0;
    const features = specs.flatMap((spec) => {
      checkWeights(spec);
      if (!spec.createScorer) throw new DataError(`${spec.name} is for hierarchical systems; remove it`);
      slot += spec.weights.length;
      return spec.createScorer(spec, { ...context, slot: slot - spec.weights.length });
    });
    if (rule) features.push(rule);
    const having = <Stage extends keyof Feature>(stage: Stage): Having<Stage>[] =>
      features.filter((feature) => feature[stage] !== undefined) as Having<Stage>[];
    this.size = slot;
    this.tally = new Tally(Float64Array.from(specs.flatMap((spec) => spec.weights)));
    this.startInput = having('startInput');
    this.scorePair = having('scorePair');
    this.estimatePair = having('estimatePair');
    this.notePair = having('notePair');
    this.scoreOption = having('scoreOption');
    this.scorePath = having('scorePath');
    this.pruneMoves = having('pruneMoves');
    this.scoreJump = having('scoreJump');
    this.place = having('place');
    this.scorePhrase = having('scorePhrase');
    this.cheap = features.filter((feature) => feature.scorePhrase && !feature.expectPhrase) as Having<'scorePhrase'>[];
    this.dear = having('expectPhrase') as Having<'scorePhrase' | 'expectPhrase'>[];
    this.finish = having('finish');
  }
}
