// A model-written corpus with accents, in every format that commands read.

export const ODD_TOKENS =
  `[] [NOTE] ((( a|b ||| < & <s> </s> <unk> __proto__ constructor # ' \\ " _ -> * \\end\\ &amp;`.split(' ');

const NOUNS = ['tür door', 'café café', 'straße street', 'haustür gate', 'haus house', 'bär bear'];
const VERBS = ['geöffnet opened', 'gehört heard', 'gemalt painted'];

/** Five words a side; the verb moves before its object. */
export function pairsOf(nouns = NOUNS) {
  return nouns.flatMap((noun) =>
    VERBS.map((verb) => {
      const [[ding, thing], [getan, done]] = [noun.split(' '), verb.split(' ')];
      return [`Jürgen hat ${ding} ${getan} .`, `Jürgen has ${done} ${thing} .`];
    }),
  );
}

const TAGS = ['PROPN', 'AUX', 'NOUN', 'VERB', 'PUNCT'];
const RELATIONS = ['nsubj', 'aux', 'obj', 'root', 'punct'];

function conllu(words) {
  const row = (word, at) => [at + 1, word, '_', TAGS[at], TAGS[at], '_', at === 3 ? 0 : 4, RELATIONS[at], '_', '_'];
  return ['# sent_id = größe', ...words.map((word, at) => row(word, at).join('\t')), ''];
}

function brackets(words) {
  const leaves = words.map((word, at) => `(${TAGS[at]} ${word.replaceAll('(', '-LRB-')})`);
  return [`( (S-TOP ${leaves[0]} ${leaves[1]} (NP (-NONE- *))`, `  (VP ${leaves[2]} ${leaves[3]}) ${leaves[4]}))`];
}

/** The lines of each kind of file. */
export function corpusFiles(pairs = pairsOf()) {
  const sentences = pairs.map(([source]) => source.split(' '));
  const each = (line) => pairs.map(() => line);
  return {
    source: pairs.map(([source]) => source),
    target: pairs.map(([, target]) => target),
    links: each('0-0 1-1 2-3 3-2 4-4'),
    reverse: each('0-0 1-1 3-2 4-4'),
    tags: each(TAGS.join(' ')),
    orders: each('0.7: 0 1 3 2 4 ||| 0.3: 0 1 2 3 4'),
    conllu: sentences.flatMap(conllu),
    brackets: sentences.flatMap(brackets),
    networks: sentences.flatMap((words) => [...words.map((word) => `${word} 0.9 *EPS* 0.1`), '']),
    abbreviations: ['gehört'],
  };
}

export const MOSES_INI = `[feature]
UnknownWordPenalty
WordPenalty
Distortion
PhraseDictionaryMemory name=TM0 num-features=4 path=table
LexicalReordering name=LR0 num-features=6 type=hier-msd-bidirectional-fe-allff path=orientation
KENLM name=LM0 path=arpa
InputFeature num-input-features=1
[weight]
WordPenalty0= -0.5
Distortion0= 0.05
TM0= 0.2 0.2 0.2 0.2
LR0= 0.1 0.1 0.1 0.1 0.1 0.1
LM0= 0.5
InputFeature0= 0.2`.split('\n');
