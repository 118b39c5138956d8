import { TupleInterner } from '../../models/tuple-interner.js';
import { Vocabulary } from '../../models/vocabulary.js';
import type { Hypotheses } from '../search/hypotheses.js';
import type { Derivation, TranslatedPhrase } from '../translation.js';
import { KBest, type Way, type Wording } from './k-best.js';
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

function derivationOf(last: Way, reader: PhraseReader): Derivation {
  let count = 0;
  for (let way = last; way.previous; way = way.previous) count++;
  const phrases = new Array<TranslatedPhrase>(count);
  for (let way = last; way.previous; way = way.previous) phrases[--count] = reader.phraseOf(way.hypothesis);
  return { score: last.score, phrases };
}

export function bestDerivations(
  hypotheses: Hypotheses,
  reader: PhraseReader,
  goal: number,
  { nbest, distinct }: { nbest: number; distinct: boolean },
): Derivation[] {
  const kBest = new KBest(hypotheses, distinct && nbest > 1 ? wordingByTrie(reader) : undefined);
  const derivations: Derivation[] = [];
  for (let rank = 0; rank < nbest; rank++) {
    const way = kBest.get(goal, rank);
    if (!way) break;
    derivations.push(derivationOf(way, reader));
  }
  return derivations;
}
