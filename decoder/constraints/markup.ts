import { DataError, LimitError, type Place, UsageError } from '../../models/errors.js';
import { MAX_PHRASE_WORDS } from '../../models/phrases/layout.js';
import { splitTokens } from '../../models/tokens.js';

/** The words from `start` up to, but without, `end`. They count from 0. */
export interface Stretch {
  start: number;
  end: number;
}

/** Several for one stretch are alternatives. */
export interface GivenTranslation extends Stretch {
  /** Tokens, as the models spell them. With none, the stretch is left out. */
  target: readonly string[];
  /** Default: 1. */
  probability?: number;
}

const POLICIES = ['exclusive', 'inclusive', 'constraint'] as const;

/** What a caller demands of one sentence's translation. */
export interface Markup {
  translations?: readonly GivenTranslation[];
  /**
   * Which of the table's pairs may touch a stretch with given translations: none (`exclusive`, the default), all
   * (`inclusive`), or those that cover it whole and hold one of them (`constraint`).
   */
  policy?: (typeof POLICIES)[number];
  /** Each is the number of words before it. Nothing is reordered across a wall; one in a zone binds only that zone. */
  walls?: readonly number[];
  /** A zone, once begun, is finished before anything else. */
  zones?: readonly Stretch[];
}

const MAX_MARKS = 10_000;
const MAX_NESTING = 100;

/** Outer stretches come before those that they hold. */
export function outermostFirst(one: Stretch, other: Stretch): number {
  return one.start - other.start || other.end - one.end;
}

export function checkMarkCount(count: number): void {
  if (count > MAX_MARKS) throw new LimitError(`the markup has over ${MAX_MARKS} parts; use fewer`);
}

function problemOf({ start, end, target, probability = 1 }: GivenTranslation): string | undefined {
  if (!(probability >= 0 && probability < Infinity)) return 'a probability must be a number from 0 up; correct it';
  if (Math.max(end - start, target.length) > MAX_PHRASE_WORDS) {
    return `a given translation may have ${MAX_PHRASE_WORDS} words on each side; split it`;
  }
  const isToken = (word: string): boolean => splitTokens(word)[0] === word;
  return target.every(isToken) ? undefined : 'a target token is empty or holds a space; give one token each';
}

/** Markup that passes leaves a complete translation, whatever the distortion limit. */
export function checkMarkup(markup: Markup, wordCount: number, places?: ReadonlyMap<Stretch, Place>): void {
  const { translations = [], policy = 'exclusive', walls = [], zones = [] } = markup;
  if (!POLICIES.includes(policy)) throw new UsageError(`the policy is one of ${POLICIES.join(', ')}, not ${policy}`);
  checkMarkCount(translations.length + walls.length + zones.length);
  const isEdge = (edge: number): boolean => Number.isInteger(edge) && edge >= 0 && edge <= wordCount;
  if (!walls.every(isEdge)) throw new DataError(`a wall lies outside the ${wordCount} words; move it`);
  const given = new Set<Stretch>(translations);
  const open: Stretch[] = [];
  for (const stretch of [...zones, ...translations].sort(outermostFirst)) {
    const { start, end } = stretch;
    const place = places?.get(stretch);
    if (!(isEdge(start) && isEdge(end) && start < end)) {
      throw new DataError(`a zone or translation must cover some of the ${wordCount} words; move it`, place);
    }
    const problem = given.has(stretch) && problemOf(stretch as GivenTranslation);
    if (problem) throw new DataError(problem, place);
    while (open.length > 0 && open[open.length - 1].end <= start) open.pop();
    const outer = open.at(-1);
    if (outer && outer.end < end) throw new DataError('two marked stretches cross; nest them, or part them', place);
    const holds = (other: Stretch): boolean => given.has(other) && outermostFirst(other, stretch) !== 0;
    if (policy !== 'inclusive' && given.has(stretch) && open.some(holds)) {
      throw new DataError('one given translation lies inside another; remove one, or use the policy inclusive', place);
    }
    if (outer && outermostFirst(outer, stretch) === 0) open.pop();
    if (open.push(stretch) > MAX_NESTING) throw new LimitError(`markup is nested over ${MAX_NESTING} deep; flatten it`);
  }
}

/** The same markup where each word may have become several. `edge` gives the new place of an old one. */
export function moveMarkup(markup: Markup, edge: (old: number) => number): Markup {
  const move = <T extends Stretch>(stretch: T): T => ({
    ...stretch,
    start: edge(stretch.start),
    end: edge(stretch.end),
  });
  const { translations, policy, walls, zones } = markup;
  return { translations: translations?.map(move), policy, walls: walls?.map(edge), zones: zones?.map(move) };
}

/** The places that preordering may move no word across, if the markup is to keep its meaning. */
export function edgesOf({ translations = [], walls = [], zones = [] }: Markup): Set<number> {
  const edges = new Set([...walls, ...zones.flatMap(({ start, end }) => [start, end])]);
  for (const { start, end } of translations) for (let edge = start; edge <= end; edge++) edges.add(edge);
  return edges;
}
