import { describe, expect, it } from 'vitest';
import { CaseModel, detruecase } from '../../../src/text/casing.js';

const learner = new CaseModel();
for (const line of ['The hand of the man in Paris', 'The iPhone , the bank , the bank and the Bank told us . Zebra']) {
  learner.learn(line.split(' '));
}
const model = CaseModel.unpack(learner.pack());
const restore = (text, source = '') => model.restore(text.split(' '), source.split(' ')).join(' ');

describe('casing', () => {
  it('truecases sentence starts and unseen spellings only', () => {
    const tokens = '&quot; The Bank in PARIS . Bank ! Zebra __proto__'.split(' ');
    expect(model.truecase(tokens).join(' ')).toBe('&quot; the Bank in Paris . bank ! Zebra __proto__');
  });

  it('capitalises sentence starts', () => {
    expect(detruecase('¿ él ? &quot; the end : yes . iPhone'.split(' ')).join(' ')).toBe(
      '¿ Él ? &quot; The end : Yes . iPhone',
    );
  });

  it('restores the most frequent forms', () => {
    expect(restore('the iphone : the bank in paris : &quot; the zebra')).toBe(
      'The iPhone : the bank in Paris : &quot; The zebra',
    );
  });

  it('takes names from the source, but not the capitals of its nouns or headlines', () => {
    expect(restore('the us hand of müller', 'die US Hand von Müller')).toBe('The US hand of Müller');
    expect(restore('the man in paris', 'DER MANN IN PARIS')).toBe('The man in Paris');
  });
});
