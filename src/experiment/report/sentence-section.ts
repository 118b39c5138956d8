import { splitTokens } from '../../../models/tokens.js';
import type { ResultsData } from '../results.js';
import { counted, formatNumber } from './cells.js';
import { changedWords, type Difference, type Differences, type Side } from './differences.js';
import { drawLinks } from './link-drawing.js';
import { type Content, html, type Markup } from './markup.js';

const RIGHT_TO_LEFT: RegExp = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/gu;

/** By most of the letters. A browser goes by the first one, which may belong to a foreign name. */
function directionOf(text: string): string {
  return 2 * (text.match(RIGHT_TO_LEFT)?.length ?? 0) > (text.match(/\p{L}/gu)?.length ?? 0) ? 'rtl' : 'ltr';
}

function highlighted(words: readonly string[], changed: readonly boolean[]): Content {
  return words.map((word, at) => [at > 0 && ' ', changed[at] ? html`<mark>${word}</mark>` : word]);
}

function card({ line, source, references, a, b }: Difference, { measure }: Differences, data: ResultsData): Markup {
  const [first, second] = [splitTokens(a.text), splitTokens(b.text)];
  const changed = changedWords(first, second);
  const entry = (name: Content, text: string, language: string | undefined, shown: Content = text): Markup =>
    html`<dt>${name}</dt><dd dir="${directionOf(text)}" lang="${language}">${shown}</dd>`;
  const scored = (tag: string, score: number): Markup =>
    html`<span class="tag ${tag.toLowerCase()}">${tag}</span> ${measure.label} ${formatNumber(score, 1)}`;
  return html`<article class="sentence">
    <div>
      <h4>Line ${line}</h4>
      <dl>
        ${entry('Source', source, data.sourceLanguage)}
        ${references.map((reference) => entry('Reference', reference, data.targetLanguage))}
        ${entry(scored('A', a.score), a.text, data.targetLanguage, highlighted(first, changed[0]))}
        ${entry(scored('B', b.score), b.text, data.targetLanguage, highlighted(second, changed[1]))}
      </dl>
    </div>
    ${drawLinks(
      splitTokens(source),
      { words: first, links: a.links, changed: changed[0] },
      { words: second, links: b.links, changed: changed[1] },
    )}
  </article>`;
}

function introduce(tag: string, { cell, run }: Side): Markup {
  const which = cell.runs.length > 1 && `, median of ${cell.runs.length} runs (seed ${run.seed})`;
  return html`<p class="side">
    <span class="tag ${tag.toLowerCase()}">${tag}</span> <bdi>${cell.label}</bdi> <small>${cell.id}${which}</small>
  </p>`;
}

/** The `count` sentences where each of the two systems is furthest ahead. */
export function sentenceSection(differences: Differences, data: ResultsData, count: number): Markup {
  const { a, b, measure, sentences } = differences;
  const gains = sentences.filter(({ gain }) => gain > 0);
  const losses = sentences.filter(({ gain }) => gain < 0).sort((one, other) => one.gain - other.gain);
  const list = (tag: string, ahead: readonly Difference[]): Content =>
    count > 0 &&
    ahead.length > 0 && [
      html`<h3>Where ${tag} is furthest ahead</h3>`,
      ahead.slice(0, count).map((sentence) => card(sentence, differences, data)),
    ];
  const tally = [
    `By sentence-level ${measure.label}, B is ahead on ${counted(gains.length, 'sentence')}`,
    `and A on ${formatNumber(losses.length)}.`,
    `Both give the same translation for ${formatNumber(data.testSentences - sentences.length)}`,
    `of ${formatNumber(data.testSentences)}.`,
  ];
  const legend =
    'words are those in which the outputs differ. Each drawing has the source in the middle; ' +
    'bold, coloured links lead to the words that a system moved.';
  return html`${introduce('A', a)}${introduce('B', b)}
    <p>${tally.join(' ')}</p>
    ${count > 0 && gains.length + losses.length > 0 && html`<p class="note"><mark>Highlighted</mark> ${legend}</p>`}
    ${list('B', gains)}${list('A', losses)}`;
}
