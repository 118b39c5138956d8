import type { Annotation, Family, Proposer } from '../family.js';
import { learnRules } from '../tree/learn.js';
import { TREE_RULE_SETTINGS, type TreeRuleSettings } from '../tree/patterns.js';
import { treeProposer } from '../tree/propose.js';
import { parseRules } from '../tree/rules.js';
import { levelPatterns, unitCounter } from './patterns.js';

export interface MltSettings extends TreeRuleSettings {
  mode: number;
}

/** Multi-level-tree rules, which reorder nodes from several levels of a subtree at once (Wu 2014, section 3.3). */
export const mltFamily: Family<MltSettings> = {
  name: 'mlt',
  settings: {
    ...TREE_RULE_SETTINGS,
    mode: {
      default: 1,
      least: 0,
      most: 3,
      whole: true,
      describe: 'What rules show of inner nodes: 0 labels, 1 brackets, 2 only brackets that group, 3 nothing',
    },
  },
  needs: (): Annotation[] => ['constituents'],
  learn: (examples, { settings }): Promise<string[]> =>
    learnRules(examples, levelPatterns(settings.mode, settings.width), settings),
  proposer: (lines, { settings }): Proposer => {
    const { mode, width } = settings;
    return treeProposer(parseRules(lines, unitCounter(mode), settings), levelPatterns(mode, width), settings);
  },
};
