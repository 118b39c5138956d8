import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { DataError, UsageError } from '../../models/errors.js';
import { newFeature } from '../features/features.js';
import { inputScores } from '../features/input-scores.js';
import { formatOf } from '../input/format.js';
import type { InputOptions } from '../input/options.js';
import { InputParser, type InputText } from '../input/read.js';
import { refuseOverwrites } from '../io/clashes.js';
import { writeText } from '../io/output.js';
import { reporterOf } from '../io/reporter.js';
import { threadCount } from '../io/threads.js';
import { createMetric } from '../metrics/create.js';
import type { Metric, Segment } from '../metrics/metric.js';
import { METRIC_NAME } from '../metrics/options.js';
import { checkOptions } from '../options/check.js';
import { filesRead } from '../options/files.js';
import { withSystemFolder } from '../system/folder.js';
import { TUNING_RECORD_NAME } from '../system/manifest.js';
import { modelDigest, writeStoredSystem } from '../system/store.js';
import { System } from '../system/system.js';
import { flatWeights } from '../system/weights.js';
import { noticeIdleSettings } from '../translate/idle-settings.js';
import { type TuningJob, withTunedWeights } from './candidates.js';
import { Checkpoint } from './checkpoint.js';
import { TUNE_OPTIONS, type TuneOptions } from './options.js';
import { average, type RunSettings, runTuning } from './runs.js';
import { checkPositions, readSegments } from './segments.js';
import { bestOf } from './stopping.js';
import { type CandidateSource, TuningSet } from './tuning-set.js';

/** A small weight, since the other features were tuned without the arcs' scores. */
const NEW_ARC_WEIGHT = 0.05;
const CHECKPOINT_NAME = 'tuning.checkpoint';

export interface TuneReport {
  metric: string;
  /** On the tuning set, with the final weights. */
  score: number;
  /** The score of each iteration of each run. */
  runs: number[][];
  weights: Record<string, number[]>;
}

function runSettings(options: TuneOptions): RunSettings {
  const { runs, iterations, nbest, restarts, randomDirections, seed, optimizer } = checkOptions(TUNE_OPTIONS, options);
  if (optimizer === 'mira' && (restarts ?? randomDirections) !== undefined) {
    throw new UsageError('--restarts and --random-directions have no effect with --optimizer mira');
  }
  return { runs, iterations, nbest, restarts, randomDirections, seed, optimizer };
}

/** Parses every input, so that a bad one is refused at once. Arc scores that no feature reads are given one. */
function fitToInputs(
  system: System,
  inputs: readonly InputText[],
  format: InputOptions,
  segments: readonly Segment[],
): System {
  const parser = new InputParser(format, system.data);
  let scoreCount = 0;
  for (const input of inputs) {
    const lattice = parser.parse(input);
    checkPositions(lattice, segments[input.id], { file: format.input, line: input.line });
    scoreCount = Math.max(scoreCount, lattice.arcs[0]?.scores.length ?? 0);
  }
  if (scoreCount === 0 || system.features.some(({ type }) => type === inputScores.type)) return system;
  return system.withFeature(newFeature(inputScores, { size: scoreCount }, undefined, NEW_ARC_WEIGHT));
}

function fingerprint({ system, ...job }: TuningJob, inputs: readonly InputText[], settings: RunSettings): string {
  const features = system.features.map(({ model, ...feature }) => ({ ...feature, model: model && modelDigest(model) }));
  const content = [
    features,
    modelDigest(system.tableIndex),
    system.defaults.search,
    formatOf(system.defaults),
    job.input.prepare,
    inputs,
    job.segments,
    job.metric,
    settings,
  ];
  return createHash('sha256').update(JSON.stringify(content)).digest('hex');
}

/** The best weights did no better than an empty output. */
function checkScore({ label, lowerIsBetter }: Metric, score: number): void {
  if (lowerIsBetter ? score < 100 : score > 0) return;
  const value = lowerIsBetter ? '100 or more' : '0';
  throw new DataError(`${label} is ${value} whatever the weights; check that the references fit`);
}

/** Reads the tuning set, and refuses what cannot work. The job's system has the weights to start from. */
export async function openTuning(
  untuned: System,
  options: TuneOptions,
): Promise<{ job: TuningJob; inputs: InputText[] }> {
  const { source, tags, chunks, prepare, metric = { name: METRIC_NAME.default } } = options;
  const input: InputOptions = { ...formatOf(untuned.data.defaults), input: source, tags, chunks, prepare };
  const { inputs, segments } = await readSegments(createMetric(metric), input, options);
  const fitted = fitToInputs(untuned, inputs, input, segments);
  const first = options.flat ? fitted.withWeights(flatWeights(fitted.features)) : fitted;
  if (!first.features.some(({ tunable }) => tunable)) throw new UsageError('the system has no tunable feature');
  first.decoder();
  noticeIdleSettings(first.data, input, reporterOf(options));
  return { job: { system: first.data, input, segments, metric }, inputs };
}

export interface TuningExtras {
  /** Whether the start is known to be good, so that a run may end as soon as it settles. */
  startsWell?: boolean;
  /** Whether MIRA takes its first steps, which often go astray, on a sample of the sentences. */
  warmsUp?: boolean;
  /** In place of this machine's threads. */
  candidates?: CandidateSource;
  /** Called with the tuned system, before its record is written. */
  store?(system: System): Promise<void>;
}

/** Keeps its checkpoint and its record in a folder that no other run uses, such as a step's. */
export async function tuneInto(
  untuned: System,
  options: TuneOptions,
  { startsWell, warmsUp, candidates, store }: TuningExtras = {},
): Promise<{ system: System; report: TuneReport }> {
  const { output } = options;
  const settings = { ...runSettings(options), startsWell, warmsUp };
  const threads = threadCount(options.threads);
  const reporter = reporterOf(options);
  const { job, inputs } = await openTuning(untuned, options);
  const start = job.system.features.flatMap(({ weights, tunable }) => (tunable ? weights : []));
  const checkpoint = new Checkpoint(join(output, CHECKPOINT_NAME), fingerprint(job, inputs, settings), reporter);
  const set = new TuningSet(job, inputs, candidates ?? threads, reporter);
  try {
    const runs = await runTuning(set, start, settings, { checkpoint, reporter, threads });
    const bests = runs.map((iterations) => bestOf(set.metric, iterations));
    const weights = runs.length > 1 ? average(bests.map((best) => best.weights)) : bests[0].weights;
    const score = runs.length > 1 ? await set.translate(weights) : bests[0].score;
    checkScore(set.metric, score);
    if (set.lacksBleu) checkScore(createMetric(), 0);
    const system = new System(withTunedWeights(job.system, weights));
    const report: TuneReport = {
      metric: set.metric.label,
      score,
      runs: runs.map((iterations) => iterations.map((iteration) => iteration.score)),
      weights: Object.fromEntries(system.features.map((feature) => [feature.name, [...feature.weights]])),
    };
    await store?.(system);
    await writeText(
      join(output, TUNING_RECORD_NAME),
      `${JSON.stringify({ version: 1, ...report, settings }, undefined, 2)}\n`,
    );
    checkpoint.remove();
    return { system, report };
  } finally {
    await set.close();
  }
}

/** Tunes a system's weights with MERT or MIRA, under its own search settings, and stores the result. */
export async function tuneSystem(
  untuned: System,
  options: TuneOptions,
): Promise<{ system: System; report: TuneReport }> {
  const { output } = checkOptions(TUNE_OPTIONS, options);
  const reads = filesRead(TUNE_OPTIONS, options);
  refuseOverwrites(reads, [{ path: join(output, CHECKPOINT_NAME), flag: '--output' }]);
  return withSystemFolder(output, { ...options, reads, isTuned: true }, (claim) =>
    tuneInto(untuned, options, {
      async store({ data }): Promise<void> {
        await claim();
        await writeStoredSystem(data, output);
      },
    }),
  );
}
