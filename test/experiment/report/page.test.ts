import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { writeReport } from '../../../src/experiment/report/report.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { scratchFolder } from '../../support/files.js';
import { madeUpPairs, writeStudy } from './study.js';

const scratch = scratchFolder();
const SCRIPT = '</svg><script>document.title="ran"</script>';
const HEBREW = 'Anna ראתה אתמול סרט נהדר מאוד';
const CHINESE = '安娜 昨天 和 三 个 朋友 看 了 一 部 电影';
const variants = ['plain', SCRIPT, '__proto__', '词序 & "調整"'];
const pairs = [
  [`${SCRIPT} <img src=x.png> a b`, `${SCRIPT} a b c d e f`],
  [HEBREW, CHINESE],
  [`${madeUpPairs(1, 150)[0][0]} ${'donau'.repeat(40)}`, madeUpPairs(1, 120)[0][1]],
  ['', ''],
];

describeInBrowser('the page in Chromium', () => {
  let browser;
  let page;
  let written;
  const requests = [];
  const complaints = [];

  beforeAll(async () => {
    const edit = (results, grid) => {
      results.title = results.description = results.notices[0] = results.base[SCRIPT] = grid.title = SCRIPT;
      grid.plots.push({ title: SCRIPT, x: 'distortion-limit', y: 'bleu', series: ['variant'] });
      grid.plots.push({ x: 'variant', y: 'krs', series: [] });
    };
    const limits = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18];
    const damage = (variant) => (variant === 'plain' ? 0.9 : variant === SCRIPT ? 0 : 0.3);
    writeStudy(scratch.path('study'), { pairs, variants, limits, damage, edit });
    written = await writeReport({ results: scratch.path('study'), samples: 50 });
    browser = await launchBrowser();
    page = await browser.newPage({ offline: true });
    page.on('request', (request) => requests.push(request.url()));
    page.on('console', (message) => complaints.push(message.text()));
    await page.goto(pathToFileURL(written.page).href);
  });
  afterAll(() => browser?.close());

  const card = (line) => page.locator('.sentence', { has: page.getByText(`Line ${line}`, { exact: true }) });

  test('asks for nothing, and breaks no rule of its policy', () => {
    expect(requests).toEqual([pathToFileURL(written.page).href]);
    expect(complaints).toEqual([]);
  });

  test("keeps users' text as text", async () => {
    expect(await page.locator('script, img').count()).toBe(0);
    expect(await page.title()).toBe(SCRIPT);
    expect(await card(1).locator('dd').first().textContent()).toBe(pairs[0][0]);
    for (const plot of await page.locator('.plots svg').all()) {
      expect(await plot.locator('text').allTextContents()).toEqual(expect.arrayContaining(variants));
    }
  });

  test('sets each sentence in its own direction', async () => {
    const directions = await card(2)
      .locator('dd')
      .evaluateAll((all) => all.map((element) => getComputedStyle(element).direction));
    expect(directions).toEqual(['rtl', 'ltr', 'ltr', 'ltr']);
  });

  test('draws each link from its source word to its output word', async () => {
    const drawn = await card(3).evaluate((element) =>
      ['a', 'b'].map((side) => {
        const wordAt = (column, y) =>
          [...element.querySelectorAll(`.words.${column} li`)].find((word) => {
            const { top, bottom } = word.getBoundingClientRect();
            return Math.abs((top + bottom) / 2 - y) < 2;
          })?.textContent;
        return [...element.querySelectorAll(`.curves.${side} path`)].map((path) => {
          const ends = [0, 1e6].map((at) => path.getPointAtLength(at).matrixTransform(path.getScreenCTM()).y);
          if (side === 'a') ends.reverse();
          return `${wordAt('source', ends[0])} ${wordAt(side, ends[1])}`;
        });
      }),
    );
    const [source, reference] = pairs[2].map((text) => text.split(' '));
    const linked = reference.map(
      (word, at) => `${source[Math.floor((at * source.length) / reference.length)]} ${word}`,
    );
    for (const links of drawn) expect(links.toSorted()).toEqual(linked.toSorted());
  });

  test.each([
    [1280, 'screen'],
    [360, 'screen'],
    [680, 'print'],
  ])('fits a width of %i on %s', async (width, media) => {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ media });
    await page.locator('details').evaluateAll((all) => all.map((element) => element.setAttribute('open', '')));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });

  test('would run no script that got into it', async () => {
    const title = await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement('script'), { text: 'document.title = "ran"' }));
      return document.title;
    });
    expect(title).toBe(SCRIPT);
  });

  test('has plots that open on their own, with all their text inside the frame', async () => {
    const plots = written.files.filter((file) => file.endsWith('.svg'));
    expect(plots).toHaveLength(2);
    for (const plot of plots) {
      await page.goto(pathToFileURL(plot).href);
      const found = await page.evaluate(() => {
        const frame = document.documentElement.getBoundingClientRect();
        const texts = [...document.querySelectorAll('text')];
        const outside = texts.filter((text) => {
          const { left, right, top, bottom } = text.getBoundingClientRect();
          return left < frame.left || right > frame.right || top < frame.top || bottom > frame.bottom;
        });
        const foreign = document.querySelectorAll('script, parsererror').length;
        return { foreign, outside: outside.map((text) => text.textContent), drawn: texts.length > 10 };
      });
      expect(found).toEqual({ foreign: 0, outside: [], drawn: true });
    }
  });
});
