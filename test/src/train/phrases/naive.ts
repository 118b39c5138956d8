import { Random } from '../../../../models/random.js';

/** Few words and noisy links, so that pairs recur with different links and orientations. */
export function randomCorpus(seed, count, vocabulary = 6) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const ids = Array.from({ length: 1 + random.below(9) }, () => Math.floor(vocabulary * random.next() ** 2));
    const order = ids.map((_, at) => at);
    for (let moves = random.below(3); moves > 0; moves--) {
      order.splice(random.below(ids.length), 0, ...order.splice(random.below(ids.length), 1 + random.below(2)));
    }
    const target = order.map((at) => `t${ids[at]}`);
    if (random.next() < 0.3) target.push(`t${random.below(vocabulary)}`);
    const links = order.map((from, to) => [from, to]).filter(() => random.next() < 0.8);
    const extra = [random.below(ids.length), random.below(target.length)];
    if (!links.some((link) => `${link}` === `${extra}`) && (links.length === 0 || random.next() < 0.3))
      links.push(extra);
    return { source: ids.map((id) => `s${id}`), target, links };
  });
}

/** Every rectangle that holds a link, and that no link enters from the side. */
function blocksOf({ source, target, links }) {
  const spans = (words) => words.flatMap((_, last) => words.slice(0, last + 1).map((_, first) => [first, last]));
  return spans(source).flatMap(([s0, s1]) =>
    spans(target).flatMap(([t0, t1]) => {
      const inside = links.filter(([s]) => s >= s0 && s <= s1);
      const consistent = links.every(([s, t]) => (s >= s0 && s <= s1) === (t >= t0 && t <= t1));
      const size = Math.max(s1 - s0, t1 - t0) + 1;
      return consistent && inside.length > 0 ? [{ s0, s1, t0, t1, size, inside }] : [];
    }),
  );
}

/** 0 monotone, 1 swap, 2 discontinuous left, 3 discontinuous right. */
function orientationOf({ source, target, links }, block, neighbours, direction) {
  const previous = direction === 'previous';
  const row = previous ? block.t0 - 1 : block.t1 + 1;
  const allLinks = [...links, [-1, -1], [source.length, target.length]];
  const linked = allLinks.filter(([, t]) => t === row).map(([s]) => s);
  const ending = neighbours?.filter(({ t1 }) => t1 === row) ?? [];
  const around = (leftEnds, rightStarts, limit) => {
    const left = { touches: leftEnds.includes(block.s0 - 1), beyond: leftEnds.some((s) => s >= 0 && s < block.s0 - 1) };
    const right = {
      touches: rightStarts.includes(block.s1 + 1),
      beyond: rightStarts.some((s) => s > block.s1 + 1 && s < limit),
    };
    return previous ? [left, right] : [right, left];
  };
  const [nearLink, farLink] = around(linked, linked, source.length);
  const [near, far] = around(
    ending.map(({ s1 }) => s1),
    ending.map(({ s0 }) => s0),
    source.length - 1,
  );
  if ((nearLink.touches && !farLink.touches) || near.touches) return 0;
  if ((farLink.touches && !nearLink.touches) || far.touches) return 1;
  if (neighbours) return !near.beyond && far.beyond ? 2 : 3;
  return !nearLink.touches && !nearLink.beyond && farLink.beyond ? 2 : 3;
}

/** Probabilities of the words on side `of` (0 source, 1 target), given those on the other. */
function lexicalModel(corpus, of) {
  const events = corpus.flatMap(({ source, target, links }) => [
    ...links.map(([s, t]) => [source[s], target[t]]),
    ...source.flatMap((word, at) => (links.some(([s]) => s === at) ? [] : [[word, null]])),
    ...target.flatMap((word, at) => (links.some(([, t]) => t === at) ? [] : [[null, word]])),
  ]);
  const joint = tally(events.map((event) => `${event[of]} ${event[1 - of]}`));
  const totals = tally(events.map((event) => event[1 - of]));
  return (phrases, links) =>
    phrases[of].reduce((product, word, at) => {
      const given = links.filter((link) => link[of] === at).map((link) => phrases[1 - of][link[1 - of]]);
      const terms = (given.length > 0 ? given : [null]).map(
        (other) => joint.get(`${word} ${other}`) / totals.get(other),
      );
      return (product * terms.reduce((a, b) => a + b)) / terms.length;
    }, 1);
}

export function tally(items) {
  const counts = new Map();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

function commonestLinks(variants, of, length) {
  const counts = tally(variants.map((links) => JSON.stringify(links)));
  const listed = (links) =>
    Array.from({ length }, (_, at) => links.flatMap((link) => (link[of] === at ? link[1 - of] : [])).join('')).join(
      ' ',
    );
  const rank = (links) => `${1e6 + counts.get(JSON.stringify(links))} ${listed(links)}`;
  return variants.reduce((best, links) => (rank(links) > rank(best) ? links : best));
}

function isLoose({ s0, s1, t0, t1, inside }) {
  const width = (side) => Math.max(...inside.map((link) => link[side])) - Math.min(...inside.map((link) => link[side]));
  return s1 - s0 - width(0) + t1 - t0 - width(1) >= (s1 - s0 >= 3 ? 1 : 2);
}

/** The unsmoothed table and the orientation scores, straight from the definitions. */
export function naiveTables(corpus, maxLength, model, prunes = false) {
  const [neighbour, kind] = model.split('-');
  const classes = { monotonicity: 2, msd: 3, mslr: 4 }[kind];
  const candidates = corpus.flatMap((pair) => {
    const blocks = blocksOf(pair);
    const phrases = blocks.filter(({ size }) => size <= maxLength);
    const neighbours = { phrase: phrases, hier: blocks }[neighbour];
    return phrases.map((block) => ({
      source: pair.source.slice(block.s0, block.s1 + 1).join(' '),
      target: pair.target.slice(block.t0, block.t1 + 1).join(' '),
      links: block.inside.map(([s, t]) => [s - block.s0, t - block.t0]).sort((a, b) => a[1] - b[1] || a[0] - b[0]),
      isLoose: isLoose(block),
      classes: ['previous', 'next'].map((way) => Math.min(classes - 1, orientationOf(pair, block, neighbours, way))),
    }));
  });
  const recurs = (side, phrase) =>
    corpus.flatMap((pair) =>
      pair[side].filter((_, at) => `${pair[side].slice(at).join(' ')} `.startsWith(`${phrase} `)),
    ).length > 1;
  const occurrences = candidates.filter(
    ({ source, target, isLoose }) => !prunes || !isLoose || (recurs('source', source) && recurs('target', target)),
  );
  const groups = new Map();
  for (const each of occurrences) {
    const key = `${each.source} ||| ${each.target}`;
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  const sources = tally(occurrences.map(({ source }) => source));
  const targets = tally(occurrences.map(({ target }) => target));
  const lexical = [lexicalModel(corpus, 0), lexicalModel(corpus, 1)];
  const table = new Map();
  const orientations = new Map();
  for (const [key, group] of groups) {
    if (prunes && group.length === 1 && group[0].isLoose) continue;
    const { source, target } = group[0];
    const phrases = [source.split(' '), target.split(' ')];
    const variants = group.map(({ links }) => links);
    const links = [0, 1].map((of) => commonestLinks(variants, of, phrases[of].length));
    const counts = [targets.get(target), sources.get(source), group.length];
    table.set(key, {
      scores: [0, 1].flatMap((of) => [group.length / counts[of], lexical[of](phrases, links[of])]),
      links: links[1].map((link) => link.join('-')).join(' '),
      counts,
    });
    const share = (way, value) =>
      (group.filter((each) => each.classes[way] === value).length + 0.5) / (group.length + classes / 2);
    orientations.set(key, {
      scores: [0, 1].flatMap((way) => Array.from({ length: classes }, (_, value) => share(way, value))),
    });
  }
  return { table, orientations };
}

function choose(from, count) {
  let ways = 1n;
  for (let step = 0; step < count; step++) ways = (ways * BigInt(from - step)) / BigInt(step + 1);
  return ways;
}

/** -ln of the upper tail of the hypergeometric distribution, in exact arithmetic. */
export function exactSignificance(joint, a, b, total) {
  let ways = 0n;
  for (let common = joint; common <= Math.min(a, b); common++)
    ways += choose(a, common) * choose(total - a, b - common);
  return Math.log(Number(choose(total, b))) - Math.log(Number(ways));
}
