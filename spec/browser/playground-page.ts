import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { launchChromium } from './chromium.js';

export const script = join(__dirname, '../../scripts/playground.js');

/** Starts what `npm run playground` starts, on a free port. */
async function serve() {
  const server = spawn(process.execPath, [script, '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = once(server, 'exit');
  const [output] = await Promise.race([once(server.stdout, 'data'), exit]);
  const [url] = /http:\S+/.exec(String(output)) ?? [];
  if (!url) throw new Error(`The playground did not start: ${output}`);
  return { url, stop: () => server.kill() && exit };
}

/** Gives a spec file the function that opens the playground. A test fails if its page logs an error or a warning. */
export function usePlayground() {
  let server: Awaited<ReturnType<typeof serve>>;
  let browser: Browser;
  const complaints: string[] = [];

  beforeAll(async () => {
    server = await serve();
    browser = await launchChromium();
  }, 180_000);
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  return async (link = '', options: BrowserContextOptions = {}): Promise<Page> => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 1000 }, ...options });
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => /error|warning/.test(message.type()) && complaints.push(message.text()));
    await page.goto(new URL(link, server.url).href);
    return page;
  };
}

/** The rows of the table of results, as far as they have fired. */
export const results = (page: Page) =>
  page
    .locator('#results tr:visible')
    .evaluateAll((rows: HTMLTableRowElement[]) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

export const totals = async (page: Page) => (await results(page)).map((cells) => Number(cells[3]));

export const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

/** The middle of the record that happened at this many seconds. */
export async function placeOf(page: Page, time: number) {
  const body = page.getByLabel(new RegExp(` at ${time} s, arrived`)).locator('.body');
  await body.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await body.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** From here on, the page's time moves only when the test moves it. */
export async function stopClock(page: Page) {
  await page.clock.install({ time: 0 });
  await page.reload();
  await page.clock.pauseAt(3_600_000);
}
