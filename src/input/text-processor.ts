import type { Format } from '../../models/container.js';
import { loadTagger, TAGGER_FORMAT, type Tagger, type TaggerMeta } from '../annotate/tagger.js';
import { loadNow } from '../io/load-now.js';
import { readPacked } from '../io/packed-file.js';
import { CASE_MODEL_FORMAT } from '../text/casing.js';
import { COMPOUND_MODEL_FORMAT, CompoundSplitter } from '../text/compounds.js';
import type { Protection } from '../text/protection/protection.js';
import { REWRITER_FORMAT, UnknownWordRewriter } from '../text/unknown/rewriter.js';
import { lowerCased, MosesSpelling } from './moses-spelling.js';
import type { Preprocessing, TextModelRole, TextModels, TextSettings } from './preprocessing.js';
import type { Side, SourceSentence, Spelling } from './spelling.js';

const FORMATS: Readonly<Record<TextModelRole, Format>> = {
  sourceCase: CASE_MODEL_FORMAT,
  targetCase: CASE_MODEL_FORMAT,
  compounds: COMPOUND_MODEL_FORMAT,
  unknownWords: REWRITER_FORMAT,
  tagger: TAGGER_FORMAT,
};

export function readTextModels(paths: Preprocessing['models']): TextModels {
  const models: TextModels = {};
  for (const role of Object.keys(FORMATS) as TextModelRole[]) {
    const path = paths[role];
    if (path !== undefined) models[role] = readPacked(path, FORMATS[role]);
  }
  return models;
}

type ProtectionModule = typeof import('../text/protection/protection.js');
type ReversibleModule = typeof import('./reversible-spelling.js');

/** Applies a system's preprocessing. Training and translation both go through it, so they cannot disagree. */
export class TextProcessor {
  readonly spelling: Spelling;
  readonly protection: Protection | undefined;
  private readonly splitter: CompoundSplitter | undefined;
  private readonly rewriter: UnknownWordRewriter | undefined;
  private readonly tagger: Tagger | undefined;
  /** Word classes belong to the models' spelling; other taggers gain from seeing capitals. */
  private readonly tagsCased: boolean;

  constructor(
    readonly settings: TextSettings,
    models: TextModels = {},
  ) {
    const { compounds, unknownWords, tagger } = models;
    const { reversible, protect } = settings;
    // A system pays the time to load only the code that it uses.
    const load = <Module>(path: string): Module => loadNow<Module>(new URL(path, import.meta.url));
    this.spelling = reversible
      ? new (load<ReversibleModule>('./reversible-spelling.js').ReversibleSpelling)(settings, reversible, models)
      : new MosesSpelling(settings, models);
    this.protection =
      protect &&
      new (load<ProtectionModule>('../text/protection/protection.js').Protection)(protect, reversible?.slots);
    this.splitter = compounds && CompoundSplitter.unpack(compounds);
    this.rewriter = unknownWords && new UnknownWordRewriter(unknownWords);
    this.tagger = tagger && loadTagger(tagger);
    this.tagsCased = (tagger?.meta as TaggerMeta | undefined)?.method !== 'classes';
  }

  sourceTokens(text: string): string[] {
    return this.tokens('source', text);
  }

  targetTokens(text: string): string[] {
    return this.tokens('target', text);
  }

  source(tokens: readonly string[]): SourceSentence {
    const whole = this.spelling.spellSource(this.protection?.asKinds(tokens) ?? tokens);
    const origins: number[] = [];
    const cased: string[] = [];
    for (const [origin, token] of whole.spelled.entries()) {
      for (const part of this.splitter?.split([token]) ?? [token]) {
        for (const word of this.rewritten(part)) {
          origins.push(origin);
          cased.push(word);
        }
      }
    }
    const words = this.settings.case === 'lower' ? lowerCased(cased) : cased;
    return { ...whole, words, cased, origins, tags: this.tagger?.tag(this.tagsCased ? cased : words) };
  }

  target(tokens: readonly string[], source?: SourceSentence): string[] {
    return this.spelling.spellTarget(this.protection?.asKinds(tokens) ?? tokens, source);
  }

  private tokens(side: Side, text: string): string[] {
    const { protection } = this;
    return this.spelling.tokenize(side, protection?.takePairedTags(text).text ?? text, protection?.finder);
  }

  private rewritten(token: string): string[] {
    const lowers = this.settings.case === 'lower';
    const respaced = this.settings.reversible && this.rewriter?.respace(token);
    if (respaced) return [respaced];
    const words = this.rewriter?.rewrite(lowers ? token.toLowerCase() : token);
    if (!words || !lowers) return words ?? [token];
    // A name between hyphens is still copied, so it keeps its capitals.
    const pieces = token.split('-');
    return words.map((word) => pieces.find((piece) => piece.toLowerCase() === word) ?? word);
  }
}
