/**
 * Where features put their values. The search reads one weighted total; printing also records each value.
 * A slot is the place of a value, and of its weight, among those of all features.
 */
export class Tally {
  /** What is earned for certain. */
  score: number = Number.NaN;
  /** What is expected on top of that. It orders hypotheses and never enters their score. */
  estimate: number = Number.NaN;
  values: number[] | undefined = [];

  constructor(private readonly weights: Float64Array) {
    // Set twice, so that V8 does not compile the search with it as a constant.
    this.values = undefined;
  }

  reset(): void {
    this.score = 0;
    this.estimate = 0;
  }

  add(slot: number, value: number): void {
    this.score += this.weights[slot] * value;
    if (this.values !== undefined) this.values[slot] += value;
  }

  expect(slot: number, value: number): void {
    this.estimate += this.weights[slot] * value;
  }

  /** For a sum of values that the feature has weighed itself. It records none, so it serves only while `values` is unset. */
  addWeighted(score: number): void {
    this.score += score;
  }

  expectWeighted(estimate: number): void {
    this.estimate += estimate;
  }

  weight(slot: number): number {
    return this.weights[slot];
  }
}
