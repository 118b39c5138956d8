import type { Packed } from '../../../models/container.js';
import { UsageError } from '../../../models/errors.js';
import { Random } from '../../../models/random.js';
import { Vocabulary } from '../../../models/vocabulary.js';
import { SentenceContexts, TAG_SLOTS, type WawSentence } from '../../../models/waw/contexts.js';
import { TagLexicon } from '../../../models/waw/lexicon.js';
import { orderFromLinks } from '../../../models/waw/reference-order.js';
import { induceClasses } from '../../annotate/exchange.js';
import type { TaggedTokens } from '../../annotate/pack-lexicon.js';
import { packLexicon } from '../../annotate/pack-lexicon.js';
import { NumberedCorpus } from '../../corpus/corpus.js';
import { byFrequency, countIds } from '../../corpus/frequency.js';
import { IN_MEMORY } from '../../corpus/integers.js';
import { forEachLinkedPair } from '../../corpus/read.js';
import type { TokenColumn } from '../../corpus/token-column.js';
import { checkModelPath, writePacked } from '../../io/packed-file.js';
import { type IoOptions, reporterOf } from '../../io/reporter.js';
import { checkOptions } from '../../options/check.js';
import { ContextCounts } from './blocks.js';
import { Learner } from './learner.js';
import { TRAIN_WAW_OPTIONS, type TrainWawOptions } from './options.js';
import { packWaw } from './pack.js';

export interface TrainedWaw {
  model: Packed;
  sentences: number;
  /** Pairs with an empty side or no links. */
  skipped: number;
  /** Samples in one pass. */
  samples: number;
}

/** The share of sentences learnt without their tags, and likewise chunks, so that the model can do without them. */
const UNLABELLED_SHARE = 0.125;

/** Over this last share of training, steps shrink to nothing, so that the last sentences leave no noise. */
const COOLING_SHARE = 0.4;

/** Each of the most frequent words is its own tag, and all others share one. */
function frequentWordTags({ vocabulary: words, ids: wordIds }: TokenColumn): TaggedTokens {
  const tags = new Vocabulary();
  const tagOfWord = new Int32Array(words.size).fill(tags.add(''));
  for (const word of byFrequency(countIds(wordIds, words.size)).subarray(0, TAG_SLOTS - 2)) {
    tagOfWord[word] = tags.add(words.word(word));
  }
  return { words, tags, wordIds, tagIds: wordIds.map((word) => tagOfWord[word]) };
}

function substituteTags(words: TokenColumn, classes: number, options: IoOptions): TaggedTokens {
  return classes === 0 ? frequentWordTags(words) : induceClasses(words, classes, options);
}

/** Trains a word-after-word model on the reference orders that word links give. */
export async function trainWaw(given: TrainWawOptions): Promise<TrainedWaw> {
  const options = checkOptions(TRAIN_WAW_OPTIONS, given);
  const { window, cutoff, l1, l2, classes } = options;
  if (l1 === Infinity || l2 === Infinity) throw new UsageError('--l1 and --l2 take finite numbers');
  const random = new Random(options.seed);
  if (given.classes !== undefined && options.tags !== undefined) {
    throw new UsageError('word classes stand in for tags; give one or the other');
  }
  if (options.output !== undefined) checkModelPath(options.output);

  const corpus = new NumberedCorpus();
  const orderList = IN_MEMORY();
  const { skipped } = await forEachLinkedPair(options, options, ({ source, links, tags, chunks }) => {
    corpus.add({ source, tags, chunks });
    for (const position of orderFromLinks(source.length, links)) orderList.push(position);
  });
  const { source: words, tags, chunks, sentences } = corpus;
  const orders = orderList.toArray();
  const usesTags = options.tags !== undefined;
  const usesChunks = options.chunks !== undefined;
  const lexicon = packLexicon(
    usesTags
      ? { words: words.vocabulary, wordIds: words.ids, tags: tags.vocabulary, tagIds: tags.ids }
      : substituteTags(words, classes, options),
  );

  const labels = (column: TokenColumn, index: number): string[] | undefined =>
    column.sentences > 0 && random.next() >= UNLABELLED_SHARE ? column.tokens(index) : undefined;
  const sentenceAt = (index: number): WawSentence => ({
    words: words.tokens(index),
    tags: labels(tags, index),
    chunks: labels(chunks, index),
  });
  const contexts = new SentenceContexts(new TagLexicon(lexicon), usesTags, usesChunks);
  const counts = new ContextCounts();
  const share = Math.min(1, (options.sampleWords ?? Infinity) / words.ids.length);
  const schedule = Int32Array.from({ length: Math.ceil(share * sentences) }, (_, at) => at / share);
  for (const index of schedule) {
    contexts.set(sentenceAt(index));
    counts.add(contexts);
  }
  const epochs = options.epochs ?? Math.min(3, Math.ceil(2e6 / words.ids.length));
  // Every pass adds the corpus's loss once more, so the penalties grow with it.
  const settings = { ...counts.layOut(cutoff), window, cutoff, l1: epochs * l1, l2: epochs * l2 };
  const learner = new Learner(contexts, settings, random);
  const { length } = schedule;
  const progress = reporterOf(options).progress('Training the WaW model', epochs * length, 'even');
  for (let epoch = 0; epoch < epochs; epoch++) {
    random.shuffle(schedule);
    for (let done = 0; done < length; done++) {
      const index = schedule[done];
      const importance = Math.min(1, (1 - (epoch + done / length) / epochs) / COOLING_SHARE);
      learner.learn(sentenceAt(index), orders.subarray(words.start(index), words.start(index + 1)), importance);
      if (done % 512 === 0) progress.update(epoch * length + done);
    }
    learner.stopCounting();
  }
  progress.finish();

  const model = packWaw({ usesTags, usesChunks }, lexicon, learner.weights);
  if (options.output !== undefined) await writePacked(options.output, model);
  return { model, sentences, skipped, samples: Math.round(learner.samples / epochs) };
}
