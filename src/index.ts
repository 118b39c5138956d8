// The public API. Whatever is exported here keeps working in every later release.

export type { Decoded, NbestOptions } from '../decoder/engine.js';
export { parseConfusionNetwork } from '../decoder/lattice/confusion-network.js';
export type { Factor } from '../decoder/lattice/factors.js';
export type { Arc, Lattice, Token } from '../decoder/lattice/lattice.js';
export { formatPlf, parsePlf } from '../decoder/lattice/plf.js';
export type { SearchOptions, WawPruning } from '../decoder/settings.js';
export { inputPath, type TranslatedPhrase, type Translation, wordLinks } from '../decoder/translation.js';
export { DataError, LimitError, UsageError } from '../models/errors.js';
export { orderFromLinks } from '../models/waw/reference-order.js';
export { type AlignOptions, type AlignSummary, alignCorpus } from './align/align.js';
export { type AlignmentScore, type AlignmentScoreOptions, scoreAlignment } from './align/error-rate.js';
export type { Symmetrization } from './align/settings.js';
export { type SymmetrizeOptions, symmetrize, symmetrizeFiles } from './align/symmetrize.js';
export type { TrainClassesOptions } from './annotate/classes.js';
export type { TaggerReport } from './annotate/evaluate-tagger.js';
export type { ParserReport } from './annotate/parser/evaluate-parser.js';
export type { Parser } from './annotate/parser/parser.js';
export type { Tagger } from './annotate/tagger.js';
export type { TrainTaggerOptions } from './annotate/train-tagger.js';
export { withConstituents } from './annotate/trees/read.js';
export type { Constituent, DependencyTree, SentenceTree } from './annotate/trees/types.js';
export type { Link } from './io/links.js';
export type { IoOptions, Progress, Reporter } from './io/reporter.js';
export { createMetric } from './metrics/create.js';
export type { Metric, MetricSettings, Segment } from './metrics/metric.js';
export { type MetricReport, type ScoreOptions, scoreCorpus, scoreFiles } from './metrics/score.js';
export { readTestSet, type TestSetOptions } from './metrics/test-set.js';
export { type ApplyRulesOptions, applyRules, loadPreorderer, type Preorderer } from './preorder/apply.js';
export type { Reordering } from './preorder/family.js';
export { buildLattice } from './preorder/lattice/build.js';
export { latticeToDot, latticeToSvg } from './preorder/lattice/draw.js';
export { latticeFromOrders, type WeightedOrder } from './preorder/lattice/from-orders.js';
export { bestPath, oraclePath, reorderLinks } from './preorder/lattice/paths.js';
export {
  type LatticeStatistics,
  type LatticeStatisticsOptions,
  measureLattices,
} from './preorder/lattice/statistics.js';
export { type LearnRulesOptions, type LearnRulesReport, learnRules } from './preorder/learn.js';
export type { PreordererOptions } from './preorder/preorderer.js';
export type { PreorderSettings } from './preorder/settings.js';
export {
  CaseModel,
  CompoundSplitter,
  type EvaluateTaggerOptions,
  type EvaluateWawOptions,
  evaluateTagger,
  evaluateWaw,
  loadCaseModel,
  loadCompoundSplitter,
  loadTagger,
  type PackedTagger,
  saveTextModel,
  type TagTextOptions,
  type TrainWawOptions,
  tagText,
  trainClasses,
  trainTagger,
  trainWaw,
  type WawTrainingReport,
} from './stored-models.js';
export {
  type EvaluateParserOptions,
  evaluateParser,
  loadParser,
  type ParseTextOptions,
  parseText,
  type TrainParserOptions,
  trainParser,
} from './stored-parser.js';
export { type CompileOptions, compileSystem } from './system/compile.js';
export { decodeFile } from './system/decode/decode-file.js';
export type { DecodeOptions } from './system/decode/options.js';
export type { DecodeStatistics } from './system/decode/statistics.js';
export { type ExportOptions, type ExportReport, exportSystem } from './system/export/export.js';
export { type LoadOptions, loadSystem, saveSystem } from './system/load.js';
export type { Decoder, DecoderInput, System } from './system/system.js';
export type { Casing } from './system/translate/preprocessing.js';
export { type TranslateOptions, translateFile } from './system/translate/translate-file.js';
export { Translator, type TranslatorOptions } from './system/translate/translator.js';
export type { WeightedFeature, Weights } from './system/weights.js';
export { detruecase } from './text/casing.js';
export {
  type CleaningLimits,
  type CleaningReport,
  type CleanOptions,
  CorpusCleaner,
  cleanCorpus,
} from './text/cleaning.js';
export type { CompoundOptions } from './text/compounds.js';
export { Detokenizer } from './text/detokenizer.js';
export { Tokenizer, type TokenizerOptions } from './text/tokenizer.js';
export { measurePerplexity, type PerplexityOptions, type PerplexityReport } from './train/language/perplexity.js';
export {
  type LanguageModelOptions,
  type LanguageModelReport,
  trainLanguageModel,
} from './train/language/train-language-model.js';
export { type PhraseOptions, type PhraseReport, trainPhrases } from './train/phrases/train-phrases.js';
export type { Preset } from './train/pipeline/defaults.js';
export type { TrainOptions, TrainTuning } from './train/pipeline/options.js';
export { type TrainReport, trainSystem } from './train/pipeline/train.js';
export type { WawReport } from './train/waw/tally.js';
export { type TuneOptions, type TuneReport, tuneSystem } from './tune/tune.js';
