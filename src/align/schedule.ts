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

/** Languages of unlike word order gain from more passes, so a corpus gets them where they cost little. */
function defaultIterations(corpus: Corpus): number {
  let cells = 0;
  for (let piece = 0; piece < pieceCount(corpus); piece++) {
    cells += pieceLength(corpus.source, piece) * pieceLength(corpus.target, piece);
  }
  return Math.max(2, Math.min(Math.round(16_000 / Math.sqrt(cells)), 5));
}

export function trainingPasses(corpus: Corpus, iterations: number = defaultIterations(corpus)): Pass[] {
  const stride = Math.max(1, Math.floor(pieceCount(corpus) / WARM_UP_PIECES));
  const repeat = (times: number, pass: Pass): Pass[] => new Array<Pass>(times).fill(pass);
  return [
    { stage: 'guess', stride },
    ...repeat(WARM_UP_PASSES, { stage: 'model1', stride }),
    { stage: 'model1', stride: 1 },
    ...repeat(iterations, { stage: 'hmm', stride: 1 }),
    FINAL_PASS,
  ];
}
