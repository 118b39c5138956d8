import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { escapeHtml } from './markup.js';

const FONT = 'Helvetica,Arial,sans-serif';
const INK = '#24292f';
const TEXT_STYLE = { labelColor: INK, titleColor: INK, labelFontSize: 12, titleFontSize: 12 } as const;

const CONFIG: object = {
  aria: false,
  font: FONT,
  // An opaque ground reads the same on a light and on a dark page.
  background: '#fff',
  padding: 10,
  view: { stroke: null },
  title: { color: INK, fontSize: 13, anchor: 'start', frame: 'bounds', offset: 8 },
  axis: {
    ...TEXT_STYLE,
    titleFontWeight: 'normal',
    titlePadding: 8,
    titleLimit: 300,
    gridColor: '#e6e8eb',
    domainColor: '#8c959f',
    tickColor: '#8c959f',
  },
  legend: { ...TEXT_STYLE, orient: 'bottom', offset: 12, columnPadding: 14, rowPadding: 4 },
};

const WIDE: RegExp =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Extended_Pictographic}\uff00-\uff60MWmw%@]/u;

/** The width of text in ems, erring on the wide side. */
export function textWidth(text: string): number {
  let width = 0;
  for (const letter of text) {
    width += WIDE.test(letter) ? 1 : /[ .,:;'|!ijlft()-]/.test(letter) ? 0.34 : /[\da-z]/.test(letter) ? 0.57 : 0.72;
  }
  return width;
}

interface TextItem {
  fontSize?: number;
  fontWeight?: string | number;
  limit?: number;
}

/** Without a canvas, Vega takes every letter for 0.8 em, which pads Latin labels and clips Chinese ones. */
const textMetrics = (vega as unknown as { textMetrics: { width(item: TextItem, text: unknown): number } }).textMetrics;

function measure({ fontSize = 11, fontWeight, limit }: TextItem, text: unknown): number {
  return Math.min(limit || Infinity, textWidth(String(text ?? '')) * fontSize * (fontWeight === 'bold' ? 1.08 : 1));
}

/** Drops what no viewer needs. Users' text stands between the tags, escaped, and is not touched. */
function compact(svg: string): string {
  const unneeded =
    / (class|role|aria-\w+|pointer-events|font-family|xmlns:xlink|version)="[^"]*"| ((fill-)?opacity="1"|stroke-width="1"|stroke-dasharray="1,0"|text-anchor="start"|[xy]2="0"|font-weight="normal"|transform="translate\(0,0\)")/g;
  return svg
    .replace(/<path class="(background|foreground)"[^>]*\/>/g, '')
    .replace(/<[^>]*>/g, (tag) =>
      tag.replace(unneeded, '').replace(/\d+\.\d{3,}(?!\d*e)/g, (number) => String(Number(Number(number).toFixed(2)))),
    )
    .replaceAll('<g/>', '');
}

/** Draws a Vega-Lite specification as a small SVG that needs no script, style sheet or other file. */
export async function renderSvg(spec: object, description: string): Promise<string> {
  const compiled = compile({ ...spec, config: CONFIG } as TopLevelSpec).spec;
  const view = new vega.View(vega.parse(compiled), { renderer: 'none' });
  textMetrics.width = measure;
  const svg = compact(await view.toSVG());
  view.finalize();
  const end = svg.indexOf('>');
  const head = `${svg.slice(0, end)} font-family="${FONT}" role="img"><title>${escapeHtml(description)}</title>`;
  return `${head}${svg.slice(end + 1)}\n`;
}
