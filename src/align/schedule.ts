import { type Corpus, pieceCount, pieceLength } from './corpus.js';

export interface Pass {
  /** Random links; Model 1; the HMMs; or the HMMs once more, keeping the best links in place of a sample. */
  stage: 'guess' | 'model1' | 'hmm' | 'final';
  /** Only every so many pieces are aligned. */
  stride: number;
}

export const FINAL_PASS: Pass = { stage: 'final', stride: 1 };

/** The first passes learn only the frequent words, for which this many pieces are enough. */
const WARM_UP_PIECES = 12_000;
const WARM_UP_PASSES = 2;
const LAST_SAMPLE_STRIDE = 4;

/** Languages of unlike word order gain from more passes, so a corpus gets them where they cost little. */
function defaultIterations(corpus: Corpus): number {
  let cells = 0;
  for (let piece = 0; piece < pieceCount(corpus); piece++) {
    cells += pieceLength(corpus.source, piece) * pieceLength(corpus.target, piece);
  }
  return Math.max(2, Math.min(Math.round(16_000 / Math.sqrt(cells)), 5));
}

function repeat(times: number, pass: Pass): Pass[] {
  return new Array<Pass>(times).fill(pass);
}

function warmUpStride(corpus: Corpus): number {
  return Math.max(1, Math.floor(pieceCount(corpus) / WARM_UP_PIECES));
}

function warmUp(stride: number): Pass[] {
  return [{ stage: 'guess', stride }, ...repeat(WARM_UP_PASSES, { stage: 'model1', stride })];
}

export function trainingPasses(corpus: Corpus, iterations: number = defaultIterations(corpus)): Pass[] {
  const whole = [{ stage: 'model1', stride: 1 } as const, ...repeat(iterations, { stage: 'hmm', stride: 1 })];
  return [...warmUp(warmUpStride(corpus)), ...whole, FINAL_PASS];
}

/** For a large corpus. The HMMs learn from growing samples, so that only two passes read all the pieces. */
export function sampledPasses(corpus: Corpus): Pass[] {
  const stride = warmUpStride(corpus);
  const strides = [stride, stride, Math.min(stride, LAST_SAMPLE_STRIDE), 1];
  return [...warmUp(stride), ...strides.map((own): Pass => ({ stage: 'hmm', stride: own })), FINAL_PASS];
}
