import { quote } from '../../../models/errors.js';

function editDistance(one: string, other: string): number {
  let row = Array.from({ length: other.length + 1 }, (_, at) => at);
  for (let at = 0; at < one.length; at++) {
    const next = [at + 1];
    for (let to = 0; to < other.length; to++) {
      next.push(Math.min(row[to] + Number(one[at] !== other[to]), row[to + 1] + 1, next[to] + 1));
    }
    row = next;
  }
  return row[other.length];
}

function bare(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, '').slice(0, 100);
}

/** Says that a name is unknown, with the nearest known one, or else all of them. */
export function unknownName(kind: string, name: string, known: readonly string[]): string {
  const given = bare(name);
  const distances = known
    .map(bare)
    .map((own) => Math.min(editDistance(given, own), given.length > 3 && own.startsWith(given) ? 2 : Infinity));
  const least = Math.min(...distances);
  const isNear = least <= Math.min(given.length / 2, 2 + given.length / 10);
  const cure = isNear ? `did you mean ${known[distances.indexOf(least)]}?` : `use one of ${known.join(', ')}`;
  return `there is no ${kind} ${quote(name)}; ${known.length > 0 ? cure : 'leave it out'}`;
}
