/** HTML that is safe to put in a page. Anything else that enters `html` is text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Replaces what XML forbids and TeX chokes on: control characters, lone surrogates and non-characters. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return '';
  return typeof content === 'object' ? content.map(sourceOf).join('') : escapeHtml(String(content));
}

/** A template whose values are escaped. A line break in the template itself is dropped with its indent. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, at) => part.replace(/\n\s*/g, '') + sourceOf(values[at])).join(''));
}

/** GitHub's Markdown, where `$` starts a formula too. */
export function escapeMarkdown(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>|&~$#]/g, '\\$&');
}

const LATEX: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '\\': '\\textbackslash{}',
    '~': '\\textasciitilde{}',
    '^': '\\textasciicircum{}',
    '<': '\\textless{}',
    '>': '\\textgreater{}',
    '|': '\\textbar{}',
    // At the start of a row, these would be read as arguments of the `\\` or the rule before them.
    '[': '{[}',
    ']': '{]}',
    '*': '{*}',
    '±': '$\\pm$',
    '≤': '$\\le$',
    '–': '--',
    '“': '``',
    '”': "''",
    '−': '$-$',
    Δ: '$\\Delta$',
    '▲': '$\\blacktriangle$',
    '▼': '$\\blacktriangledown$',
    '△': '$\\vartriangle$',
    '▽': '$\\triangledown$',
    ...Object.fromEntries([...'&%$#_{}'].map((special) => [special, `\\${special}`])),
  }),
);

export function escapeLatex(text: string): string {
  return [...printable(text)].map((character) => LATEX.get(character) ?? character).join('');
}
