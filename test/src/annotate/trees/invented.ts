import fc from 'fast-check';
import { PennReader } from '../../../../src/annotate/trees/penn.js';

/** A dependency tree from `word/UPOS/head/relation` items, with heads counted from 1. */
export function dependencies(text) {
  const items = text.split(' ').map((item) => item.split('/'));
  return {
    words: items.map((item) => item[0]),
    upos: items.map((item) => item[1]),
    xpos: items.map(() => '_'),
    heads: items.map((item) => Number(item[2]) - 1),
    relations: items.map((item) => item[3]),
  };
}

export function brackets(text) {
  const [{ words, constituents }] = new PennReader().add(text, 1);
  return { words, constituents };
}

const RELATIONS = 'det amod nmod case aux cop nsubj obj mark cc conj punct advmod'.split(' ');
const TAGS = 'NOUN VERB AUX ADJ ADP PUNCT'.split(' ');

/** Any forest: each word hangs from one of lower rank, or from none. */
export const anyDependencies = fc
  .array(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom(...RELATIONS), fc.constantFrom(...TAGS)), {
    minLength: 1,
    maxLength: 12,
  })
  .map((items) => {
    const ranked = [...items.keys()].sort((one, other) => items[one][0] - items[other][0]);
    const heads = items.map(([, choice], word) => {
      const rank = ranked.indexOf(word);
      return rank === 0 || choice % 23 === 22 ? -1 : ranked[choice % rank];
    });
    const [words, relations, upos] = [
      items.map((_, at) => `w${at}`),
      ...[2, 3].map((at) => items.map((one) => one[at])),
    ];
    return { words, heads, relations, upos, xpos: upos };
  });
