import type { FeatureSpec } from '../../../decoder/features/feature.js';
import type { SearchSettings } from '../../../decoder/settings.js';
import type { MosesExport } from '../../features/descriptor.js';
import { descriptorOf } from '../../features/features.js';
import { isHierarchical } from '../../features/glue.js';
import type { SystemData } from '../../system/system.js';

/** Nothing for a feature that Moses lacks. */
export function exportOf({ type }: FeatureSpec): MosesExport | undefined {
  return descriptorOf(type).moses?.export;
}

/** Each feature or stage that Moses's files cannot hold, with what to do about it. */
export function omissions({ features, defaults, preprocessing: text }: SystemData, search: SearchSettings): string[] {
  const retune = 'Moses has no such feature, so tune the other weights again';
  const candidates: (string | false | undefined)[] = [
    ...features.map((feature) => !exportOf(feature) && `the feature ${feature.name} (${feature.type}): ${retune}`),
    search.contextPruning && 'context pruning: Moses tries every jump within the distortion limit',
    search.wawPruning && 'WaW pruning: Moses tries every jump within the distortion limit',
    search.margin !== undefined && `the margin: Moses gets the pop limit ${search.popLimit}`,
    search.lookahead &&
      `the ${isHierarchical(features) ? 'survey' : 'look-ahead'} of the search: scores are the same, but Moses may find other translations`,
    (defaults.factors?.length ?? 1) > 1 &&
      `the input factors ${defaults.factors?.join(',')}: give Moses the words alone`,
    defaults.latticeScores === 'log' && 'lattice scores as logarithms: give Moses probabilities',
    text?.reversible &&
      `the reversible tokeniser: use reweave tokenize --reversible -l ${text.sourceLanguage}` +
        (text.reversible.sourceLetters && ` with the --letters ${text.reversible.sourceLetters}`) +
        ` and reweave detokenize --reversible -l ${text.targetLanguage}`,
    text?.protect && 'the keeping of placeholders and tags: the models know each kind as one word, such as ｟%s｠',
    text?.splitsSentences && 'the cutting of lines into sentences: give Moses one sentence a line',
    text?.models.memory && 'the stored translations: Moses searches for every line',
    text?.tokenizer &&
      !text.reversible &&
      `the tokeniser and detokeniser: use reweave tokenize -l ${text.sourceLanguage}` +
        `${text.tokenizer.normalize ? ' --normalize' : ''} and reweave detokenize -l ${text.targetLanguage}`,
    text?.case === 'lower' && 'lower-casing and the restoring of case: give Moses text in lower case',
    text?.case === 'true' && "truecasing: apply the system's source-case file with reweave case",
    text?.models.compounds && "compound splitting: apply the system's compounds file with reweave compounds",
    text?.models.unknownWords && 'the rewriting of unknown words: Moses copies them all',
    text?.models.tagger && (text.preorder ? 'the tagger' : 'the tagger, which only WaW uses'),
    text?.models.parser && 'the parser, which only preordering uses',
    text?.preorder &&
      "preordering: apply the system's rules file with reweave preorder apply" +
        (text.models.context ? ' and its context model with --context' : '') +
        (text.preorder.input === 'best' ? ' --best' : ', and give Moses the lattices with -inputtype 2'),
  ];
  return candidates.filter((omission) => typeof omission === 'string');
}
