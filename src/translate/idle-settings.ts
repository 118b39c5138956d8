import { mergeSearchOptions } from '../../decoder/settings.js';
import { noticeIdleFormat } from '../input/format.js';
import type { Reporter } from '../io/reporter.js';
import { checkSearch } from '../options/check.js';
import type { DecodeOptions } from '../system/decode-options.js';
import type { SystemData } from '../system/system.js';

/** Says which of the given settings can have no effect, since none is dropped in silence. */
export function noticeIdleSettings(
  { features, defaults, preprocessing }: SystemData,
  options: DecodeOptions,
  reporter: Reporter,
): void {
  const has = (type: string): boolean => features.some((feature) => feature.type === type);
  const search = mergeSearchOptions(defaults.search ?? {}, options.search ?? {});
  if (search.popLimit !== undefined && checkSearch(search).algorithm === 'stack') {
    reporter.notice('stack search has no pop limit; give --search-algorithm cube to use it');
  }
  if (options.search?.margin !== undefined && checkSearch(search).algorithm === 'stack') {
    reporter.notice('stack search has no margin; give --search-algorithm cube to use it');
  } else if (options.search?.margin !== undefined && options.search.popLimit !== undefined) {
    reporter.notice('the margin takes the place of the pop limit, which is not used');
  }
  if ((options.inputType ?? 'text') !== 'text' && !has('input')) {
    reporter.notice('the system has no InputFeature, so the scores on the arcs count for nothing');
  }
  const unread = preprocessing?.preorder ? options.chunks : (options.tags ?? options.chunks);
  if (unread !== undefined && !has('waw')) {
    reporter.notice('only a WaW model reads tags and chunks, and the system has none; give one with --waw');
  }
  noticeIdleFormat(options, reporter);
  if ((options.nbestSegmentation || options.nbestLinks) && !options.nbestList) {
    reporter.notice('segmentation and links are asked for in the n-best list, but there is none; give --n-best-list');
  }
}
