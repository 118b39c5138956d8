import { locate } from '../../../models/errors.js';
import type { AnnotatedSentence, Annotation, Family, Proposer, Reordering } from '../family.js';
import { bestOrder, type ScoredSwap, swappedPositions } from './best-path.js';
import { learnSwapRules } from './learn.js';
import { annotationsFor, layersOf, parseLevels } from './levels.js';
import { Matcher } from './matcher.js';
import { formatRule, parseRule, type SwapRule } from './rule.js';

export interface SwapSettings {
  levels: string;
  sentences: number;
  rounds: number;
  accuracy: number;
  paths: string;
}

export const SWAP_DEFAULTS: SwapSettings = {
  levels: 'word+tag',
  sentences: 50_000,
  rounds: 5,
  accuracy: 0.5,
  paths: 'best',
};

/** Finds the swaps that rules of at least an accuracy allow, each once, with the accuracy of its best rule. */
export function swapFinder(
  rules: readonly SwapRule[],
  leastAccuracy: number,
): (sentence: AnnotatedSentence) => ScoredSwap[] {
  const used = rules.filter(({ swaps, matches }) => swaps / matches >= leastAccuracy);
  const levels = [...new Set(used.flatMap((rule) => rule.conditions.map((condition) => condition.level)))];
  const matcher = new Matcher(used.map((rule) => rule.conditions));
  return (sentence) => {
    const found = new Map<string, ScoredSwap>();
    for (const { rule, start, middle, end } of matcher.matches(layersOf(sentence, levels), sentence.words.length)) {
      const key = `${start} ${middle} ${end}`;
      const accuracy = used[rule].swaps / used[rule].matches;
      if (accuracy > (found.get(key)?.accuracy ?? 0)) found.set(key, { start, middle, end, accuracy });
    }
    return [...found.values()];
  };
}

function parseRules(lines: readonly string[]): SwapRule[] {
  return lines.map((text, index) => {
    try {
      return parseRule(text);
    } catch (error) {
      throw locate(error, { line: index + 1 });
    }
  });
}

/** Swaps of neighbouring sequences, induced with RIPPER (Stymne 2011). */
export const swapFamily: Family<SwapSettings> = {
  name: 'swap',
  settings: {
    levels: {
      default: SWAP_DEFAULTS.levels,
      describe: 'Some of word, tag, relation, dependency, chunk, joined by +',
      learning: true,
    },
    sentences: {
      default: SWAP_DEFAULTS.sentences,
      describe: 'Most sentences to learn from',
      least: 1,
      whole: true,
      learning: true,
    },
    rounds: {
      default: SWAP_DEFAULTS.rounds,
      describe: 'Rounds of induction',
      least: 1,
      most: 20,
      whole: true,
      learning: true,
    },
    accuracy: { default: SWAP_DEFAULTS.accuracy, describe: 'Least accuracy of a rule in use', least: 0, most: 1 },
    paths: { default: SWAP_DEFAULTS.paths, describe: 'The best order, or all swaps', choices: ['best', 'all'] },
  },
  needs: ({ settings }): Annotation[] => annotationsFor(parseLevels(settings.levels)),
  async learn(examples, { settings, seed }): Promise<string[]> {
    const rules = await learnSwapRules(examples(), { ...settings, levels: parseLevels(settings.levels), seed });
    return rules.map(formatRule);
  },
  proposer(lines, { settings }): Proposer {
    const findSwaps = swapFinder(parseRules(lines), settings.accuracy);
    return (sentence): Reordering[] => {
      const swaps = findSwaps(sentence);
      if (settings.paths === 'all') {
        return swaps.map((swap) => ({ start: swap.start, order: swappedPositions(swap), probability: swap.accuracy }));
      }
      return swaps.length === 0 ? [] : [{ start: 0, order: bestOrder(sentence.words.length, swaps), probability: 1 }];
    };
  },
};
