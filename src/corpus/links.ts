import { DataError, quote } from '../../models/errors.js';
import { splitTokens } from '../../models/tokens.js';

/** A source position and a target position, both counted from 0. */
export type Link = readonly [source: number, target: number];

const MOST_DIGITS = 9;

/** The number from `start` to `end`, or -1. */
function positionIn(token: string, start: number, end: number): number {
  if (end <= start || end - start > MOST_DIGITS) return -1;
  let position = 0;
  for (let at = start; at < end; at++) {
    const digit = token.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    position = 10 * position + digit;
  }
  return position;
}

/** Reads a line such as `0-0 2-1`. A length that is not known is left out, and not checked. */
export function parseLinks(line: string, sourceLength: number = Infinity, targetLength: number = Infinity): Link[] {
  return splitTokens(line).map((token) => {
    const dash = token.indexOf('-');
    const link: Link = [positionIn(token, 0, dash), positionIn(token, dash + 1, token.length)];
    if (link[0] < 0 || link[1] < 0)
      throw new DataError(`${quote(token)} is not a link; write source-target positions from 0, as in 2-3`);
    if (link[0] < sourceLength && link[1] < targetLength) return link;
    const [side, length] = link[0] >= sourceLength ? ['source', sourceLength] : ['target', targetLength];
    throw new DataError(
      `the link ${token} does not fit a ${side} sentence of ${length} words; ` +
        'links are source-target positions from 0, made for the same tokens',
    );
  });
}

export function formatLinks(links: readonly Link[]): string {
  return links.map(([source, target]) => `${source}-${target}`).join(' ');
}
