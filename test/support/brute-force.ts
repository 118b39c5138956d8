import { textbookScore } from './random-system.js';

// Every derivation, spelled out from the definitions. It shares no code with the decoder, and counts in the words of
// one path at a time. A step is { start, end, pair }, with `end` after its last word.

export function allPaths({ nodeCount, arcs }, node = 0) {
  if (node === nodeCount - 1) return [[]];
  return arcs
    .filter(({ from }) => from === node)
    .flatMap((arc) => allPaths({ nodeCount, arcs }, arc.to).map((rest) => [arc, ...rest]));
}

function fewestArcs({ nodeCount, arcs }) {
  const nodes = [...Array(nodeCount).keys()];
  const table = nodes.map((from) => nodes.map((to) => (from === to ? 0 : Infinity)));
  for (const { from, to } of arcs) table[from][to] = 1;
  for (const via of nodes) {
    for (const from of nodes) {
      for (const to of nodes) table[from][to] = Math.min(table[from][to], table[from][via] + table[via][to]);
    }
  }
  return table;
}

function pairsFor(models, words) {
  const known = models.pairs.filter(({ source }) => source.join(' ') === words.join(' '));
  if (known.length > 0 || words.length > 1) return known;
  return [{ source: words, target: words, links: [[0, 0]], scores: [1, 1], unknown: true }];
}

/** What markup makes of the pairs for the words from `start` to `end`. */
function markedPairs(pairs, start, end, { translations = [], policy = 'exclusive' }) {
  const touched = translations.filter((given) => given.start < end && start < given.end);
  const own = touched.filter((given) => given.start === start && given.end === end);
  const holds = (pair, { target }) => pair.target.join('').includes(target.join(''));
  const meets = (pair, given) =>
    start <= given.start &&
    given.end <= end &&
    touched.some((other) => other.start === given.start && holds(pair, other));
  const stays = (pair) => {
    if (policy === 'inclusive') return !(pair.unknown && own.length > 0);
    return touched.every((given) => policy === 'constraint' && !pair.unknown && meets(pair, given));
  };
  const made = own.map(({ target, probability = 1 }) => {
    const known = pairs.find((pair) => !pair.unknown && pair.target.join() === target.join());
    const scores = [Math.sqrt(probability), Math.sqrt(probability)];
    return { source: known?.source ?? [], target, links: known?.links ?? [], scores };
  });
  return [...pairs.filter(stays), ...made];
}

/** Judges a whole derivation of `length` words by its walls and zones. */
function keepsOrder(steps, length, limit, { walls = [], zones = [] }) {
  const within = (zone) => steps.filter(({ start, end }) => start < zone.end && zone.start < end);
  const keepsZone = (zone) => {
    const own = within(zone);
    const first = steps.indexOf(own[0]);
    const gap = firstGap(steps.slice(0, first));
    return (
      own.every((step, at) => steps[first + at] === step) &&
      own.slice(0, -1).every(({ end }) => end <= zone.end) &&
      (own[0].start === gap || zone.start === gap || own[0].end >= zone.end || zone.end - gap <= limit)
    );
  };
  const keepsWall = (wall) => {
    const around = zones.filter(({ start, end }) => start < wall && wall < end);
    const [zone = { start: 0, end: length }] = around.sort(
      (one, other) => one.end - one.start - (other.end - other.start),
    );
    const own = within(zone);
    const crossing = own.findIndex(({ end }) => end > wall);
    return crossing < 0 || own.slice(crossing + 1).every(({ start }) => start >= wall);
  };
  return zones.every(keepsZone) && walls.every(keepsWall);
}

const isCovered = (steps, word) => steps.some(({ start, end }) => start <= word && word < end);

function firstGap(steps) {
  let word = 0;
  while (isCovered(steps, word)) word++;
  return word;
}

function classify(last, next) {
  if (next.start >= last.end) return next.start === last.end ? 'monotone' : 'right';
  return next.end === last.start ? 'swap' : 'left';
}

function lastBlock(steps) {
  const stack = [];
  for (let { start, end } of steps) {
    while (stack.length > 0 && (stack.at(-1).end === start || stack.at(-1).start === end)) {
      const block = stack.pop();
      start = Math.min(start, block.start);
      end = Math.max(end, block.end);
    }
    stack.push({ start, end });
  }
  return stack.at(-1);
}

function orientationValues({ type, classes, size, scores, keyOf }, steps) {
  const columns = {
    msd: { monotone: 0, swap: 1, left: 2, right: 2 },
    mslr: { monotone: 0, swap: 1, left: 2, right: 3 },
    monotonicity: { monotone: 0, swap: 1, left: 1, right: 1 },
    leftright: { monotone: 0, swap: 1, left: 1, right: 0 },
  }[type.split('-')[1]];
  const hierarchical = type.startsWith('hier');
  const values = new Array(size).fill(0);
  const add = (pair, column) => {
    values[column] += pair.unknown ? 0 : Math.log(scores.get(keyOf(pair))?.[column] ?? 1);
  };
  for (const [index, step] of steps.entries()) {
    const before = steps.slice(0, index);
    const last = before.at(-1);
    if (!type.includes('forward')) {
      add(step.pair, columns[classify((hierarchical ? lastBlock(before) : last) ?? { start: 0, end: 0 }, step)]);
    }
    if (!last || type.includes('backward')) continue;
    let orientation = classify(last, step);
    if (hierarchical && orientation === 'right' && !isCovered(before, last.end)) orientation = 'monotone';
    if (hierarchical && orientation === 'left' && !isCovered(before, last.start - 1)) orientation = 'swap';
    add(last.pair, size - classes + columns[orientation]);
  }
  return values;
}

function visitingOrder({ start, end, pair }) {
  let key = -1;
  const keyed = Array.from({ length: end - start }, (_, word) => {
    const targets = pair.links.filter(([source]) => source === word).map(([, target]) => target);
    if (targets.length > 0) key = Math.min(...targets);
    return { key, word: start + word };
  });
  return keyed.sort((one, other) => one.key - other.key).map(({ word }) => word);
}

function distortion(steps, distance, early) {
  let total = 0;
  for (const [index, { start, end }] of steps.entries()) {
    const lastEnd = steps[index - 1]?.end ?? 0;
    const gap = firstGap(steps.slice(0, index));
    if (!early) total += distance(lastEnd, start);
    else if (start === gap) total += 0;
    else if (start < lastEnd) total += 2 * (end - start);
    else total += 2 * (end - start + distance(Math.max(gap, lastEnd), start));
  }
  return -total;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

function featureValues(models, path, steps, distance, { earlyDistortion, waw }) {
  const target = steps.flatMap(({ pair }) => pair.target);
  const positions = steps.flatMap(visitingOrder).map((word) => path[word].position);
  return [
    -100 * steps.filter(({ pair }) => pair.unknown).length,
    -target.length,
    steps.length,
    ...[0, 1].map((index) => sum(steps.map(({ pair }) => Math.log(pair.scores[index])))),
    ...[0, 1].map((index) => sum(path.map(({ scores }) => scores[index] ?? 0))),
    distortion(steps, distance, earlyDistortion),
    ...models.languageModels.map((model) => textbookScore(model, target)),
    ...models.orientations.flatMap((table) => orientationValues(table, steps)),
    ...(waw ? [sum(positions.map((position, index) => waw(positions[index - 1] ?? -1, position)))] : []),
  ];
}

/** For sentences: the moves that WaW pruning leaves. */
function prune(moves, steps, { waw, wawPruning: { histogram, threshold, zone } }) {
  const lastEnd = steps.at(-1)?.end ?? 0;
  const ranked = [...new Set(moves.map(({ start }) => start))]
    .map((start) => Math.fround(waw(lastEnd - 1, start)))
    .sort((one, other) => other - one);
  const least = Math.max(ranked.slice(0, histogram).at(-1), ranked[0] + Math.log(threshold));
  const gap = firstGap(steps);
  const spared = ({ start, end }) =>
    start === lastEnd || start === gap || (Math.abs(start - lastEnd) <= zone && end - gap <= zone);
  return moves.filter((move) => spared(move) || Math.fround(waw(lastEnd - 1, move.start)) >= least);
}

/** All derivations, best first. `waw(from, to)` is the model's log probability for this input. */
export function bruteForce(models, lattice, settings) {
  const table = fewestArcs(lattice);
  const limit = settings.distortionLimit < 0 ? Infinity : settings.distortionLimit;
  const { markup = {} } = settings;
  const derivations = [];
  for (const path of allPaths(lattice)) {
    const nodes = [0, ...path.map(({ to }) => to)];
    const distance = (one, other) => table[nodes[Math.min(one, other)]][nodes[Math.max(one, other)]];
    const extend = (steps) => {
      const gap = firstGap(steps);
      if (gap === path.length && keepsOrder(steps, gap, limit, markup)) {
        const features = featureValues(models, path, steps, distance, settings);
        derivations.push({
          text: steps.flatMap(({ pair }) => pair.target).join(' '),
          spans: steps.map(({ start, end }) => `${nodes[start]}-${nodes[end]}`).join(),
          features,
          score: sum(features.map((value, slot) => value * models.weights[slot])),
        });
      }
      const moves = [];
      for (let start = gap; start < path.length; start++) {
        if (distance(steps.at(-1)?.end ?? 0, start) > limit) continue;
        for (let end = start + 1; end <= path.length && !isCovered(steps, end - 1); end++) {
          if (start !== gap && distance(gap, end) > limit) continue;
          const words = path.slice(start, end).map(({ word }) => word);
          for (const pair of markedPairs(pairsFor(models, words), start, end, markup)) moves.push({ start, end, pair });
        }
      }
      for (const move of settings.wawPruning ? prune(moves, steps, settings) : moves) extend([...steps, move]);
    };
    extend([]);
  }
  return derivations.sort((one, other) => other.score - one.score);
}
