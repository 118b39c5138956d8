import type { PhraseOptions } from './options.js';

export type PhraseSettings = Required<
  Pick<PhraseOptions, 'smoothing' | 'orientation' | 'maxLength' | 'maxTranslations'>
> &
  Pick<PhraseOptions, 'countScore' | 'pruneLoose'>;

export function phraseScoreCount({ countScore }: Pick<PhraseSettings, 'countScore'>): number {
  return countScore ? 5 : 4;
}

export function orientationType(model: string): string {
  return `${model}-bidirectional-fe`;
}
