import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { renderHtml } from '../../src/report/html.js';
import type { Report } from '../../src/report/report.js';
import { answer, divergence, HOSTILE, report, reportSaying, step } from './samples.js';
import { describeWithProgram } from './tools.js';

describeWithProgram(['chromium', 'chromium-browser', 'google-chrome'], 'the HTML page', (executablePath) => {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath })));
  afterAll(() => browser.close());

  async function open(given: Report, colorScheme: 'light' | 'dark' = 'light') {
    const page = await browser.newPage({ colorScheme, offline: true });
    onTestFinished(() => page.close());
    const troubles: string[] = [];
    page.on('request', (request) => troubles.push(request.url()));
    page.on('console', (message) => troubles.push(message.text()));
    page.on('pageerror', (error) => troubles.push(error.message));
    await page.setContent(renderHtml(given));
    return { page, troubles };
  }

  it('marks the difference but not the paired id, and loads nothing', async () => {
    const { page, troubles } = await open(report({ divergences: [divergence({ logs: { tested: 'text cut' } })] }));
    expect(await page.locator('h1').innerText()).toBe('1 divergence found');
    expect(await page.locator('.differs mark').allInnerTexts()).toEqual(['256', '255']);
    expect(await page.locator('[open] .noise td').allInnerTexts()).toEqual(['  "id": 1', '  "id": 71']);
    expect(await page.locator('.reference').innerText()).toBe('the id from step 1');
    expect(await page.locator('.log pre').textContent()).toBe('text cut');
    expect(troubles).toEqual([]);
  });

  it('shows one item missing from a long list as one item', async () => {
    const items = Array.from({ length: 500 }, (_, n) => `item ${n}`);
    const steps = [step('GET /a', undefined, answer(200, items), answer(200, items.toSpliced(300, 1)))];
    const differences = [{ kind: 'missing-item' as const, path: '$[300]', model: 'item 300' }];
    const { page } = await open(report({ divergences: [divergence({ steps, differences })] }));
    expect(await page.locator('.differs td').allInnerTexts()).toEqual(['  "item 300"', '']);
    expect(await page.locator('.sides tr').count()).toBeLessThan(30);
  });

  it('draws statuses in proportion', async () => {
    const { page } = await open(report());
    const width = async (name: string) => (await page.locator(`.bar .${name}`).first().boundingBox())?.width ?? 0;
    expect((await width('s2')) / (await width('s4'))).toBeCloseTo(3, 0);
  });

  it('filters divergences and endpoints', async () => {
    const { page } = await open(report());
    await page.fill('#filter', 'LISTnotes');
    expect(await page.locator('article').isVisible()).toBe(false);
    expect(await page.locator('.endpoints tbody tr:visible code').allInnerTexts()).toEqual(['GET /listNotes']);
    await page.fill('#filter', '$.text');
    expect(await page.locator('article').isVisible()).toBe(true);
  });

  it("follows the system's theme, and switches", async () => {
    const { page } = await open(report(), 'dark');
    const brightness = async () =>
      Number(/\d+/.exec(await page.evaluate<string>('getComputedStyle(document.body).backgroundColor')));
    expect(await brightness()).toBeLessThan(50);
    await page.click('#theme');
    expect(await brightness()).toBeGreaterThan(200);
  });

  it('keeps its structure whatever is said', async () => {
    const structure = '[...document.querySelectorAll("*")].map((node) => node.tagName + node.getAttributeNames())';
    const [hostile, harmless] = [await open(reportSaying(HOSTILE)), await open(reportSaying('harmless'))];
    expect(await hostile.page.evaluate(structure)).toEqual(await harmless.page.evaluate(structure));
    expect(await hostile.page.locator('h3').innerText()).toContain('</script></pre></details><img src=x');
    expect(hostile.troubles).toEqual([]);
  });
});
