import { LRUCache } from 'lru-cache';
import { withRoom } from '../../models/arrays.js';
import { ENTRY_PAIR_COUNT, ENTRY_WORDS, packLink, pairHead } from '../../models/phrases/layout.js';
import { Cells, PhrasePair } from '../../models/phrases/pair.js';
import type { PhraseTable } from '../../models/phrases/table.js';
import { escapeReserved } from '../../models/tokens.js';
import type { GivenTranslation } from '../constraints/markup.js';
import type { PairInHand } from '../features/feature.js';
import type { FeatureSet } from '../features/feature-set.js';
import type { Token } from '../lattice/lattice.js';
import type { SearchSettings } from '../settings.js';
import { GivenEntry, makeGivenEntry } from './given-entry.js';
import { OPTION_ESTIMATE, OPTION_PAIR, OPTION_SCORE, type OptionStore } from './option-store.js';

const CACHE_BYTES = 1 << 23;
const CACHE_ENTRY_OVERHEAD = 200;

/** A table entry for an unknown word: one pair with scores of 0, which copies the word or drops it. */
export function unknownEntry(scoreCount: number, copies: boolean): Cells {
  const cells = new Int32Array(ENTRY_WORDS + 2 + scoreCount + 2);
  cells[0] = 1;
  cells[ENTRY_PAIR_COUNT] = 1;
  cells[ENTRY_WORDS + 1] = copies ? pairHead(1, 1) : pairHead(0, 0);
  cells[cells.length - 1] = packLink(0, 0);
  return new Cells(cells);
}

/** Makes a source phrase's options: ranks its pairs, keeps those within the table limit, and remembers the result. */
export class OptionMaker implements PairInHand {
  readonly pair: PhrasePair;
  unknownWord: string | undefined = undefined;
  private unknownToken: Token | undefined = undefined;
  private entry: number = 0;
  /** Set while given translations are in hand. */
  private spellings: readonly string[] | undefined = undefined;
  private readonly copyEntry: Cells;
  private readonly dropEntry: Cells;
  private readonly cache: LRUCache<number, Int32Array> = new LRUCache({
    maxSize: CACHE_BYTES,
    sizeCalculation: (options): number => options.byteLength + CACHE_ENTRY_OVERHEAD,
  });
  /** The best pairs so far, best first: where each stands, its score, and its score with its estimate. */
  private keptAt: Int32Array = new Int32Array(64);
  private scores: Float64Array = new Float64Array(64);
  private estimates: Float64Array = new Float64Array(64);

  constructor(
    private readonly table: PhraseTable,
    private readonly translationScoreCount: number,
    private readonly features: FeatureSet,
    private readonly options: OptionStore,
    readonly optionCells: number,
    private readonly settings: SearchSettings,
    /** A pair whose estimate is further than this below the best one's is as if beyond the table limit. */
    private readonly reach: number,
  ) {
    const { scoreCount } = table;
    this.pair = new PhrasePair(scoreCount);
    this.copyEntry = unknownEntry(scoreCount, true);
    this.dropEntry = unknownEntry(scoreCount, false);
  }

  /** Appends the options of a table entry to the store. */
  addEntry(cells: Cells, entry: number, key: number): void {
    const { options } = this;
    const cached = this.cache.get(key);
    if (cached) {
      const first = options.reserve(cached.length);
      options.cells.set(cached, first);
      return;
    }
    const first = options.size;
    this.makeOptions(this.openEntry(cells, entry, undefined), entry);
    this.cache.set(key, options.cells.slice(first, options.size));
  }

  addUnknown(token: Token): void {
    this.makeOptions(this.openEntry(undefined, 0, token), 0);
  }

  /** Appends an option for each translation, whatever the table limit. Their entry is at 0 of the cells returned. */
  addGiven(source: Int32Array, translations: readonly GivenTranslation[]): Cells {
    const cells = makeGivenEntry(this.table, this.translationScoreCount, source, translations);
    this.makeOptions(this.openEntry(cells, 0, undefined), 0, 0);
    return cells;
  }

  /** Takes an entry's first pair in hand, or without `cells` the pair of an unknown word. Gives the pair count. */
  private openEntry(cells: Cells | undefined, entry: number, token: Token | undefined): number {
    this.unknownToken = cells ? undefined : token;
    this.unknownWord = this.unknownToken?.surface ?? this.unknownToken?.word;
    this.entry = entry;
    this.spellings = cells instanceof GivenEntry ? cells.spellings : undefined;
    if (cells) return this.pair.openEntry(cells, entry);
    const drops = this.settings.dropUnknown && !/\d/.test(this.unknownWord ?? '');
    return this.pair.openEntry(drops ? this.dropEntry : this.copyEntry, 0);
  }

  sourceWord(index: number): number {
    if (this.unknownToken) return this.table.sourceWords.find(escapeReserved(this.unknownToken.word));
    return this.pair.cells.ints[this.entry + ENTRY_WORDS + index];
  }

  outsideWord(index: number): string | undefined {
    if (this.spellings === undefined) return this.unknownWord;
    const word = this.pair.word(index);
    return word < 0 ? this.spellings[~word] : undefined;
  }

  /** Takes the pair of an option in hand. `token` is its first source word. */
  openOption(cells: Cells | undefined, entry: number, token: Token, option: number): void {
    this.openEntry(cells, entry, token);
    this.pair.moveTo(entry + this.options.cells[option + OPTION_PAIR]);
  }

  /** The target words in hand, as the models spell them. */
  target(): string[] {
    return Array.from({ length: this.pair.targetLength }, (_, index) =>
      escapeReserved(this.outsideWord(index) ?? this.table.targetWords.word(this.pair.word(index))),
    );
  }

  scorePair(): void {
    const { scorePair, tally } = this.features;
    for (let index = 0; index < scorePair.length; index++) scorePair[index].scorePair(this, tally);
  }

  private makeOptions(pairCount: number, entry: number, tableLimit: number = this.settings.tableLimit): void {
    const count = this.keepBestPairs(pairCount, tableLimit);
    const { options, optionCells, pair, keptAt, scores, estimates } = this;
    const { notePair, tally } = this.features;
    // Options are drafted behind their final place, since the features' notes may change their order.
    const first = options.reserve(2 * count * optionCells);
    const drafts = first + count * optionCells;
    const { cells, floats } = options;
    cells.fill(0, drafts, options.size);
    for (let index = 0; index < count; index++) {
      const at = drafts + index * optionCells;
      pair.moveTo(keptAt[index]);
      tally.reset();
      for (let feature = 0; feature < notePair.length; feature++) notePair[feature].notePair(this, at, tally);
      floats[at + OPTION_SCORE] = scores[index];
      floats[at + OPTION_ESTIMATE] = estimates[index] + tally.estimate;
      cells[at + OPTION_PAIR] = pair.at - entry;
      // Up to `index`, `keptAt` lists the drafts in place of their pairs, best estimate first.
      let place = index;
      for (; place > 0 && floats[keptAt[place - 1] + OPTION_ESTIMATE] < floats[at + OPTION_ESTIMATE]; place--) {
        keptAt[place] = keptAt[place - 1];
      }
      keptAt[place] = at;
    }
    for (let index = 0; index < count; index++) {
      for (let cell = 0; cell < optionCells; cell++)
        cells[first + index * optionCells + cell] = cells[keptAt[index] + cell];
    }
    options.size = drafts;
  }

  /** Sorts the pairs within the table limit into `keptAt`, `scores` and `estimates`, and gives their number. */
  private keepBestPairs(pairCount: number, tableLimit: number): number {
    const limit = Math.min(pairCount, tableLimit || Infinity);
    this.keptAt = withRoom(this.keptAt, limit + 1);
    this.scores = withRoom(this.scores, limit + 1);
    this.estimates = withRoom(this.estimates, limit + 1);
    const { pair, keptAt, scores, estimates } = this;
    const { estimatePair, tally } = this.features;
    for (let index = 0; index < pairCount; index++) {
      if (index > 0) pair.moveTo(pair.end);
      tally.reset();
      this.scorePair();
      for (let feature = 0; feature < estimatePair.length; feature++) estimatePair[feature].estimatePair(this, tally);
      const estimate = tally.score + tally.estimate;
      let place = Math.min(index, limit);
      for (; place > 0 && estimates[place - 1] < estimate; place--) {
        keptAt[place] = keptAt[place - 1];
        scores[place] = scores[place - 1];
        estimates[place] = estimates[place - 1];
      }
      keptAt[place] = pair.at;
      scores[place] = tally.score;
      estimates[place] = estimate;
    }
    let count = limit;
    if (tableLimit > 0) while (count > 1 && estimates[count - 1] < estimates[0] - this.reach) count--;
    return count;
  }
}
