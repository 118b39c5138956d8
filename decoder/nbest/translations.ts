import { TupleInterner } from '../../models/tuple-interner.js';
import { Vocabulary } from '../../models/vocabulary.js';
import type { Hypotheses } from '../search/hypotheses.js';
import type { TranslatedPhrase, Translation } from '../translation.js';
import { type Derivation, KBest, type Wording } from './k-best.js';
import type { PhraseReader } from './phrase-reader.js';

/** Numbers each distinct sequence of words, as the nodes of a trie. */
function wordingByTrie(reader: PhraseReader): Wording {
  const words = new Vocabulary();
  const trie = new TupleInterner();
  const key = new Int32Array(2);
  return (previous: number, hypothesis: number): number => {
    key[0] = previous;
    for (const word of reader.phraseOf(hypothesis).target) {
      key[1] = words.add(word);
      key[0] = trie.intern(key, 2) + 1;
    }
    return key[0];
  };
}

function translationOf(derivation: Derivation, reader: PhraseReader, featureCount: number): Translation {
  const phrases: TranslatedPhrase[] = [];
  for (let way = derivation; way.previous; way = way.previous) phrases.push(reader.phraseOf(way.hypothesis));
  phrases.reverse();
  const features = new Array<number>(featureCount).fill(0);
  let text = '';
  for (const phrase of phrases) {
    for (let slot = 0; slot < featureCount; slot++) features[slot] += phrase.features[slot];
    if (phrase.text !== '') text = text === '' ? phrase.text : `${text} ${phrase.text}`;
  }
  return { text, score: derivation.score, features, phrases };
}

export interface Extraction {
  hypotheses: Hypotheses;
  reader: PhraseReader;
  featureCount: number;
}

export function bestTranslations(source: Extraction, goal: number, count: number, distinct: boolean): Translation[] {
  const { hypotheses, reader, featureCount } = source;
  const kBest = new KBest(hypotheses, distinct && count > 1 ? wordingByTrie(reader) : undefined);
  const translations: Translation[] = [];
  for (let rank = 0; rank < count; rank++) {
    const derivation = kBest.get(goal, rank);
    if (!derivation) break;
    translations.push(translationOf(derivation, reader, featureCount));
  }
  return translations;
}
