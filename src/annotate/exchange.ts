import { Vocabulary } from '../../models/vocabulary.js';
import { byFrequency, countIds } from '../corpus/frequency.js';
import type { TokenColumn } from '../corpus/token-column.js';
import { type IoOptions, reporterOf } from '../io/reporter.js';
import { TRAIN_CLASSES_OPTIONS } from './options.js';
import type { TaggedTokens } from './pack-lexicon.js';

export const DEFAULT_CLASSES: number = TRAIN_CLASSES_OPTIONS.classes.default;
const MOST_PASSES = 20;
/** A pass that moves a smaller share of the tokens is the last. */
const SETTLED_SHARE = 0.002;
const SMALLEST_GAIN = 1e-6;

const SMALL_N_LOG_N: Float64Array = new Float64Array(1 << 16).map((_, count) => count && count * Math.log(count));

function nLogN(count: number): number {
  return count < 1 << 16 ? SMALL_N_LOG_N[count] : count * Math.log(count);
}

/** The distinct words on one side of each word, with their counts. The id after the last word is a sentence's edge. */
class Neighbours {
  private readonly starts: Uint32Array;
  private readonly words: Int32Array;
  private readonly counts: Int32Array;
  /** Set by `gather`: how often each class stands beside the word, which classes do, and how often the word itself. */
  readonly classCounts: Int32Array;
  readonly classes: Int32Array;
  size: number = 0;
  repeats: number = 0;

  constructor(text: TokenColumn, wordCounts: Int32Array, side: -1 | 1, classCount: number) {
    const { ids } = text;
    const edge = wordCounts.length;
    const ends = new Uint32Array(edge);
    for (let word = 1; word < edge; word++) ends[word] = ends[word - 1] + wordCounts[word - 1];
    const all = new Int32Array(ids.length);
    for (let sentence = 0; sentence < text.sentences; sentence++) {
      const [start, end] = [text.start(sentence), text.start(sentence + 1)];
      for (let at = start; at < end; at++) {
        all[ends[ids[at]]++] = at + side < start || at + side >= end ? edge : ids[at + side];
      }
    }
    this.starts = new Uint32Array(edge + 1);
    const counts = new Int32Array(ids.length);
    const places = new Int32Array(edge + 1).fill(-1);
    let distinct = 0;
    for (let word = 0, at = 0; word < edge; word++) {
      for (; at < ends[word]; at++) {
        const neighbour = all[at];
        if (places[neighbour] < this.starts[word]) {
          places[neighbour] = distinct;
          all[distinct++] = neighbour;
        }
        counts[places[neighbour]]++;
      }
      this.starts[word + 1] = distinct;
    }
    this.words = all.slice(0, distinct);
    this.counts = counts.slice(0, distinct);
    this.classCounts = new Int32Array(classCount + 1);
    this.classes = new Int32Array(classCount + 1);
  }

  gather(word: number, classOf: Uint16Array): void {
    const { classCounts, classes, words, counts } = this;
    for (let at = 0; at < this.size; at++) classCounts[classes[at]] = 0;
    this.size = 0;
    this.repeats = 0;
    for (let at = this.starts[word]; at < this.starts[word + 1]; at++) {
      if (words[at] === word) {
        this.repeats = counts[at];
        continue;
      }
      const wordClass = classOf[words[at]];
      if (classCounts[wordClass] === 0) classes[this.size++] = wordClass;
      classCounts[wordClass] += counts[at];
    }
  }
}

/**
 * Maximises the likelihood of a class bigram model: the sum of n log n over pairs of classes, less twice that over
 * classes. A sentence's edge has a fixed class of its own, after the others.
 */
class Exchange {
  readonly classOf: Uint16Array;
  private readonly width: number;
  private readonly before: Neighbours;
  private readonly after: Neighbours;
  /** Counts of class pairs by [first][second], and again by [second][first], so that both are read along rows. */
  private readonly byFirst: Int32Array;
  private readonly bySecond: Int32Array;
  private readonly totals: Int32Array;
  private readonly gains: Float64Array;
  /** What each class loses by taking `growth` more tokens; NaN until worked out. Words come by frequency, so these last. */
  private readonly growthCosts: Float64Array;
  private growth: number = 0;
  /** What each count in `byFirst` and `bySecond` gains by growing by one, as it does for most words. */
  private readonly stepsByFirst: Float64Array;
  private readonly stepsBySecond: Float64Array;

  constructor(
    text: TokenColumn,
    private readonly wordCounts: Int32Array,
    order: Int32Array,
    private readonly classCount: number,
  ) {
    const width = classCount + 1;
    this.width = width;
    this.before = new Neighbours(text, wordCounts, -1, classCount);
    this.after = new Neighbours(text, wordCounts, 1, classCount);
    this.byFirst = new Int32Array(width * width);
    this.bySecond = new Int32Array(width * width);
    this.totals = new Int32Array(width);
    this.gains = new Float64Array(classCount);
    this.growthCosts = new Float64Array(classCount);
    this.stepsByFirst = new Float64Array(width * width);
    this.stepsBySecond = new Float64Array(width * width);
    // The most frequent words start with a class each, and all others share the last.
    this.classOf = new Uint16Array(order.length + 1).fill(classCount - 1);
    this.classOf[order.length] = classCount;
    for (let rank = 0; rank < classCount; rank++) this.classOf[order[rank]] = rank;
    const { ids } = text;
    for (let sentence = 0; sentence < text.sentences; sentence++) {
      let previous = classCount;
      for (let at = text.start(sentence); at < text.start(sentence + 1); at++) {
        const current = this.classOf[ids[at]];
        this.addPairs(previous, current, 1);
        this.totals[current]++;
        previous = current;
      }
      this.addPairs(previous, classCount, 1);
    }
  }

  /** Moves the word to its best class, and says whether that is a new one. */
  improve(word: number): boolean {
    const { classOf, gains } = this;
    const old = classOf[word];
    const count = this.wordCounts[word];
    // Emptying a class never raises the likelihood.
    if (this.totals[old] === count) return false;
    this.before.gather(word, classOf);
    this.after.gather(word, classOf);
    this.place(old, count, -1);
    this.computeGains(count);
    let best = old;
    for (let target = 0; target < this.classCount; target++) {
      if (gains[target] > gains[best] + SMALLEST_GAIN) best = target;
    }
    this.place(best, count, 1);
    classOf[word] = best;
    return best !== old;
  }

  private addPairs(first: number, second: number, count: number): void {
    const at = first * this.width + second;
    const mirrored = second * this.width + first;
    this.byFirst[at] += count;
    this.bySecond[mirrored] += count;
    this.stepsByFirst[at] = nLogN(this.byFirst[at] + 1) - nLogN(this.byFirst[at]);
    this.stepsBySecond[mirrored] = this.stepsByFirst[at];
  }

  /** Adds the gathered word to a class, or takes it out. */
  private place(target: number, count: number, sign: 1 | -1): void {
    const { before, after } = this;
    for (let at = 0; at < before.size; at++) {
      this.addPairs(before.classes[at], target, sign * before.classCounts[before.classes[at]]);
    }
    for (let at = 0; at < after.size; at++) {
      this.addPairs(target, after.classes[at], sign * after.classCounts[after.classes[at]]);
    }
    this.addPairs(target, target, sign * after.repeats);
    this.totals[target] += sign * count;
    this.growthCosts[target] = Number.NaN;
  }

  private computeGains(count: number): void {
    const { before, after, gains, totals, growthCosts } = this;
    if (count !== this.growth) growthCosts.fill(Number.NaN);
    this.growth = count;
    for (let target = 0; target < this.classCount; target++) {
      if (Number.isNaN(growthCosts[target]))
        growthCosts[target] = 2 * (nLogN(totals[target]) - nLogN(totals[target] + count));
      gains[target] = growthCosts[target];
      const left = before.classCounts[target];
      const right = after.classCounts[target];
      if (after.repeats === 0 && (left === 0 || right === 0)) continue;
      // The class's pair with itself grows from both sides at once, which the two sums below take one at a time.
      const own = this.byFirst[target * this.width + target];
      gains[target] += nLogN(own + left + right + after.repeats) - nLogN(own + left) - nLogN(own + right) + nLogN(own);
    }
    this.addGains(before, this.byFirst, this.stepsByFirst);
    this.addGains(after, this.bySecond, this.stepsBySecond);
  }

  private addGains(side: Neighbours, pairs: Int32Array, steps: Float64Array): void {
    const { gains, classCount } = this;
    for (let at = 0; at < side.size; at++) {
      const row = side.classes[at] * this.width;
      const count = side.classCounts[side.classes[at]];
      if (count === 1) for (let target = 0; target < classCount; target++) gains[target] += steps[row + target];
      else
        for (let target = 0; target < classCount; target++)
          gains[target] += nLogN(pairs[row + target] + count) - nLogN(pairs[row + target]);
    }
  }
}

/** Tags a text with word classes, named from 1, found by the exchange algorithm. No step is random. */
export function induceClasses(text: TokenColumn, classes: number, options: IoOptions = {}): TaggedTokens {
  const { vocabulary: words, ids: wordIds } = text;
  const wordCounts = countIds(wordIds, words.size);
  const order = byFrequency(wordCounts);
  const classCount = Math.min(classes, words.size);
  const exchange = new Exchange(text, wordCounts, order, classCount);
  const progress = reporterOf(options).progress('Inducing word classes', MOST_PASSES);
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    let moved = 0;
    for (const word of order) if (exchange.improve(word)) moved += wordCounts[word];
    progress.update(pass);
    if (moved <= SETTLED_SHARE * wordIds.length) break;
  }
  progress.finish();
  const tags = new Vocabulary();
  for (let name = 1; name <= classCount; name++) tags.add(String(name));
  return { words, tags, wordIds, tagIds: wordIds.map((word) => exchange.classOf[word]) };
}
