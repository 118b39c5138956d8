import type { OptionStore } from '../options/option-store.js';
import type { Spans } from '../options/spans.js';
import type { Arrivals } from './agenda.js';
import type { Beam } from './beam.js';
import type { Extender } from './extender.js';
import type { Groups } from './groups.js';
import type { Hypotheses } from './hypotheses.js';

/** Chooses which extensions are scored and offered to a stack. */
export interface Strategy {
  fill(arrivals: Arrivals): void;
}

export interface StrategyParts {
  spans: Spans;
  options: OptionStore;
  optionCells: number;
  groups: Groups;
  hypotheses: Hypotheses;
  extender: Extender;
  beam: Beam;
}
