import type { Link } from '../../io/links.js';
import { html, type Markup } from './markup.js';

export interface LinkedOutput {
  words: readonly string[];
  links: readonly Link[];
  /** For each word, whether the other output lacks it at this place. */
  changed: readonly boolean[];
}

const HEIGHT = 10_000;

/** For each link, whether another one crosses it: the mark of a reordering. */
export function crossedLinks(links: readonly Link[]): boolean[] {
  return links.map(([source, target]) => links.some((other) => (other[0] - source) * (other[1] - target) < 0));
}

function curves(sourceLength: number, { words, links }: LinkedOutput, side: 'a' | 'b'): Markup {
  const middle = (position: number, length: number): number => Math.round((HEIGHT * (position + 0.5)) / length);
  const crossed = crossedLinks(links);
  const paths = links.map(([source, target], index) => {
    const ends = [middle(source, sourceLength), middle(target, words.length)];
    const [left, right] = side === 'b' ? ends : ends.reverse();
    return html`<path ${crossed[index] && html`class="crossed" `}d="M0 ${left}C4 ${left} 6 ${right} 10 ${right}"/>`;
  });
  return html`<div class="curves ${side}">
    <svg viewBox="0 0 10 ${HEIGHT}" preserveAspectRatio="none" aria-hidden="true">${paths}</svg>
  </div>`;
}

function column(kind: string, words: readonly string[], changed: readonly boolean[] = []): Markup {
  const rows = words.map((word, at) => html`<li><bdi${changed[at] && html` class="changed"`}>${word}</bdi></li>`);
  return html`<ol class="words ${kind}">${rows}</ol>`;
}

/**
 * The source runs down the middle, with an output on each side. Words share their column's height evenly, so the
 * curves need no font metrics, and neither a sentence's length nor its direction of writing changes the width.
 */
export function drawLinks(source: readonly string[], a: LinkedOutput, b: LinkedOutput): Markup {
  return html`<div class="links">
    <b class="a"><span class="tag a">A</span></b><i></i><b class="source">source</b><i></i>
    <b class="b"><span class="tag b">B</span></b>
    ${column('a', a.words, a.changed)}${curves(source.length, a, 'a')}
    ${column('source', source)}
    ${curves(source.length, b, 'b')}${column('b', b.words, b.changed)}
  </div>`;
}
