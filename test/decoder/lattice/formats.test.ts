import { describe, expect, it } from 'vitest';
import { parseConfusionNetwork } from '../../../decoder/lattice/confusion-network.js';
import { withoutEpsilons } from '../../../decoder/lattice/epsilon.js';
import { formatPlf, looksLikePlf, parsePlf } from '../../../decoder/lattice/plf.js';
import { Random } from '../../../models/random.js';
import { allPaths } from '../../support/brute-force.js';
import { randomLattice } from '../../support/random-system.js';

const readings = (lattice) =>
  allPaths(lattice).map((path) => [
    path.flatMap(({ word }) => (word === '*EPS*' ? [] : word)).join(' '),
    ...path[0].scores.map((_, index) => Math.exp(path.reduce((sum, { scores }) => sum + scores[index], 0))),
  ]);
const rounded = (lattice) =>
  readings(lattice).map(([words, ...scores]) => [words, ...scores.map((p) => +p.toFixed(6))]);

describe('PLF', () => {
  it.each([
    "((('a',0.5,1),('it\\'s',1e-3,2),),(('b',1,1),),)",
    '((("a",0.5,1),("it\'s",0.001,2)),(("b",1.0,1)))',
    "  ( ( ( 'a' , .5 , 1 , ) , ( 'it\\'s' , 1E-3 , 2 ) , ) ,\t( ( 'b' , 1 , 1 ) ) )  ",
  ])('reads %s', (line) => {
    expect(looksLikePlf(line)).toBe(true);
    expect(rounded(parsePlf(line))).toEqual([
      ['a b', 0.5],
      ["it's", 0.001],
    ]);
  });

  it('takes brackets in a sentence for words', () => {
    for (const line of ['(((', '((( a )))', "( ( ( 'a' ) ) )"]) expect(looksLikePlf(line)).toBe(false);
  });

  it('floors a zero at -100, and splits factors only where asked', () => {
    const line = "((('a|b|NN|3',0,1),),)";
    expect(parsePlf(line).arcs).toMatchObject([{ word: 'a|b|NN|3', scores: [-100] }]);
    expect(parsePlf(line, ['word', 'tag', 'position']).arcs).toMatchObject([{ word: 'a|b', tag: 'NN', position: 3 }]);
    expect(() => parsePlf("((('a',1,1),),)", ['word', 'tag'])).toThrow(/column 3: "a" is not of the form word\|tag/);
  });

  it('reads what it writes', () => {
    const line = "((('\\\\|X|1',0.25,0.5,1),('\\'|Y|0',1,1,2),),(('(|Z|0',1,0.125,1),),)";
    const factors = ['word', 'tag', 'position'];
    expect(formatPlf(parsePlf(line, factors), factors)).toBe(line);
  });

  it.each([
    ["((('a',1,3),),)", /column 3: .*past the end/],
    ["((('a',1,1),('b',1,2),),(),)", /column 3: .*dead end/],
    ["((('a',-0.5,1),),)", /column 8: -0.5 is negative/],
    ["((('a',1,0),),)", /column 3: .*1 or more/],
    ["((('a',1,1),('b',1,1,1),),)", /column 13: this arc has 2 scores/],
    ["((('a,1,1),),)", /column 4: this quote is never closed/],
    ["((('a',1,1),)", /column 14: .*the end of the line/],
    ['ein haus', /--inputtype 0/],
  ])('refuses %s', (line, message) => {
    expect(() => parsePlf(line)).toThrow(message);
  });
});

describe('empty arcs', () => {
  it('vanish, and leave each reading its best score under any positive weights', () => {
    const best = (lattice, weights) => {
      const scores = {};
      for (const [words, first, second] of readings(lattice)) {
        const score = +(weights[0] * Math.log(first) + weights[1] * Math.log(second)).toFixed(6);
        if (words !== '') scores[words] = Math.max(scores[words] ?? -Infinity, score);
      }
      return scores;
    };
    const random = new Random(1);
    for (let round = 0; round < 200; round++) {
      const lattice = randomLattice(random, 7);
      for (const arc of lattice.arcs) if (random.below(5) < 2) arc.word = '*EPS*';
      const folded = withoutEpsilons(lattice.nodeCount, lattice.arcs);
      const weights = [random.next(), random.next()];
      expect(folded.arcs.map(({ word }) => word)).not.toContain('*EPS*');
      expect(folded.arcs.length > 0 ? best(folded, weights) : {}).toEqual(best(lattice, weights));
    }
  });
});

describe('confusion networks', () => {
  it('give every choice of one word a column', () => {
    expect(rounded(parseConfusionNetwork(['a 0.6 b 0.4', 'c 0.9 *EPS* 0.1'])).sort()).toEqual(
      [
        ['a', 0.06],
        ['a c', 0.54],
        ['b', 0.04],
        ['b c', 0.36],
      ].sort(),
    );
  });

  it('name the column that lacks a score', () => {
    expect(() => parseConfusionNetwork(['a 1', 'ein haus'])).toThrow(/line 2: "ein" must be followed by 1 probability/);
  });
});
