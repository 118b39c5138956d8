import type { Decoded } from '../../../decoder/engine.js';
import { inputPath, type TranslatedPhrase, type Translation, wordLinks } from '../../../decoder/translation.js';
import { escapeReserved } from '../../../models/tokens.js';
import { formatLinks } from '../../io/links.js';
import { printingOrder, type WeightedFeature } from '../weights.js';
import type { PrintOptions } from './options.js';

/** Six significant digits, as Moses prints. */
function formatScore(value: number): string {
  return Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(6)));
}

function range(first: number, end: number): string {
  return end - first > 1 ? `${first}-${end - 1}` : `${first}`;
}

/** Words as one field of a `|||`-separated line. */
function field(text: string): string {
  return text.includes('|||') ? text.replace(/(?<=^| )\|\|\|(?= |$)/g, escapeReserved) : text;
}

function pathField(translation: Translation): string {
  return field(
    inputPath(translation)
      .map((arc) => arc.word)
      .join(' '),
  );
}

function segmentation({ phrases }: Translation): string {
  let offset = 0;
  const spans = phrases.map(({ from, to, target }) => {
    offset += target.length;
    return `${range(from, to)}=${target.length > 0 ? range(offset - target.length, offset) : ''}`;
  });
  return spans.join(' ');
}

/** Writes translations in Moses's formats, and as a JSON trace. Each method gives whole lines. */
export class Printer {
  private readonly order: { feature: WeightedFeature; slot: number }[];

  constructor(
    features: readonly WeightedFeature[],
    private readonly options: PrintOptions,
  ) {
    this.order = printingOrder(features);
  }

  best(translation: Translation): string {
    const { recoverPath, reportSegmentation, printLinks } = this.options;
    const marked = ({ text, from, to }: TranslatedPhrase): string[] =>
      text === '' ? [] : [`${text} |${from}-${to - 1}|`];
    const text = reportSegmentation ? translation.phrases.flatMap(marked).join(' ') : translation.text;
    if (!recoverPath && !printLinks) return `${text}\n`;
    const fields = [field(text)];
    if (recoverPath) fields.unshift(pathField(translation));
    if (printLinks) fields.push(formatLinks(wordLinks(translation)));
    return `${fields.join(' ||| ')}\n`;
  }

  links(translation: Translation): string {
    return `${formatLinks(wordLinks(translation))}\n`;
  }

  nbest(id: number, translations: readonly Translation[]): string {
    const { nbestLabels = true, nbestSegmentation, nbestLinks, recoverPath } = this.options;
    let lines = '';
    for (const translation of translations) {
      lines += `${id} ||| ${field(translation.text)}  |||`;
      for (const { feature, slot } of this.order) {
        if (!feature.tunable) continue;
        if (nbestLabels) lines += ` ${feature.name}=`;
        for (let index = 0; index < feature.weights.length; index++)
          lines += ` ${formatScore(translation.features[slot + index])}`;
      }
      lines += ` ||| ${formatScore(translation.score)}`;
      if (nbestSegmentation) lines += ` ||| ${segmentation(translation)}`;
      if (nbestLinks) lines += ` ||| ${formatLinks(wordLinks(translation))}`;
      if (recoverPath) lines += ` ||| ${pathField(translation)}`;
      lines += '\n';
    }
    return lines;
  }

  trace(id: number, { translations: [best], hypotheses }: Decoded): string {
    const trace = {
      version: 1,
      id,
      path: inputPath(best).map((arc) => arc.word),
      translation: best.text,
      score: best.score,
      features: this.named(best.features),
      links: wordLinks(best),
      hypotheses,
      phrases: best.phrases.map(({ from, to, jump, source, target, links, unknown, features }) => ({
        from,
        to,
        jump,
        source: source.map((arc) => arc.word),
        target,
        links,
        unknown,
        features: this.named(features),
      })),
    };
    return `${JSON.stringify(trace)}\n`;
  }

  private named(values: readonly number[]): Record<string, number[]> {
    return Object.fromEntries(
      this.order.map(({ feature, slot }) => [feature.name, values.slice(slot, slot + feature.weights.length)]),
    );
  }
}
