import { quote, UsageError } from '../../../models/errors.js';
import type { Annotation, Examples, Family, FamilyContext, Proposer, Reordering } from '../family.js';
import { RuleCounter, scoreRules } from '../patterns/counting.js';
import { parseRules } from '../patterns/rule.js';
import { Symbols } from '../patterns/symbols.js';
import { applyRule, type PatternNode, PatternTrie } from '../patterns/trie.js';
import { extractLongRules, typeOf } from './extract.js';

interface LongSettings {
  threshold: number;
  minCount: number;
  maxLength: number;
  maxMatches: number;
  types: string;
}

const TYPES: readonly string[] = ['left-all', 'left-part', 'right-all', 'right-part'];

function chosenTypes({ types }: LongSettings): string[] {
  return types.split(',').flatMap((name) => {
    const named = TYPES.filter((type) => type === name || type.startsWith(`${name}-`));
    if (named.length > 0) return named;
    throw new UsageError(`long.types takes a comma list of left, right, ${TYPES.join(', ')}, not ${quote(name)}`);
  });
}

async function learn(examples: Examples, { settings }: FamilyContext<LongSettings>): Promise<string[]> {
  const names = new Symbols();
  const counter = new RuleCounter();
  for await (const { sentence, links } of examples()) {
    const { tags } = names.rows({ words: [], tags: sentence.tags }, true);
    for (const { symbols, left, order } of extractLongRules(tags, links, settings.maxLength))
      counter.add(symbols, left, order);
  }
  return scoreRules([...counter.frequent(settings.minCount).values()], names, examples, false);
}

function proposer(lines: readonly string[], { settings }: FamilyContext<LongSettings>): Proposer {
  const names = new Symbols();
  const types = chosenTypes(settings);
  const rules = parseRules(lines, names, 1).filter(
    (rule) =>
      rule.count >= settings.minCount && rule.count / rule.total > settings.threshold && types.includes(typeOf(rule)),
  );
  const trie = new PatternTrie(rules, true);
  return (sentence): Reordering[] => {
    const matches = new Map<PatternNode, [start: number, gapLength: number][]>();
    trie.match(names.rows(sentence, false), (node, start, gapLength) => {
      const places = matches.get(node);
      if (!places) matches.set(node, [[start, gapLength]]);
      else if (places.length <= settings.maxMatches) places.push([start, gapLength]);
    });
    const found: Reordering[] = [];
    for (const [node, places] of matches) {
      if (places.length > settings.maxMatches) continue;
      for (const rule of node.rules ?? []) {
        for (const place of places) found.push({ ...applyRule(rule, ...place), probability: rule.count / rule.total });
      }
    }
    return found;
  };
}

/** Rules on tags with a gap (Niehues and Kolss 2009). All four types are learnt; `types` chooses among them later. */
export const longFamily: Family<LongSettings> = {
  name: 'long',
  settings: {
    threshold: { default: 0.02, least: 0, most: 1, describe: 'A rule is applied if its probability is above this' },
    minCount: { default: 6, least: 1, whole: true, describe: 'The least count of a rule' },
    maxLength: {
      default: 8,
      least: 1,
      most: 30,
      whole: true,
      learning: true,
      describe: 'The most tags in the part without the gap',
    },
    maxMatches: {
      default: 5,
      least: 1,
      whole: true,
      describe: 'A rule that matches a sentence more often is not applied to it',
    },
    types: { default: 'left,right', describe: `A comma list of left, right, ${TYPES.join(', ')}` },
  },
  needs({ settings }: FamilyContext<LongSettings>): Annotation[] {
    chosenTypes(settings);
    return ['tags'];
  },
  learn,
  proposer,
};
