import type { GenericSchema } from 'valibot';
import type { Declaration, Declarations } from '../../decoder/declaration.js';
import { checkFactors, WORD_ONLY } from '../../decoder/lattice/factors.js';
import {
  mergeSearchOptions,
  resolveSettings,
  SEARCH_OPTIONS,
  type SearchOptions,
  type SearchSettings,
} from '../../decoder/settings.js';
import { quote } from '../../models/errors.js';
import { FORMAT_OPTIONS } from '../input/options.js';
import { objectSchema, problemWith, schemaOf, takes } from '../options/schema.js';
import { v } from '../options/valibot.js';
import { REQUEST_LIMITS, type SystemReply, type TranslateRequest } from './protocol.js';
import { bad, Refusal } from './refusal.js';

/** A request that was checked, with every default filled in. */
export interface Order
  extends Required<Omit<TranslateRequest, 'search' | 'latticeScores'>>,
    Pick<TranslateRequest, 'latticeScores'> {
  settings: SearchSettings;
  /** Carries tags and entities through whole, even where the system would not by itself. No request has this key. */
  protect?: boolean;
}

/** The same options, each within the range that a request may ask for. */
function served(options: Declarations): Declarations {
  const narrowed = (option: Declaration): Declaration => {
    if (option.type === 'group') return { ...option, options: served(option.options) };
    return 'served' in option ? { ...option, ...option.served } : option;
  };
  return Object.fromEntries(Object.entries(options).map(([key, option]) => [key, narrowed(option)]));
}

export const TEXTS: GenericSchema = v.union(
  [v.string(), v.array(v.string(takes('a string')))],
  takes('a string, or a list of strings'),
);

const REQUEST: GenericSchema = objectSchema({
  input: TEXTS,
  format: schemaOf({ type: 'choice', choices: ['text', 'tokens', 'lattice'] }),
  factors: schemaOf({ type: 'text', list: 'repeated', expects: 'a name such as "word"' }),
  xmlInput: schemaOf(FORMAT_OPTIONS.xmlInput),
  latticeScores: schemaOf(FORMAT_OPTIONS.latticeScores),
  preorder: schemaOf({ type: 'choice', choices: ['lattice', 'best', 'none'] }),
  search: schemaOf({ type: 'group', options: served(SEARCH_OPTIONS) }),
  nbest: schemaOf({ type: 'integer', least: 1, most: REQUEST_LIMITS.nbest }),
  distinct: schemaOf({ type: 'switch' }),
  include: schemaOf({ type: 'choice', list: 'repeated', choices: ['links', 'phrases', 'features'] }),
});

/** Refuses a request that does not fit the schema, naming the field. */
export function checkFields(schema: GenericSchema, body: unknown): void {
  const problem = problemWith(schema, body);
  if (problem)
    throw bad(`${problem.path.length > 0 ? quote(problem.path.join('.')) : 'the request'} ${problem.message}`);
}

export function checkListLengths(body: unknown, names: readonly string[]): void {
  for (const name of names) {
    const list = (body as Record<string, unknown> | null | undefined)?.[name];
    if (Array.isArray(list) && list.length > REQUEST_LIMITS.inputs)
      throw new Refusal('too-large', `"${name}" has over ${REQUEST_LIMITS.inputs} items; send fewer in one request`);
  }
}

function settingsFor(usual: SearchOptions, search: SearchOptions): SearchSettings {
  const settings = resolveSettings(mergeSearchOptions(usual, search));
  if (settings.algorithm === 'stack' && search.popLimit !== undefined)
    throw bad('stack search has no pop limit; leave "popLimit" out, or give "algorithm": "cube"');
  if (search.margin !== undefined && (settings.algorithm === 'stack' || search.popLimit !== undefined))
    throw bad('a margin takes the place of the pop limit in cube pruning; leave one of them out');
  if (settings.algorithm === 'stack' && search.stackSize === 0)
    throw bad(`stack search needs a "stackSize" from 1 to ${REQUEST_LIMITS.stackSize}`);
  return settings;
}

/** `usual` holds the search options that the system states; it implies the others only after the request's are added. */
export function checkRequest(body: unknown, system: SystemReply, usual: SearchOptions): Order {
  checkListLengths(body, ['input', 'factors', 'include']);
  checkFields(REQUEST, body);
  const request = body as Partial<TranslateRequest>;
  const { defaults } = system;
  const { input, format = defaults.format, nbest = 1, distinct = false, include = [] } = request;
  if (input === undefined) throw bad('the request has no "input"; give a string, or a list of strings');
  if (!system.formats.includes(format)) {
    throw bad(
      'this system does not record how its text was prepared; give "format": "tokens", ' +
        'or start the server with --source-lang, --target-lang and --case',
    );
  }
  if (format === 'text' && request.factors) throw bad('raw text has no factors; give "format": "tokens" or "lattice"');
  const factors = checkFactors(format === 'text' ? WORD_ONLY : (request.factors ?? defaults.factors));
  const xmlInput = request.xmlInput ?? (format === 'tokens' ? defaults.xmlInput : 'pass-through');
  if (format !== 'tokens' && xmlInput !== 'pass-through') throw bad('markup goes with tokens; give "format": "tokens"');
  const { latticeScores } = request;
  if (format !== 'lattice' && latticeScores) throw bad('only a lattice has scores; give "format": "lattice"');
  const preorders = format === 'lattice' || (system.preorders && !factors.includes('position'));
  if (!preorders && (request.preorder ?? 'none') !== 'none') {
    const reason = system.preorders
      ? 'tokens with positions are not preordered'
      : 'the system has no preordering rules';
    throw bad(`${reason}; leave "preorder" out, or send a lattice`);
  }
  const preorder = request.preorder ?? (format === 'lattice' ? 'lattice' : defaults.preorder);
  const settings = settingsFor(usual, request.search ?? {});
  return { input, format, factors, xmlInput, latticeScores, preorder, settings, nbest, distinct, include };
}
