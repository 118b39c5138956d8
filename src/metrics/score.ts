import { DataError, UsageError } from '../../models/errors.js';
import { splitTokens } from '../../models/tokens.js';
import { readLines } from '../io/lines.js';
import { parseLinks } from '../io/links.js';
import { checkEqualLengths } from '../io/parallel.js';
import { reporterOf } from '../io/reporter.js';
import { createMetric } from './create.js';
import type { Metric, MetricSettings, Segment, Translation } from './metric.js';
import type { OutputStatistics } from './significance.js';
import { parseEach, readTestSet, type TestSetOptions } from './test-set.js';

export interface ScoreOptions extends TestSetOptions, Omit<MetricSettings, 'name'> {
  /** The translations to score; standard input by default. */
  input?: string;
  /** Source-output links. Without this file, metrics that need links read each line as `text ||| links`. */
  outputAlignment?: string;
  /** Names of metrics; BLEU by default. */
  metrics?: readonly string[];
}

export interface MetricReport {
  metric: string;
  score: number;
  signature: string;
  details: Record<string, number | number[]>;
}

/** The statistics of translations that are in memory, one for each segment. */
export function segmentStatistics(
  metric: Metric,
  segments: readonly Segment[],
  translations: readonly Translation[],
): number[][] {
  if (segments.length !== translations.length) {
    throw new UsageError(`${translations.length} translations for ${segments.length} segments; give one for each`);
  }
  return segments.map((segment, index) => metric.prepare(segment)(translations[index]));
}

/** Scores translations that are in memory, one for each segment. */
export function scoreCorpus(
  metric: Metric,
  segments: readonly Segment[],
  translations: readonly Translation[],
): MetricReport {
  return reportOf(metric, segments, segmentStatistics(metric, segments, translations));
}

/** The report of an output whose statistics are known. */
export function reportOf(metric: Metric, segments: readonly Segment[], rows: OutputStatistics): MetricReport {
  const sums = new Float64Array(metric.size);
  for (const row of rows) for (let at = 0; at < sums.length; at++) sums[at] += row[at];
  const references = (metric.needsLinks ? segments[0]?.referenceLinks : segments[0]?.references)?.length ?? 0;
  return {
    metric: metric.label,
    score: metric.score(sums),
    signature: `nrefs:${references}|${metric.signature}`,
    details: metric.details?.(sums) ?? {},
  };
}

/** Refuses what the metrics lack, and what none of them would use. */
function checkOptions(options: ScoreOptions, metrics: readonly Metric[]): void {
  const { source, referenceAlignments = [], outputAlignment, sourceTags, input = '-' } = options;
  const usesLinks = metrics.some((metric) => metric.needsLinks);
  const usesTags = metrics.some((metric) => metric.needsTags);
  const usesWords = metrics.some((metric) => !metric.needsLinks);
  const flags: [flag: string, given: boolean, used: boolean, users: string, required: boolean][] = [
    ['source', source !== undefined, usesLinks, 'krs or krs-v', true],
    ['reference-alignment', referenceAlignments.length > 0, usesLinks, 'krs or krs-v', true],
    ['output-alignment', outputAlignment !== undefined, usesLinks, 'krs or krs-v', false],
    ['source-tags', sourceTags !== undefined, usesTags, 'krs-v', true],
    ['verb-tags', options.verbTags !== undefined, usesTags, 'krs-v', false],
    ['tokenize', (options.tokenize ?? 'none') !== 'none', usesWords, 'bleu', false],
    ['lowercase', options.lowercase === true, usesWords, 'bleu', false],
  ];
  for (const [flag, given, used, users, required] of flags) {
    if (given && !used) throw new UsageError(`--${flag} has no effect without --metric ${users}`);
    if (used && required && !given) throw new UsageError(`--metric ${users} needs --${flag}`);
  }
  const paths = [input, ...options.references, source, ...referenceAlignments, outputAlignment, sourceTags];
  if (paths.filter((path) => path === '-').length > 1) {
    throw new UsageError('only one file can be standard input; name the translations with --input');
  }
}

async function withLinks(lines: string[], segments: readonly Segment[], options: ScoreOptions): Promise<Translation[]> {
  const { input = '-', outputAlignment } = options;
  const linked = (text: string, links: string, index: number): Translation => ({
    text,
    links: parseLinks(links, splitTokens(segments[index].source ?? '').length, splitTokens(text).length),
  });
  if (outputAlignment !== undefined) {
    const links = await readLines(outputAlignment, options);
    checkEqualLengths([input, outputAlignment], [lines.length, links.length]);
    return parseEach(outputAlignment, links, (line, index) => linked(lines[index], line, index));
  }
  return parseEach(input, lines, (line, index) => {
    // Links hold no bars, so the last separator is the real one, whatever the words are.
    const separator = line.lastIndexOf('|||');
    if (separator >= 0) return linked(line.slice(0, separator), line.slice(separator + 3), index);
    if (line.trim() === '') return { text: '', links: [] };
    throw new DataError('KRS needs the links of the output; give --output-alignment, or lines as "text ||| links"');
  });
}

/** Scores a file of translations with each metric. */
export async function scoreFiles(options: ScoreOptions): Promise<MetricReport[]> {
  const { input = '-', tokenize, lowercase, verbTags } = options;
  const names = options.metrics?.length ? options.metrics : ['bleu'];
  const metrics = names.map((name) => createMetric({ name, tokenize, lowercase, verbTags }));
  checkOptions(options, metrics);
  const segments = await readTestSet(options);
  const lines = await readLines(input, options);
  checkEqualLengths([input, options.references[0]], [lines.length, segments.length]);
  const usesLinks = metrics.some((metric) => metric.needsLinks);
  const translations = usesLinks ? await withLinks(lines, segments, options) : lines.map((text) => ({ text }));
  if (2 * translations.filter(({ text }) => /\|\|\| \d+-\d/.test(text)).length > lines.length) {
    reporterOf(options).notice('the lines seem to end in "||| links", which count as words here; cut them off');
  }
  const reports = metrics.map((metric) => scoreCorpus(metric, segments, translations));
  if (reports.some((report, index) => metrics[index].needsTags && report.details.sentences === 0)) {
    throw new DataError('no tag marks a verb; name those of this tag set with --verb-tags', {
      file: options.sourceTags,
    });
  }
  return reports;
}
