import type { Step } from '../search/step.js';

/** A limit on reordering for one input, beyond the distortion limit. */
export interface MoveRule {
  /** Whether the group in `step` may take a span. Its open gaps are pairs of nodes, left to right. */
  allows(span: number, gaps: Int32Array, step: Step): boolean;
}
