import { brackets } from '../../annotate/trees/invented.js';

export function contextOf(family, changes = {}) {
  const defaults = Object.entries(family.settings).map(([name, setting]) => [name, setting.default]);
  return { settings: { ...Object.fromEntries(defaults), ...changes }, seed: 1 };
}

/** Learns from `[tree, links, times]` rows. */
export function learn(family, rows, changes) {
  async function* examples() {
    for (const [tree, text, times] of rows) {
      const links = text.split(' ').map((link) => link.split('-').map(Number));
      for (let time = 0; time < times; time++) yield { sentence: brackets(tree), links };
    }
  }
  return family.learn(examples, contextOf(family, changes));
}

/** The proposed words, each run with its probability. */
export function propose(family, lines, tree, changes) {
  const sentence = brackets(tree);
  const reorderings = family.proposer(lines, contextOf(family, changes))(sentence);
  return reorderings.map(({ order, probability }) => [
    order.map((position) => sentence.words[position]).join(' '),
    Number(probability.toFixed(4)),
  ]);
}
