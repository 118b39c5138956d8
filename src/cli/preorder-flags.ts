import { checkFactors, type Factor } from '../../decoder/lattice/factors.js';
import { quote, UsageError } from '../../models/errors.js';
import { numberFlag, repeatedFlag, textFlag, type ValueFlag, valueFlag } from './flags.js';

function parseAssignment(text: string): [string, string] {
  const mark = text.indexOf('=');
  if (mark < 1) throw new UsageError(`--set takes family.name=value, such as long.threshold=0.1, not ${quote(text)}`);
  return [text.slice(0, mark), text.slice(mark + 1)];
}

export const setFlag: ValueFlag<Record<string, string>> = {
  ...repeatedFlag('A setting of a rule family, as family.name=value; may be repeated (see reweave preorder settings)'),
  coerce: (given): Record<string, string> => Object.fromEntries([given].flat().map(parseAssignment)),
};

export const maxArcsFlag: ValueFlag<number> = numberFlag('max-arcs', 'The most arcs a word in a lattice (default: 8)');

export function factorsFlag(describe: string): ValueFlag<Factor[]> {
  return valueFlag(`${describe}, such as word,tag,position (default: word)`, (text) => checkFactors(text.split(',')));
}

export const LINK_FLAGS = {
  links: textFlag('Word links of the sentences in their original order'),
  'links-output': textFlag('File for those links in the new order'),
} as const;
