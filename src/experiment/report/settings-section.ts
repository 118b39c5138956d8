import type { Cell, Grid, Results } from '../results.js';
import { formatNumber } from './cells.js';
import { type Content, html, type Markup } from './markup.js';

function formatSettings(settings: Readonly<Record<string, unknown>>): Content {
  const entries = Object.entries(settings);
  const show = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  return entries.length === 0
    ? 'nothing set'
    : entries.map(([key, value]) => html`<code>${key}: ${show(value)}</code> `);
}

function facts(title: string, entries: readonly (readonly [name: string, value: Content])[]): Markup {
  const given = entries.filter(([, value]) => value !== undefined);
  return html`<h3>${title}</h3>
    <dl class="facts">${given.map(([name, value]) => html`<dt><bdi>${name}</bdi></dt><dd>${value}</dd>`)}</dl>`;
}

function describeTuning({ tune, cells }: Grid): string {
  const seeds = new Set(cells.flatMap(({ runs }) => runs.flatMap(({ seed }) => seed ?? [])));
  const how = {
    once: 'each variant tuned once for the whole grid',
    each: 'each cell tuned on its own',
    never: 'not tuned',
  };
  return how[tune] + (seeds.size > 0 ? `; ${seeds.size > 1 ? 'seeds' : 'seed'} ${[...seeds].join(', ')}` : '');
}

function describeCell({ id, settings, tunedWith, runs }: Cell, { measures }: Results): [string, Content] {
  const [main] = measures;
  const lines = runs.map(({ seed, devScore, measures: values }) => {
    const parts = [
      seed === undefined ? 'not tuned' : `seed ${seed}`,
      devScore !== undefined && `dev score ${formatNumber(devScore, 2)}`,
      Object.hasOwn(values, main.name) && `test ${main.label} ${formatNumber(values[main.name], main.digits)}`,
    ];
    return html`<div>${parts.filter(Boolean).join(', ')}</div>`;
  });
  return [id, [formatSettings(settings), tunedWith && html`<div>tuned with ${formatSettings(tunedWith)}</div>`, lines]];
}

/** All that is needed to run the study again. */
export function settingsSection(results: Results, method: string): Markup {
  const { data, base, variants, grids, measures, versions } = results;
  const cells = grids.flatMap((grid) => grid.cells);
  const signatures = measures.map(
    ({ label, signature }) => [label, signature && html`<code>${signature}</code>`] as const,
  );
  return html`
    ${facts('Data', [
      ['corpus', data.description],
      ['training pairs', data.trainingPairs === undefined ? undefined : formatNumber(data.trainingPairs)],
      ['dev sentences', formatNumber(data.devSentences)],
      ['test sentences', formatNumber(data.testSentences)],
      ['references', data.references.length],
    ])}
    ${facts('Systems', [
      ['all variants', formatSettings(base)],
      ...variants.map(({ name, settings }) => [name, formatSettings(settings)] as const),
    ])}
    ${facts(
      'Tuning',
      grids.map((grid) => [grid.title, describeTuning(grid)]),
    )}
    ${facts('Metrics', [...signatures, ['significance', method]])}
    ${facts('Versions', Object.entries(versions))}
    <details>
      <summary>Settings and runs of each cell</summary>
      ${facts(
        'Cells, by the ids that --pair takes',
        cells.map((cell) => describeCell(cell, results)),
      )}
    </details>`;
}
