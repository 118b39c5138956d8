import { Random } from '../../../../models/random.js';

/** Reads `word/head/relation/UPOS` tokens, with heads from 1. */
export function sentenceOf(text) {
  const rows = text.split(' ').map((token) => token.split('/'));
  const words = rows.map((row) => row[0]);
  const column = (at) => rows.map((row) => row[at] ?? '_');
  const heads = rows.map((row) => Number(row[1]) - 1);
  return { words, dependencies: { words, heads, relations: column(2), upos: column(3), xpos: column(4) } };
}

export const range = (length) => Array.from({ length }, (_, at) => at);

export const orderOf = (propose, sentence) => Array.from(propose(sentence)[0]?.order ?? range(sentence.words.length));

export const reorder = (propose, sentence) =>
  orderOf(propose, sentence)
    .map((word) => sentence.words[word])
    .join(' ');

const WORDS = ['nicht', 'niet', 'not', 'do', 'zu', 'te', 'to', 'es', 'wat', 'was', '__proto__'];
const RELATIONS = 'nsubj aux aux:pass cop mark advmod punct cc obj compound:prt expl xcomp acl:relcl conj'.split(' ');
const TAGS = ['VERB', 'AUX', 'NOUN', 'PUNCT', '_'];

/** Any labels on any forest, with crossing arcs. */
export function randomSentence(seed) {
  const random = new Random(seed);
  const pick = (items) => items[random.below(items.length)];
  const words = range(random.below(25)).map(() => pick(WORDS));
  const topDown = range(words.length);
  random.shuffle(topDown);
  const heads = [];
  for (const [at, word] of topDown.entries()) {
    heads[word] = at === 0 || random.below(20) === 0 ? -1 : topDown[random.below(Math.min(at, 4))];
  }
  const [relations, upos, xpos] = [RELATIONS, TAGS, ['_']].map((items) => words.map(() => pick(items)));
  return { words, dependencies: { words, heads, relations, upos, xpos } };
}
