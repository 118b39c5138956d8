import { readFileSync } from 'node:fs';
import { type Lattice, sentenceLattice } from '../../../decoder/lattice/lattice.js';
import type { Packed } from '../../../models/container.js';
import { UsageError } from '../../../models/errors.js';
import { PARSER_FORMAT } from '../../annotate/parser/parser.js';
import { fileError } from '../../io/file-errors.js';
import { readPacked } from '../../io/packed-file.js';
import { bestPath } from '../../preorder/lattice/paths.js';
import { openParser } from '../../preorder/parsing.js';
import { RuleApplier } from '../../preorder/preorderer.js';
import { parseRuleSet, type RuleSet } from '../../preorder/rule-file.js';
import { needsOf, needsTrees } from '../../preorder/settings.js';
import type { PreorderUse, Preprocessing } from './preprocessing.js';
import type { SourceSentence } from './text-processor.js';

/** A system's preordering as plain data, which threads can be sent. */
export interface StoredReordering extends PreorderUse {
  rules: RuleSet;
  parser?: Packed;
}

export function readReordering({ preorder, models }: Preprocessing): StoredReordering | undefined {
  if (!preorder || models.rules === undefined) return undefined;
  let rules: RuleSet;
  try {
    rules = parseRuleSet(
      readFileSync(models.rules, 'utf8')
        .replace(/^\ufeff/, '')
        .split(/\r?\n/),
      models.rules,
    );
  } catch (error) {
    throw fileError(error, models.rules);
  }
  if (models.parser !== undefined) return { ...preorder, rules, parser: readPacked(models.parser, PARSER_FORMAT) };
  if (!needsTrees(needsOf(rules))) return { ...preorder, rules };
  throw new UsageError(
    "this system's rules need trees, and it has no parser; train it with --parser, or use " +
      `reweave preorder apply --rules ${models.rules} --trees, and then reweave decode`,
  );
}

/** Gives what the decoder is to get for a sentence. */
export function inputMaker(stored: StoredReordering | undefined): (sentence: SourceSentence) => Lattice {
  if (!stored)
    return ({ words, tags }): Lattice => sentenceLattice(words.map((word, at) => ({ word, tag: tags?.[at] })));
  const applier = new RuleApplier(stored.rules, { maxArcs: stored.maxArcs });
  const parse = stored.parser && openParser(stored.parser);
  return ({ words, cased, tags }): Lattice => {
    const parsed = parse?.(cased);
    // The parser gains from capitals, but the rules know words as the models spell them.
    const tree = parsed && { ...parsed, words, dependencies: parsed.dependencies && { ...parsed.dependencies, words } };
    const lattice = applier.lattice({ words, tags, tree });
    // WaW knows the tagger's tags, and not those that only the rules read.
    if (!tags) for (const arc of lattice.arcs) arc.tag = undefined;
    return stored.input === 'best' ? sentenceLattice(bestPath(lattice)) : lattice;
  };
}
