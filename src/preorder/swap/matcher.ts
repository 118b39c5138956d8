import type { Layer, Layers, Level } from './levels.js';
import { type Condition, MAX_FREE_SEQUENCE, MAX_SEQUENCE, SLOTS, type Swap, WILDCARD } from './rule.js';

interface Pattern {
  rule: number;
  before: Condition[];
  left: Condition[];
  right: Condition[];
  after: Condition[];
}

export interface Match extends Swap {
  /** An index into the matcher's rules. */
  rule: number;
}

function contextHolds(conditions: readonly Condition[], layers: Layers, position: number): boolean {
  for (const { level, labels } of conditions) if (layers[level]?.labelAt(position) !== labels[0]) return false;
  return true;
}

function sequenceHolds(conditions: readonly Condition[], layers: Layers, start: number, end: number): boolean {
  for (const { level, labels } of conditions) {
    const layer = layers[level] as Layer;
    const first = layer.unitFrom(start);
    const count = layer.unitFrom(end) - first;
    if (first < 0) return false;
    if (labels[1] === WILDCARD) {
      if (count < 3 || layer.labels[first] !== labels[0] || layer.labels[first + count - 1] !== labels[2]) return false;
    } else {
      if (count !== labels.length) return false;
      for (let at = 0; at < count; at++) if (layer.labels[first + at] !== labels[at]) return false;
    }
  }
  return true;
}

function longest(conditions: readonly Condition[]): number {
  return conditions.length > 0 ? MAX_SEQUENCE : MAX_FREE_SEQUENCE;
}

/** Matches a pattern whose two sequences meet before the word `middle`. */
function matchAround(pattern: Pattern, layers: Layers, length: number, middle: number, matches: Match[]): void {
  const { rule, before, left, right, after } = pattern;
  for (let start = middle - 1; start >= Math.max(0, middle - longest(left)); start--) {
    if (!sequenceHolds(left, layers, start, middle) || !contextHolds(before, layers, start - 1)) continue;
    for (let end = middle + 1; end <= Math.min(length, middle + longest(right)); end++) {
      if (sequenceHolds(right, layers, middle, end) && contextHolds(after, layers, end)) {
        matches.push({ rule, start, middle, end });
      }
    }
  }
}

/** Finds every place where safe rules match. Each is filed under a label that it needs next to the middle. */
export class Matcher {
  private readonly indexes: { level: Level; offset: number; patterns: Map<string, Pattern[]> }[] = [];

  constructor(rules: readonly (readonly Condition[])[]) {
    for (const [rule, conditions] of rules.entries()) {
      const [before, left, right, after] = SLOTS.map((slot) => conditions.filter((one) => one.slot === slot));
      const sequences = [...right, ...left];
      const { slot, level, labels } = sequences.find((one) => one.level === 'word') ?? sequences[0];
      const [offset, label] = slot === 'RS' ? [0, labels[0]] : [-1, labels[labels.length - 1]];
      let index = this.indexes.find((one) => one.level === level && one.offset === offset);
      if (!index) {
        index = { level, offset, patterns: new Map() };
        this.indexes.push(index);
      }
      index.patterns.set(label, [...(index.patterns.get(label) ?? []), { rule, before, left, right, after }]);
    }
  }

  /** `layers` holds every level of the rules, for a sentence of `length` words. */
  matches(layers: Layers, length: number): Match[] {
    const matches: Match[] = [];
    for (const { level, offset, patterns } of this.indexes) {
      const layer = layers[level] as Layer;
      for (let middle = 1; middle < length; middle++) {
        const filed = patterns.get(layer.labelAt(middle + offset));
        if (filed) for (const pattern of filed) matchAround(pattern, layers, length, middle, matches);
      }
    }
    return matches;
  }
}
