import { Random } from '../../models/random.js';

export const SOURCE_WORDS = ['a', 'b', 'c', 'd'];
const TARGET_WORDS = ['w', 'x', 'y', 'z'];

const pick = (random, items) => items[random.below(items.length)];
const words = (random, vocabulary, count) => Array.from({ length: count }, () => pick(random, vocabulary));
const probability = (random) => (1 + random.below(999)) / 1000;

/** A back-off model as a map from n-gram to [log10 probability, log10 weight]. Prefixes and suffixes may be missing. */
export function randomLanguageModel(random, order, vocabulary = TARGET_WORDS) {
  const ngrams = new Map();
  const add = (ngram) => {
    const weight = ngram.length === order || random.below(3) === 0 ? 0 : (random.below(120) - 100) / 100;
    ngrams.set(ngram.join(' '), [-(1 + random.below(300)) / 100, weight]);
  };
  for (const word of ['<unk>', '<s>', '</s>', ...vocabulary]) add([word]);
  for (let length = 2; length <= order; length++) {
    for (let count = 0; count < 7 * length; count++) {
      const first = pick(random, ['<s>', ...vocabulary]);
      add([first, ...words(random, vocabulary, length - 2), pick(random, ['</s>', ...vocabulary])]);
    }
  }
  return { order, ngrams };
}

export function arpaLines({ order, ngrams }) {
  const sections = Array.from({ length: order }, (_, index) =>
    [...ngrams]
      .filter(([ngram]) => ngram.split(' ').length === index + 1)
      .map(([ngram, [score, weight]]) => `${score}\t${ngram}${weight === 0 ? '' : `\t${weight}`}`),
  );
  return [
    '\\data\\',
    ...sections.map((lines, index) => `ngram ${index + 1}=${lines.length}`),
    ...sections.flatMap((lines, index) => ['', `\\${index + 1}-grams:`, ...lines]),
    '',
    '\\end\\',
  ];
}

/** The natural log probability of a sentence, by the textbook recursion. */
export function textbookScore({ order, ngrams }, sentence) {
  const history = ['<s>', ...sentence.map((word) => (ngrams.has(word) ? word : '<unk>')), '</s>'];
  const score = (ngram) =>
    ngrams.get(ngram.join(' '))?.[0] ?? (ngrams.get(ngram.slice(0, -1).join(' '))?.[1] ?? 0) + score(ngram.slice(1));
  let total = 0;
  for (let end = 2; end <= history.length; end++) total += score(history.slice(Math.max(0, end - order), end));
  return total * Math.LN10;
}

function randomPairs(random) {
  const pairs = new Map();
  const sources = ['a', 'b', 'c', 'a', 'b'].map((word) => [word]);
  for (let count = 0; count < 12; count++) sources.push(words(random, SOURCE_WORDS, 2 + Number(count > 8)));
  for (const source of sources) {
    const target = words(random, TARGET_WORDS, pick(random, [0, 1, 1, 1, 1, 2, 2, 2, 4]));
    const links = [...source.keys()].flatMap((from) =>
      [...target.keys()].flatMap((to) => (random.below(3) === 0 ? [[from, to]] : [])),
    );
    pairs.set(`${source}/${target}`, { source, target, links, scores: [probability(random), probability(random)] });
  }
  return [...pairs.values()];
}

function randomOrientation(random, type, pairs) {
  const classes = type.includes('mslr') ? 4 : type.includes('msd') ? 3 : 2;
  const size = classes * (type.includes('bidirectional') ? 2 : 1);
  const keyOf = ({ source, target }) =>
    type.endsWith('-f') ? source.join(' ') : `${source.join(' ')} ||| ${target.join(' ')}`;
  const scores = new Map();
  for (const pair of pairs) {
    if (random.below(8) > 0)
      scores.set(
        keyOf(pair),
        Array.from({ length: size }, () => probability(random)),
      );
  }
  return { type, classes, size, scores, keyOf };
}

/** Random models, both as plain data for brute force and as Moses's files. Some weights are negative. */
export function writeRandomSystem(scratch, seed, { orientations = [], lmOrders = [3], waw } = {}) {
  const random = new Random(seed);
  const weigh = (count) => Array.from({ length: count }, () => (random.below(120) - 20) / 100);
  const pairs = randomPairs(random);
  const languageModels = lmOrders.map((order) => randomLanguageModel(random, order));
  const tables = orientations.map((type) => randomOrientation(random, type, pairs));
  const write = (name, lines) => scratch.write(`system-${seed}/${name}`, lines);
  const shuffled = (lines) => {
    random.shuffle(lines);
    return lines;
  };
  const pairLine = ({ source, target, scores, links }) =>
    [source, target, scores, links.map((link) => link.join('-'))].map((field) => field.join(' ')).join(' ||| ');
  const features = [
    ['UnknownWordPenalty name=Unknown', [0.03]],
    ['WordPenalty name=Words', weigh(1)],
    ['PhrasePenalty name=Phrases', weigh(1)],
    [
      `PhraseDictionaryMemory name=Table num-features=2 path=${write('table', shuffled(pairs.map(pairLine)))}`,
      weigh(2),
    ],
    ['InputFeature name=Input num-input-features=2', weigh(2)],
    ['Distortion name=Distortion', weigh(1)],
    ...languageModels.map((model, index) => [
      `KENLM name=LM${index} path=${write(`lm${index}`, arpaLines(model))}`,
      weigh(1),
    ]),
    ...tables.map(({ type, size, scores }, index) => {
      const lines = shuffled([...scores].map(([key, values]) => `${key} ||| ${values.join(' ')}`));
      return [
        `LexicalReordering name=Orientation${index} type=${type} path=${write(`reordering${index}`, lines)}`,
        weigh(size),
      ];
    }),
    ...(waw ? [[`WordAfterWord name=WaW path=${waw}`, weigh(1)]] : []),
  ];
  const ini = write('moses.ini', [
    '[feature]',
    ...features.map(([line]) => line),
    '[weight]',
    ...features.map(([line, weights]) => `${/name=(\S+)/.exec(line)[1]}= ${weights.join(' ')}`),
  ]);
  return { ini, pairs, languageModels, orientations: tables, weights: features.flatMap(([, weights]) => weights) };
}

/** Nested zones, walls, and given translations that lie apart. The target word q is in no model. */
export function randomMarkup(random, length, policy) {
  const markup = { policy, translations: [], zones: [], walls: [] };
  const fill = (from, to, free) => {
    for (let start = from + random.below(3); start < to; ) {
      const end = start + 1 + random.below(Math.min(to - start, 4 + (length >> 2)));
      const isZone = random.below(2) === 0;
      if (isZone) markup.zones.push({ start, end });
      for (let count = !isZone && free ? 1 + random.below(2) : 0; count > 0; count--) {
        const target = words(random, [...TARGET_WORDS, 'q'], 1 + random.below(2));
        markup.translations.push({ start, end, target, probability: probability(random) });
      }
      if (end - start > 1 && end - start < to - from) fill(start, end, free && (isZone || policy === 'inclusive'));
      start = end + random.below(3);
    }
  };
  fill(0, length, policy !== undefined);
  for (let wall = 0; wall <= length; wall++) if (random.below(6) === 0) markup.walls.push(wall);
  return markup;
}

const arc = (random, from, to, word, position) => ({
  from,
  to,
  word,
  position,
  scores: [Math.log(probability(random)), Math.log(probability(random))],
});

export function randomSentence(random, length) {
  const arcs = words(random, SOURCE_WORDS, length).map((word, at) => ({
    from: at,
    to: at + 1,
    word,
    position: at,
    scores: [],
  }));
  return { nodeCount: length + 1, arcs };
}

/** Paths of unequal length, with parallel arcs and nodes that cannot reach each other. */
export function randomLattice(random, nodeCount) {
  const arcs = [];
  const add = (from, to) => arcs.push(arc(random, from, to, pick(random, SOURCE_WORDS), undefined));
  for (let node = 0; node < nodeCount - 1; node++) add(node, Math.min(node + 1 + random.below(2), nodeCount - 1));
  for (let node = 1; node < nodeCount; node++) {
    if (!arcs.some(({ to }) => to === node) || random.below(5) === 0)
      add(Math.max(0, node - 1 - random.below(3)), node);
  }
  return { nodeCount, arcs: arcs.sort((one, other) => one.from - other.from) };
}

/** A sentence and two reorderings of a stretch of it, with original positions. All paths are equally long. */
export function randomPreordering(random, length) {
  const sentence = words(random, SOURCE_WORDS, length);
  const nodes = Array.from({ length: length + 1 }, (_, depth) => ({ depth }));
  const steps = sentence.map((_, at) => [nodes[at], nodes[at + 1], at]);
  for (let count = 0; count < 2; count++) {
    const start = random.below(length - 1);
    const order = Array.from({ length: 2 + random.below(length - start - 1) }, (_, at) => start + at);
    order.push(order.shift());
    const inner = order.slice(1).map((_, at) => ({ depth: start + at + 1 }));
    const path = [nodes[start], ...inner, nodes[start + order.length]];
    nodes.push(...inner);
    for (const [at, position] of order.entries()) steps.push([path[at], path[at + 1], position]);
  }
  const sorted = nodes.toSorted((one, other) => one.depth - other.depth);
  const arcs = steps.map(([from, to, at]) => arc(random, sorted.indexOf(from), sorted.indexOf(to), sentence[at], at));
  return { nodeCount: nodes.length, arcs: arcs.sort((one, other) => one.from - other.from) };
}
