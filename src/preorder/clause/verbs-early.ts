import { type Clause, moveTo } from './clause.js';

const NEGATION = { de: /^(nicht|nie|niemals)$/, nl: /^(niet|nooit)$/ };
const INFINITIVE_MARK = { de: /^zu$/, nl: /^te$/ };
const QUESTION_WORD = {
  de: /^(wer|wen|wem|was|wie|wann|warum|weshalb|wieso|wo[a-zäöü]*|welche[mnrs]?)$/,
  nl: /^(wie|wat|hoe|wanneer|waar[a-z]*|welke?)$/,
};

export type VerbFinalLanguage = keyof typeof NEGATION;

/** The verbs as English orders them. German stacks the auxiliaries after the predicate in mirror order. */
function verbChain({ head, auxiliaries, verbs }: Clause, language: VerbFinalLanguage): number[] {
  const late = auxiliaries.filter((word) => word > head);
  if (language === 'de') late.reverse();
  return [...auxiliaries.filter((word) => word < head), ...late, ...verbs.filter((word) => word === head)];
}

/** Where the subject and the verbs belong, as an index into the members. */
function clauseStart(clause: Clause, language: VerbFinalLanguage, infinitiveMarks: readonly number[]): number {
  const { members, head, subject, verbs, tree } = clause;
  const opening = members.findIndex((word) => !clause.isLinker(word));
  const firstVerb = members.indexOf(verbs[0]);
  const core = subject === undefined ? firstVerb : Math.min(firstVerb, members.indexOf(subject));
  const complementisers = clause
    .children('mark')
    .filter((word) => !infinitiveMarks.includes(word) && members.indexOf(word) < core);
  if (complementisers.length > 0) return members.indexOf(complementisers[complementisers.length - 1]) + 1;
  const relation = clause.relation(head);
  const isRelative = tree.relations[head].endsWith(':relcl') || (relation === 'acl' && subject !== undefined);
  if (isRelative || QUESTION_WORD[language].test(clause.form(members[opening]))) return Math.min(core, opening + 1);
  return subject === undefined && relation !== 'root' && relation !== 'parataxis' ? opening : core;
}

/**
 * The rules of Collins, Koehn and Kučerová, as Zwarts and Dras (2007) give them. On flat clauses they come to one
 * move: subject, finite verb, negation and the other verbs stand together at the start, a particle before its verb.
 */
export function verbsEarly(clause: Clause, language: VerbFinalLanguage): readonly number[] {
  const { members, head, subject, tree } = clause;
  const chain = verbChain(clause, language);
  const particles = clause.children('compound').filter((word) => tree.relations[word] === 'compound:prt');
  // Dutch treebanks give a particle's relation to the second verb of "laten zien" too.
  const complements = particles.filter((word) => clause.isVerb(word));
  const negations = clause.childrenSpelt(NEGATION[language]).filter((word) => clause.relation(word) === 'advmod');
  const marks = clause.childrenSpelt(INFINITIVE_MARK[language]).filter((word) => clause.relation(word) === 'mark');
  const [first, ...others] = chain.map((verb) =>
    verb === head ? [...particles.filter((word) => !clause.isVerb(word)), verb, ...complements] : [verb],
  );
  const verbs = marks.length > 0 ? [negations, marks, first, ...others] : [first, negations, ...others];
  const moved = [...(subject === undefined ? [] : [subject]), ...verbs.flat()];
  return moveTo(members, moved, clauseStart(clause, language, marks));
}
