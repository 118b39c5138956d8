import { checkPathWords, type Lattice } from '../../decoder/lattice/lattice.js';
import { DataError, UsageError } from '../../models/errors.js';
import type { Annotation, Proposer } from './family.js';
import { buildLattice, checkArcsPerWord } from './lattice/build.js';
import { lexiconTagger } from './lexicon.js';
import type { RuleSet } from './rule-file.js';
import { annotated, checkTree, type GivenSentence, treeTags } from './sentences.js';
import { contextOf, familyNamed, needsOf, needsTrees, type PreorderSettings, withSettings } from './settings.js';

export interface PreordererOptions {
  /** In place of those in the rule file. */
  settings?: PreorderSettings;
  /** The most arcs a word in a lattice. Default: 8. */
  maxArcs?: number;
}

function proposersOf(rules: RuleSet): Proposer[] {
  return rules.families.map(({ name, settings, lines, places }) => {
    try {
      return familyNamed(name).proposer(lines, contextOf(rules, settings));
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      throw new DataError(error.problem, {
        file: rules.file,
        line: error.place.line && places?.[error.place.line - 1],
      });
    }
  });
}

/** Applies each family to the original sentence, and joins what they propose in one lattice (Wu's rule combination). */
export class RuleApplier {
  readonly needs: ReadonlySet<Annotation>;
  private readonly proposers: Proposer[];
  private readonly maxArcs: number;
  private lookUpTags: ((words: readonly string[]) => string[]) | undefined;

  constructor(
    private readonly rules: RuleSet,
    options: PreordererOptions = {},
  ) {
    const chosen = withSettings(rules, options.settings, true);
    this.needs = needsOf(chosen);
    this.proposers = proposersOf(chosen);
    this.maxArcs = checkArcsPerWord(options.maxArcs);
  }

  /** Its arcs have their original positions, and the tags that were given, or else those that the rules read. */
  lattice(sentence: GivenSentence): Lattice {
    const { words, tree } = sentence;
    checkPathWords(words.length);
    if (words.length === 0) return buildLattice([], []);
    if (needsTrees(this.needs) && !tree) throw new UsageError('these rules need trees; give one with each sentence');
    if ((sentence.tags ?? words).length !== words.length || (tree?.words ?? words).length !== words.length) {
      throw new DataError(
        `the tags or the tree do not fit a sentence of ${words.length} words; annotate the same tokens`,
      );
    }
    checkTree(tree, this.needs);
    const tags = this.tagsFor(sentence);
    if (!tags && this.needs.has('tags')) throw new UsageError('these rules need tags; give --tags or --tagger');
    const whole = annotated({ words, tags, tree }, this.needs);
    const shown = sentence.tags ?? tags;
    const tokens = words.map((word, at) => ({ word, tag: shown?.[at] }));
    return buildLattice(
      tokens,
      this.proposers.flatMap((propose) => propose(whole)),
      this.maxArcs,
    );
  }

  /** Tags of the kind that the rules were learnt on, or else each word's most frequent one. */
  private tagsFor({ words, tags, tree }: GivenSentence): readonly string[] | undefined {
    const stored = this.rules.tags;
    if (!stored?.lexicon.length) return tags ?? (tree && treeTags(tree));
    if (stored.origin === 'trees' && tree) return treeTags(tree);
    if (stored.origin !== 'classes' && tags) return tags;
    this.lookUpTags ??= lexiconTagger(stored.lexicon);
    return this.lookUpTags(words);
  }
}
