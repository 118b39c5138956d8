import { Random } from '../../models/random.js';

/** REWEAVE_FUZZ=50 runs 50 times the rounds, and REWEAVE_FUZZ_SEED other ones. */
const FACTOR = Number(process.env.REWEAVE_FUZZ ?? 1);
const SEED = Number(process.env.REWEAVE_FUZZ_SEED ?? 1);

const NUMBERS = '0 1 2 3 7 -1 -0 0.5 1e-320 1e38 1e400 -1e400 255 256 65536 1999999999 4294967296 NaN inf 0x10'.split(
  ' ',
);
const MARKS = [
  ...'()[]\'"\\,|#*_-./:=&{} \t\n\0é😀',
  '|||',
  '->',
  '*EPS*',
  '<s>',
  '</s>',
  '<unk>',
  '__proto__',
  'constructor',
];

export const pick = (random, items) => items[random.below(items.length)];

/** Drops, repeats, swaps or replaces one of the matches of a pattern. */
function changeMatch(text, random, pattern, replacements) {
  const matches = [...text.matchAll(pattern)];
  if (matches.length === 0) return text;
  const { index, 0: found } = pick(random, matches);
  const choices = ['', found + found, pick(random, matches)[0], pick(random, matches)[0]];
  return text.slice(0, index) + pick(random, replacements ?? choices) + text.slice(index + found.length);
}

const CHANGES = [
  (text, random) => changeMatch(text, random, /./gsu),
  (text, random) => changeMatch(text, random, /./gsu, MARKS),
  (text, random) => changeMatch(text, random, /[^\s(),]+/g),
  (text, random) => changeMatch(text, random, /[^\s(),]+/g, MARKS),
  (text, random) => changeMatch(text, random, /\S+\s/g),
  (text, random) => changeMatch(text, random, /.*\n/g),
  (text, random) => changeMatch(text, random, /\([^()]*\),?/g),
  (text, random) => changeMatch(text, random, /\d+(\.\d+)?/g, NUMBERS),
  (text, random) => changeMatch(text, random, /\d+/g),
  (text, random) => (random.below(3) ? text : text.slice(0, random.below(text.length)).toWellFormed()),
];

export function mutateText(text, random) {
  let changed = text;
  for (let count = 1 + random.below(3); count > 0; count--) changed = pick(random, CHANGES)(changed, random);
  return changed;
}

const JSON_VALUES = [undefined, null, true, false, 0, -1, 2, 0.5, 1e9, 1e308, '', 'x', '__proto__', [], [1], {}];

/** Removes, repeats or replaces one value, at any depth. */
export function mutateJson(text, random) {
  const root = JSON.parse(text);
  const places = [];
  const visit = (holder) => {
    for (const [key, value] of Object.entries(holder)) {
      places.push([holder, key]);
      if (typeof value === 'object') visit(value);
    }
  };
  visit(root);
  const [holder, key] = pick(random, places);
  const alike = places.map(([other, own]) => other[own]).filter((value) => typeof value === typeof holder[key]);
  if (Array.isArray(holder) && random.below(2))
    holder.splice(key, 1, ...(random.below(2) ? [] : [holder[key], holder[key]]));
  else holder[key] = structuredClone(pick(random, random.below(2) ? JSON_VALUES : alike));
  return JSON.stringify(root);
}

/** Cuts, lengthens or flips a bit; as often in the first bytes, where headers are, as in the rest. */
export function mutateBytes(bytes, random) {
  const at = random.below(random.below(2) ? Math.min(bytes.length, 400) : bytes.length);
  const kind = random.below(6);
  if (kind === 0) return bytes.subarray(0, at);
  if (kind === 1) return Buffer.concat([bytes, Buffer.alloc(1 + random.below(8))]);
  const copy = Buffer.from(bytes);
  copy[at] ^= 1 << random.below(8);
  return copy;
}

/**
 * Gives `use` one input from `make` a round. It may refuse it with one of reweave's errors, or else must return; it
 * makes its own checks of the result. Gives how many were used and refused.
 */
export async function fuzz(rounds, make, use) {
  const counts = { used: 0, refused: 0 };
  for (let round = 0; round < rounds * FACTOR; round++) {
    const input = make(new Random(SEED, round));
    try {
      await use(input);
      counts.used++;
    } catch (error) {
      // By name, since some steps of a system run from the compiled code, which has classes of its own.
      if (['DataError', 'UsageError'].includes(error.name)) counts.refused++;
      else {
        const shown = typeof input === 'string' ? input.slice(0, 4000) : '';
        throw new Error(`seed ${SEED}, round ${round}: ${error.stack}\n${shown}`, { cause: error });
      }
    }
  }
  return counts;
}
