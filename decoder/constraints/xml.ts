import { DataError, type Place, quote, UsageError } from '../../models/errors.js';
import { parseDecimal, splitTokens } from '../../models/tokens.js';
import { checkPathWords, type Token } from '../lattice/lattice.js';
import { checkMarkCount, checkMarkup, type GivenTranslation, type Markup, type Stretch } from './markup.js';

export interface MarkedSentence {
  tokens: readonly (string | Token)[];
  markup: Markup;
}

export interface MarkupOptions {
  /** `ignore` leaves out the given translations, and keeps walls and zones (default: `exclusive`). */
  policy?: Markup['policy'] | 'ignore';
  /** What opens and closes a tag (default: `<` and `>`). */
  brackets?: readonly [string, string];
}

interface Element {
  name: string;
  attributes: Map<string, string>;
  /** The words before it. */
  start: number;
  place: Place;
}

const TAG_START: RegExp = /\/?[A-Za-z]/y;
const NAME: RegExp = /[A-Za-z_][\w.:-]*/y;
const SPACES: RegExp = /\s*/y;
const EQUALS: RegExp = /\s*=\s*/y;

/** Tags by which Moses changes its models from inside the input. */
const REFUSED_TAGS: ReadonlySet<string> = new Set(['update', 'weight-overwrite', 'coord', 'dlt']);

export function checkBrackets(brackets: readonly string[]): void {
  if (brackets.length === 2 && brackets.every((bracket) => /^[^\s\w"'=/]+$/.test(bracket))) return;
  throw new UsageError(
    `the brackets of markup are two runs of symbols, such as "{{ }}", not ${quote(brackets.join(' '))}`,
  );
}

class MarkupParser {
  readonly tokens: string[] = [];
  readonly translations: GivenTranslation[] = [];
  readonly walls: number[] = [];
  readonly zones: Stretch[] = [];
  readonly places: Map<Stretch, Place> = new Map();
  private readonly open: Element[] = [];
  private at: number = 0;

  constructor(
    private readonly text: string,
    private readonly left: string,
    private readonly right: string,
  ) {}

  parse(): void {
    const { text, left } = this;
    while (this.at < text.length) {
      const tagAt = this.nextTag();
      const words = splitTokens(text.slice(this.at, tagAt));
      checkPathWords(this.tokens.length + words.length);
      this.tokens.push(...words);
      this.at = tagAt + left.length;
      if (tagAt < text.length) this.readTag({ column: tagAt + 1 });
    }
    const last = this.open.pop();
    if (last) throw new DataError(`the tag ${quote(last.name)} is never closed; ${this.closeOrEscape}`, last.place);
  }

  private get closeOrEscape(): string {
    return `close it or, if it is a word, escape its ${this.left}`;
  }

  /** A bracket that no name follows belongs to a word. */
  private nextTag(): number {
    const { text, left } = this;
    for (let at = text.indexOf(left, this.at); at >= 0; at = text.indexOf(left, at + 1)) {
      TAG_START.lastIndex = at + left.length;
      if (TAG_START.test(text)) return at;
    }
    return text.length;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? '';
    this.at += found.length;
    return found;
  }

  private skip(literal: string): boolean {
    this.match(SPACES);
    const found = this.text.startsWith(literal, this.at);
    if (found) this.at += literal.length;
    return found;
  }

  private readTag(place: Place): void {
    const closes = this.skip('/');
    const name = this.match(NAME);
    const attributes = new Map<string, string>();
    let empty = false;
    while (!this.skip(this.right)) {
      if (this.at === this.text.length || closes || empty) {
        throw new DataError(`the tag ${quote(name)} lacks its ${this.right}; ${this.closeOrEscape}`, place);
      }
      empty = this.skip('/');
      if (!empty) this.readAttribute(attributes);
    }
    if (!closes) checkMarkCount(this.open.push({ name, attributes, start: this.tokens.length, place }));
    if (!closes && !empty) return;
    const element = this.open.pop();
    if (!element) throw new DataError(`the tag ${quote(name)} is closed, but was never opened; remove it`, place);
    if (element.name !== name) {
      throw new DataError(`${quote(name)} is closed while ${quote(element.name)} is open; close that first`, place);
    }
    this.interpret(element);
    checkMarkCount(this.translations.length + this.walls.length + this.zones.length);
  }

  private readAttribute(attributes: Map<string, string>): void {
    const { text } = this;
    const place = { column: this.at + 1 };
    const name = this.match(NAME);
    const mark = name !== '' && this.match(EQUALS) !== '' ? text[this.at] : undefined;
    if (mark !== '"' && mark !== "'") throw new DataError('this is no attribute; write it as name="value"', place);
    if (attributes.has(name)) throw new DataError(`${quote(name)} is given twice; part alternatives with ||`, place);
    let end = text.indexOf(mark, this.at + 1);
    while (end >= 0 && text[end - 1] === '\\') end = text.indexOf(mark, end + 1);
    if (end < 0) throw new DataError(`the value of ${quote(name)} never ends; close it with ${mark}`, place);
    checkMarkCount(attributes.set(name, text.slice(this.at + 1, end).replaceAll(`\\${mark}`, mark)).size);
    this.at = end + 1;
  }

  private interpret(element: Element): void {
    const { name, attributes, place } = element;
    if (REFUSED_TAGS.has(name)) throw new DataError(`the tag ${quote(name)} is not supported; remove it`, place);
    if (name === 'ne' && attributes.has('entity')) {
      throw new DataError('placeholders are not supported; put the entity in translation=, and remove entity=', place);
    }
    const stretch = this.stretchOf(element);
    if (name === 'wall') {
      checkMarkCount(stretch.end - stretch.start);
      for (let wall = stretch.start; wall <= stretch.end; wall++) this.walls.push(wall);
    } else if (name === 'zone') {
      this.zones.push(stretch);
      this.places.set(stretch, place);
    } else this.addTranslations(element, stretch);
  }

  private stretchOf({ attributes, start, place }: Element): Stretch {
    const span = attributes.get('span');
    if (span === undefined) return { start, end: this.tokens.length };
    const [, first, last = first] = /^(\d{1,9})(?:-(\d{1,9}))?$/.exec(span) ?? [];
    if (Number(first) <= Number(last)) return { start: Number(first), end: Number(last) + 1 };
    throw new DataError(`${quote(span)} is no span; write its first and last word, from 0, as in "2-4"`, place);
  }

  private addTranslations({ attributes, place }: Element, stretch: Stretch): void {
    // Older input for Moses says `english`.
    const targets = ['translation', 'english'].flatMap((key) => attributes.get(key)?.split('||') ?? []);
    const probabilities = attributes.get('prob')?.split('||');
    checkMarkCount(targets.length);
    if (probabilities && probabilities.length !== targets.length) {
      const counts = `${targets.length} translations and ${probabilities.length} probabilities`;
      throw new DataError(`there are ${counts}; give one for each, parted by ||`, place);
    }
    for (const [index, text] of targets.entries()) {
      const target = splitTokens(text);
      if (target.length === 0) throw new DataError('a translation is empty; give its words, or remove it', place);
      const translation = { ...stretch, target, probability: parseDecimal(probabilities?.[index].trim() ?? '1') };
      this.translations.push(translation);
      this.places.set(translation, place);
    }
  }
}

/** Reads a line with Moses's XML markup. Entities stay as they are written, since that is how models spell them. */
export function parseMarkup(text: string, options: MarkupOptions = {}): MarkedSentence & { tokens: string[] } {
  const { policy = 'exclusive', brackets = ['<', '>'] } = options;
  checkBrackets(brackets);
  const parser = new MarkupParser(text, ...brackets);
  parser.parse();
  const { tokens, translations, walls, zones, places } = parser;
  const markup = policy === 'ignore' ? { walls, zones } : { translations, policy, walls, zones };
  checkMarkup(markup, tokens.length, places);
  return { tokens, markup };
}
