type Attributes = Readonly<Record<string, string | number>>;
type Child = Node | string;

/** A drawing may shrink to this share of its size to fit its pane. One that is still too wide scrolls at full size. */
const LEAST_SCALE = 0.7;
const LONGEST_LABEL = 28;

/** Strings become text nodes, so nothing from an input or a model is ever read as markup. */
function filled<Made extends Element>(element: Made, attributes: Attributes, children: readonly Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function find<Found extends Element = HTMLElement>(selector: string, within: ParentNode = document): Found {
  const found = within.querySelector<Found>(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

export function note(text: string): HTMLElement {
  return html('p', { class: 'note' }, text);
}

export function shortened(word: string, longest: number = LONGEST_LABEL): string {
  const letters = [...word];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join('')}…` : word;
}

const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;

export function textWidth(text: string, pixels: number = 13): number {
  ruler.font = `${pixels}px system-ui, sans-serif`;
  return Math.ceil(ruler.measureText(text).width);
}

export interface Drawing {
  width: number;
  height: number;
  /** For those who cannot see it. */
  label: string;
  shapes: SVGElement[];
}

/** A drawing in a box that is `room` pixels wide, which the keyboard can scroll. */
export function figure({ width, height, label, shapes }: Drawing, room: number): HTMLElement {
  const scale = room >= width * LEAST_SCALE ? Math.min(1, room / width) : 1;
  const size = { width: Math.floor(width * scale), height: Math.ceil(height * scale) };
  const picture = svg('svg', { ...size, viewBox: `0 0 ${width} ${height}`, 'aria-hidden': 'true' }, ...shapes);
  return html('div', { class: 'figure', tabindex: 0, role: 'img', 'aria-label': label }, picture);
}

/** With a true minus sign, and none on a zero. */
export function decimal(value: number, digits: number): string {
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}
