import { FIRST_ROOM, withRoom } from '../../models/arrays.js';
import { LimitError } from '../../models/errors.js';
import { HASH_SEED, mixHash } from '../../models/hash.js';
import { ENTRY_PAIR_COUNT, MAX_PHRASE_WORDS } from '../../models/phrases/layout.js';
import type { Cells } from '../../models/phrases/pair.js';
import { NO_ENTRY, type PhraseTable } from '../../models/phrases/table.js';
import { escapeReserved } from '../../models/tokens.js';
import { NO_WORD } from '../../models/vocabulary.js';
import { type GivenStretch, type Givens, meets } from '../constraints/givens.js';
import type { ReferenceRule } from '../constraints/reference.js';
import type { FeatureContext } from '../features/feature.js';
import type { FeatureSet } from '../features/feature-set.js';
import type { LatticeShape } from '../lattice/shape.js';
import type { OptionMaker } from './option-maker.js';
import { OPTION_ESTIMATE, type OptionStore } from './option-store.js';
import { SpanOptions } from './span-options.js';
import type { Spans } from './spans.js';

const MAX_SPANS = 1_000_000;

/** Finds every path of the lattice that the phrase table can translate. */
export class SpanCollector {
  private readonly table: PhraseTable;
  private readonly shape: LatticeShape;
  private readonly spans: Spans;
  private readonly options: OptionStore;
  private readonly maxLength: number;
  private readonly path: Int32Array = new Int32Array(MAX_PHRASE_WORDS);
  private readonly words: Int32Array = new Int32Array(MAX_PHRASE_WORDS);
  private arcWords: Int32Array = new Int32Array(FIRST_ROOM);
  /** For each table entry met in this input, its place in `optionRanges`. Lattices repeat phrases often. */
  private readonly rangeOfEntry: Map<number, number> = new Map();
  /** Pairs of a first option and the one after the last. */
  private readonly optionRanges: number[] = [];
  private readonly spanOptions: SpanOptions | undefined;
  private givens: Givens | undefined = undefined;

  constructor(
    context: Omit<FeatureContext, 'slot'>,
    private readonly features: FeatureSet,
    private readonly maker: OptionMaker,
    private readonly reference: ReferenceRule | undefined,
  ) {
    this.table = context.table;
    this.shape = context.shape;
    this.spans = context.spans;
    this.options = context.options;
    this.maxLength = Math.min(context.settings.maxPhraseLength, MAX_PHRASE_WORDS);
    this.spanOptions =
      features.scoreOption.length > 0 ? new SpanOptions(features, maker, this.spans, this.options) : undefined;
  }

  collect(givens: Givens | undefined): void {
    const { shape, spans } = this;
    const { arcs } = shape;
    this.givens = givens;
    spans.clear();
    this.options.size = 0;
    this.spanOptions?.clear();
    this.rangeOfEntry.clear();
    this.optionRanges.length = 0;
    this.arcWords = withRoom(this.arcWords, arcs.length);
    for (let arc = 0; arc < arcs.length; arc++) {
      this.arcWords[arc] = this.table.sourceWords.find(escapeReserved(arcs[arc].word));
    }
    for (let node = 0; node <= shape.end; node++) {
      spans.firstAt[node] = spans.count;
      this.extendPath(node, 0, HASH_SEED);
      if (givens) for (const stretch of givens.startingAt(shape.depth[node])) this.extendGivenPath(node, 0, stretch);
    }
    spans.firstAt[shape.end + 1] = spans.count;
  }

  /** Tries each arc of `node` as the next word of the path in hand, which has `length` words so far. */
  private extendPath(node: number, length: number, pathHash: number): void {
    const { table, shape, options } = this;
    for (let arc = shape.firstArc[node]; arc < shape.firstArc[node + 1]; arc++) {
      const word = this.arcWords[arc];
      const hash = mixHash(pathHash, word);
      this.path[length] = arc;
      this.words[length] = word;
      const entry = word === NO_WORD ? NO_ENTRY : table.find(this.words, length + 1, hash);
      const firstOption = options.size;
      if (entry !== NO_ENTRY && table.cells.ints[entry + ENTRY_PAIR_COUNT] > 0) this.addKnown(length + 1, entry);
      else if (length === 0 && (this.givens?.copies(shape.depth[node]) ?? true)) {
        this.maker.addUnknown(shape.arcs[arc]);
        this.offer(1, undefined, 0, firstOption, options.size);
      }
      if (entry !== NO_ENTRY && length + 1 < this.maxLength) this.extendPath(shape.arcs[arc].to, length + 1, hash);
    }
  }

  private addKnown(length: number, entry: number): void {
    const { options, optionRanges } = this;
    const { cells, key } = this.table;
    let range = this.rangeOfEntry.get(key);
    if (range === undefined) {
      const firstOption = options.size;
      this.maker.addEntry(cells, entry, key);
      range = optionRanges.push(firstOption, options.size) - 2;
      this.rangeOfEntry.set(key, range);
    }
    if (this.givens)
      this.offerAllowedByMarkup(this.givens, length, cells, entry, optionRanges[range], optionRanges[range + 1]);
    else this.offer(length, cells, entry, optionRanges[range], optionRanges[range + 1]);
  }

  private extendGivenPath(node: number, length: number, stretch: GivenStretch): void {
    const { shape, options } = this;
    if (length === stretch.end - stretch.start) {
      const firstOption = options.size;
      const cells = this.maker.addGiven(this.words.subarray(0, length), stretch.translations);
      this.offer(length, cells, 0, firstOption, options.size);
      return;
    }
    for (let arc = shape.firstArc[node]; arc < shape.firstArc[node + 1]; arc++) {
      this.path[length] = arc;
      this.words[length] = this.arcWords[arc];
      this.extendGivenPath(shape.arcs[arc].to, length + 1, stretch);
    }
  }

  /** Offers those of the table's options that the given translations leave. */
  private offerAllowedByMarkup(
    givens: Givens,
    length: number,
    cells: Cells,
    entry: number,
    firstOption: number,
    endOption: number,
  ): void {
    const { shape, options, maker } = this;
    const arc = shape.arcs[this.path[0]];
    const demands = givens.demands(shape.depth[arc.from], shape.depth[arc.from] + length);
    if (demands?.length === 0) this.offer(length, cells, entry, firstOption, endOption);
    if (!demands?.length) return;
    const firstCopy = options.size;
    for (let option = firstOption; option < endOption; option += maker.optionCells) {
      maker.openOption(cells, entry, arc, option);
      if (!meets(maker.target(), demands)) continue;
      const copy = options.reserve(maker.optionCells);
      options.cells.copyWithin(copy, option, option + maker.optionCells);
    }
    if (options.size > firstCopy) this.offer(length, cells, entry, firstCopy, options.size);
  }

  /** Makes a span of the path in hand or, in a forced search, one for each option and place in the reference. */
  private offer(length: number, cells: Cells | undefined, entry: number, firstOption: number, endOption: number): void {
    const { reference, maker } = this;
    if (!reference) {
      this.addSpan(length, cells, entry, firstOption, endOption);
      return;
    }
    for (let option = firstOption; option < endOption; option += maker.optionCells) {
      maker.openOption(cells, entry, this.shape.arcs[this.path[0]], option);
      const target = maker.target();
      for (const place of reference.placesOf(target)) {
        reference.assign(this.spans.count, place, target.length);
        this.addSpan(length, cells, entry, option, option + maker.optionCells);
      }
    }
  }

  private addSpan(
    length: number,
    cells: Cells | undefined,
    entry: number,
    firstOption: number,
    endOption: number,
  ): void {
    const { spans } = this;
    const { scorePath, tally } = this.features;
    if (spans.count === MAX_SPANS) throw new LimitError(`the lattice holds over ${MAX_SPANS} phrases; prune it`);
    const span = spans.add(this.path, length);
    spans.cells.push(cells);
    spans.entry[span] = entry;
    spans.firstOption[span] = firstOption;
    spans.endOption[span] = endOption;
    this.spanOptions?.fit(span);
    tally.reset();
    for (let index = 0; index < scorePath.length; index++) scorePath[index].scorePath(span, tally);
    spans.pathScore[span] = tally.score;
    spans.pathEstimate[span] = tally.estimate;
    spans.bestEstimate[span] =
      tally.score + tally.estimate + this.options.floats[spans.firstOption[span] + OPTION_ESTIMATE];
  }
}
