import { UsageError } from '../../models/errors.js';
import { flagOf } from '../declaration.js';
import { resolveSettings, SEARCH_OPTIONS, type SearchSettings } from '../settings.js';

const BY_SPAN = '--max-chart-span limits its rules and their reordering';

/** The settings that a chart cannot honour, each with the cure for giving it, if there is a better one than none. */
const PHRASE_SEARCH: Partial<Record<keyof SearchSettings, string | undefined>> = {
  algorithm: 'give a --pop-limit, for cube pruning',
  margin: 'give a --pop-limit',
  distortionLimit: BY_SPAN,
  maxPhraseLength: BY_SPAN,
  earlyDistortion: undefined,
  lookahead: undefined,
  wawPruning: undefined,
  contextPruning: undefined,
};

export const PHRASE_SEARCH_KEYS: readonly string[] = Object.keys(PHRASE_SEARCH);

export function phraseBasedOnly(what: string, cure: string = 'leave it out'): UsageError {
  return new UsageError(`${what} is for phrase-based systems, and this one is hierarchical; ${cure}`);
}

/** Refuses each setting of the other kind of search, unless it is at its default. */
export function checkKindOfSearch(settings: SearchSettings, hierarchical: boolean): void {
  if (!hierarchical && settings.maxChartSpan !== undefined)
    throw new UsageError('--max-chart-span is for hierarchical systems, and this one is phrase-based; leave it out');
  const usual = resolveSettings({});
  const key = (PHRASE_SEARCH_KEYS as (keyof SearchSettings)[]).find((own) => settings[own] !== usual[own]);
  if (!hierarchical || !key) return;
  const flag = `--${flagOf(key, SEARCH_OPTIONS[key])}`;
  throw phraseBasedOnly(key === 'algorithm' ? 'stack search' : flag, PHRASE_SEARCH[key]);
}
