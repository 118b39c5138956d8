import { resolve } from 'node:path';
import { wholeNumber } from '../../models/checks.js';
import { DataError, UsageError } from '../../models/errors.js';
import { splitTokens } from '../../models/tokens.js';
import { writeOutput } from '../io/output.js';
import { readRowBatches } from '../io/parallel.js';
import type { IoOptions } from '../io/reporter.js';

export interface CleaningLimits {
  /** The most tokens of either side; 80 by default. */
  maxLength?: number;
  /** How many times longer than the other a side may be; 9 by default. */
  maxRatio?: number;
}

export interface CleaningReport {
  kept: number;
  /** Each dropped pair counts under the first of these reasons that it has. */
  dropped: { empty: number; length: number; ratio: number };
}

/** Decides which sentence pairs are fit for training, and counts them. */
export class CorpusCleaner {
  readonly report: CleaningReport = { kept: 0, dropped: { empty: 0, length: 0, ratio: 0 } };
  private readonly maxLength: number;
  private readonly maxRatio: number;

  constructor({ maxLength = 80, maxRatio = 9 }: CleaningLimits = {}) {
    if (!(maxRatio >= 1)) throw new UsageError(`--max-ratio takes a number from 1, not ${maxRatio}`);
    this.maxLength = wholeNumber('--max-length', maxLength, 1);
    this.maxRatio = maxRatio;
  }

  keeps(source: readonly string[], target: readonly string[]): boolean {
    const shorter = Math.min(source.length, target.length);
    const longer = Math.max(source.length, target.length);
    const { dropped } = this.report;
    if (shorter === 0) dropped.empty++;
    else if (longer > this.maxLength) dropped.length++;
    else if (longer > shorter * this.maxRatio) dropped.ratio++;
    else {
      this.report.kept++;
      return true;
    }
    return false;
  }
}

export function describeCleaning({ kept, dropped }: CleaningReport): string {
  const { empty, length, ratio } = dropped;
  return (
    `kept ${kept} of ${kept + empty + length + ratio} pairs; ` +
    `dropped ${empty} with an empty side, ${length} too long, ${ratio} too unequal in length`
  );
}

export interface CleanOptions extends CleaningLimits, IoOptions {
  source: string;
  target: string;
  sourceOutput: string;
  targetOutput: string;
}

/** Copies the pairs of a tokenised corpus that are fit for training. Bad input leaves both output files as they were. */
export async function cleanCorpus(options: CleanOptions): Promise<CleaningReport> {
  const { source, target, sourceOutput, targetOutput } = options;
  if (source === '-' && target === '-') throw new UsageError('only one side can be standard input');
  if (resolve(sourceOutput) === resolve(targetOutput)) throw new UsageError('give each side an output file of its own');
  const cleaner = new CorpusCleaner(options);
  const { report } = cleaner;
  await writeOutput(sourceOutput, (sourceFile) =>
    writeOutput(targetOutput, async (targetFile) => {
      for await (const rows of readRowBatches([source, target], options)) {
        const kept = rows.map((row) => row.map(splitTokens)).filter(([left, right]) => cleaner.keeps(left, right));
        for (const [side, file] of [sourceFile, targetFile].entries()) {
          await file.write(kept.map((pair) => `${pair[side].join(' ')}\n`).join(''));
        }
      }
      if (report.kept === 0) throw new DataError(`${describeCleaning(report)}; check the files, or widen the limits`);
    }),
  );
  return report;
}
