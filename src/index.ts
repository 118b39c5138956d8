// The public API. Whatever is exported here keeps working in every later release.

export type { Decoded, NbestOptions } from '../decoder/engine.js';
export { parseConfusionNetwork } from '../decoder/lattice/confusion-network.js';
export type { Factor } from '../decoder/lattice/factors.js';
export type { Arc, Lattice, Token } from '../decoder/lattice/lattice.js';
export { formatPlf, parsePlf } from '../decoder/lattice/plf.js';
export type { SearchOptions, WawPruning } from '../decoder/settings.js';
export { inputPath, type TranslatedPhrase, type Translation, wordLinks } from '../decoder/translation.js';
export { DataError, LimitError, UsageError } from '../models/errors.js';
export type { IoOptions, Progress, Reporter } from './io/reporter.js';
export { scoreFiles } from './metrics/score.js';
export { type CompileOptions, compileSystem } from './system/compile.js';
export { decodeFile } from './system/decode/decode-file.js';
export type { DecodeOptions } from './system/decode/options.js';
export type { DecodeStatistics } from './system/decode/statistics.js';
export { type LoadOptions, loadSystem, saveSystem } from './system/load.js';
export type { Decoder, DecoderInput, System } from './system/system.js';
export type { WeightedFeature, Weights } from './system/weights.js';
export { type TuneOptions, type TuneReport, tuneSystem } from './tune/tune.js';
