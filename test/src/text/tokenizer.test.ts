import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { splitTokens } from '../../../models/tokens.js';
import { readLines } from '../../../src/io/lines.js';
import { Detokenizer } from '../../../src/text/detokenizer.js';
import { unescapeText } from '../../../src/text/escapes.js';
import { Tokenizer } from '../../../src/text/tokenizer.js';
import { describeShared, sharedPath } from '../../support/files.js';

const tokenize = (text, options) => new Tokenizer(options).tokenize(text).join(' ');
const detokenize = (text, language) => new Detokenizer({ language }).detokenize(splitTokens(text));

describe('tokenising and detokenising', () => {
  it.each([
    ['en', `"Don't," said Mr. J. Smith (No. 5).`, `" Don 't , " said Mr. J. Smith ( No. 5 ) .`],
    ['en', 'No. It cost $1,000.50, i.e. 5% more...', 'No . It cost $ 1,000.50 , i.e. 5 % more ...'],
    ['en', "The 1990's were the workers' years.", "The 1990 's were the workers ' years ."],
    ['en', "He tries 'not' to, at 10:30 and/or later.", "He tries ' not ' to , at 10 : 30 and / or later ."],
    ['en', '“It’s well-known,” she said 👍🏽', '“ It ’ s well-known , ” she said 👍🏽'],
    ['en', 'and so it ends," he said.', 'and so it ends , " he said .'],
    ['en', 'See http://a.org/b_c or me@a.org', 'See http : / / a.org / b _ c or me @ a.org'],
    [
      'de-AT',
      "Am 3. Mai gibt's z. B. „Eis“ für 5 € bzw. Obst.",
      "Am 3. Mai gibt ' s z. B. „ Eis “ für 5 € bzw. Obst .",
    ],
    ['de', 'Das war 1999. Dann »kam« er.', 'Das war 1999 . Dann » kam « er .'],
    ['nl', "Dhr. Bos wast 's avonds auto's.", "Dhr. Bos wast ' s avonds auto ' s ."],
    ['fr', "Qu'a dit M. Roy : « l’eau » ?", "Qu' a dit M. Roy : « l ’ eau » ?"],
    ['es', '¿Vino la Sra. Gil? ¡Sí!', '¿ Vino la Sra. Gil ? ¡ Sí !'],
    ['fi', 'EU:n raja: 5', 'EU:n raja : 5'],
    ['uk', "П'ять днів, т. Б.", "П'ять днів , т. Б ."],
    ['hi', 'यह हिन्दी है।', 'यह हिन्दी है ।'],
    ['ko', '나는 학교에 간다.', '나는 학교에 간다 .'],
    ['zh', '我们喜欢New York的“音乐”，今天3.5元。', '我们 喜欢 New York 的 “ 音乐 ” ， 今天 3.5 元 。'],
    ['ja', '私は「コーヒー」が好きです。', '私 は 「 コーヒー 」 が 好き です 。'],
  ])('%s: %s', (language, raw, tokens) => {
    expect(tokenize(raw, { language, escape: false })).toBe(tokens);
    expect(detokenize(tokenize(raw, { language }), language)).toBe(raw);
  });

  it('escapes as Moses does, once', () => {
    expect(tokenize(`<s> a|b [&lt;] '"`)).toBe('&lt; s &gt; a &#124; b &#91; &amp; lt ; &#93; &apos; &quot;');
    expect(detokenize('&amp;lt; constructor &nbsp;', 'en')).toBe('&lt; constructor &nbsp;');
  });

  it('has options for case, punctuation, hyphens and abbreviations', () => {
    const options = { lowercase: true, normalize: true, splitHyphens: true, abbreviations: ['Xyz.'] };
    const tokens = tokenize('Xyz. \x84Isn’t\x93 E-Ma\u00adil…', options);
    expect(tokens).toBe('xyz. &quot; isn &apos;t &quot; e @-@ mail ...');
    expect(detokenize(tokens, 'en')).toBe(`xyz. "isn't" e-mail...`);
  });

  it('takes every kind of space as a space', () => {
    expect(tokenize(' a\tb\u00a0c\u2028d\u0085e\ff\rg  ')).toBe('a b c d e f g');
    expect([tokenize(' '), detokenize('', 'zh')]).toEqual(['', '']);
  });

  it('changes nothing but spaces', () => {
    const pieces = fc.constantFrom(...`aZs1 .,'"&|<-„“’中文𠀀😀`, 'Mr.', '&lt;');
    const bare = (text) => text.replaceAll(' ', '');
    for (const language of ['en', 'de', 'fr', 'zh', 'xx']) {
      const property = fc.property(fc.array(pieces, { maxLength: 30, size: 'max' }), (parts) => {
        const tokens = tokenize(parts.join(''), { language });
        expect(bare(unescapeText(tokens))).toBe(bare(parts.join('')));
        expect(bare(detokenize(tokens, language))).toBe(bare(parts.join('')));
      });
      fc.assert(property, { seed: 1, numRuns: 100 });
    }
  });

  it('finds the same words throughout a very long run of Chinese', () => {
    const tokens = new Tokenizer({ language: 'zh' }).tokenize('我们喜欢图书馆'.repeat(5000));
    expect(tokens.join(' ')).toBe(
      Array(5000)
        .fill(tokenize('我们喜欢图书馆', { language: 'zh' }))
        .join(' '),
    );
  });

  it('refuses a language name', () => expect(() => tokenize('', { language: 'German' })).toThrow('language code'));
});

describeShared('the tokenised news text', () => {
  it('is reproduced for most lines', async () => {
    const [raw, expected] = await Promise.all(
      ['dev.raw.en', 'dev.en'].map((name) => readLines(sharedPath('data/news-de-en', name))),
    );
    const tokenizer = new Tokenizer({ normalize: true, lowercase: true });
    const same = raw.filter((line, at) => tokenizer.tokenize(line).join(' ') === expected[at]);
    expect(same.length / raw.length).toBeGreaterThan(0.94);
  });
});
