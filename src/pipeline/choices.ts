// What the preset `best` concludes from measurements of word order, and how it says so.
import { LIMITS, type OrderDistance, type WordOrder } from './steps/word-order.js';

/** Below this share of crossed pairs, preordering cannot gain enough, and is not even tried. */
const LEAST_CROSSED = 0.12;
/** Preordering costs time, and pays only where it puts right at least this share of all pairs. */
const LEAST_PUT_RIGHT = 0.05;
/** A limit is wide enough if at most this share of all pairs cross from further apart. */
const MOST_CROSSED_BEYOND = 0.025;
const MARGIN = 6;

export interface Choice<Value> {
  value: Value;
  reason: string;
}

/** What `train` chose for a language pair, of all that no option had said. */
export interface OrderChoices {
  preorder?: Choice<boolean>;
  distortionLimit?: Choice<number>;
  contextPruning?: Choice<boolean>;
  margin?: Choice<number>;
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** Nothing if preordering is worth a trial. */
export function ruleOutPreordering({ crossed }: OrderDistance): Choice<boolean> | undefined {
  if (crossed >= LEAST_CROSSED) return undefined;
  return { value: false, reason: `only ${percent(crossed)} of the pairs of words change their order in translation` };
}

export function choosePreordering({ original, preordered = original }: WordOrder): Choice<boolean> {
  return {
    value: original.crossed - preordered.crossed >= LEAST_PUT_RIGHT,
    reason:
      `${percent(original.crossed)} of the dev set's pairs of words change their order in translation, ` +
      `and ${percent(preordered.crossed)} do after a trial of learned preordering`,
  };
}

export function chooseLimit({ crossedBeyond }: OrderDistance): Choice<number> {
  const wideEnough = crossedBeyond.findIndex((share) => share <= MOST_CROSSED_BEYOND);
  const at = wideEnough < 0 ? LIMITS.length - 1 : wideEnough;
  const narrower = at > 0 ? `, against ${percent(crossedBeyond[at - 1])} for ${LIMITS[at - 1]}` : '';
  return {
    value: LIMITS[at],
    reason: `${percent(crossedBeyond[at])} of the pairs of words change their order from further apart${narrower}`,
  };
}

export function choosePruning(distortionLimit: number): Choice<boolean> {
  return distortionLimit > LIMITS[0]
    ? { value: true, reason: 'most jumps that so wide a limit allows are not worth trying' }
    : { value: false, reason: 'the limit is narrow enough to try every jump' };
}

/** Where words move much, too many hypotheses lie within a margin, and a pop limit is quicker. */
export function chooseMargin({ crossed }: OrderDistance, distortionLimit: number): Choice<number> | undefined {
  if (crossed >= LEAST_CROSSED || distortionLimit > LIMITS[0]) return undefined;
  return { value: MARGIN, reason: 'that is quicker than a pop limit where few words move' };
}

export function describeChoices({ preorder, distortionLimit, contextPruning, margin }: OrderChoices): string[] {
  const lines = [
    preorder && `--preorder ${preorder.value ? 'learned' : 'none'}, since ${preorder.reason}`,
    distortionLimit && `--distortion-limit ${distortionLimit.value}, since ${distortionLimit.reason}`,
    contextPruning && `--${contextPruning.value ? '' : 'no-'}context-pruning, since ${contextPruning.reason}`,
    margin && `--margin ${margin.value}, since ${margin.reason}`,
  ];
  return lines.flatMap((line) => (line ? `Chose ${line}` : []));
}
