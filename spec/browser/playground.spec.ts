import { LESSONS } from '../../labs/playground/scene/lessons.js';
import { runCode } from '../labs/playground/run-code.js';
import { placeOf, press, results, stopClock, totals, usePlayground } from './playground-page.js';

const open = usePlayground();

describe('the plot', () => {
  it('draws the records, the windows, the results and the late records', async () => {
    const page = await open('#scene=lateness');
    const count = (selector) => page.locator(`#plot ${selector}`).count();
    expect(await Promise.all(['.dot', '.window', '.result', '.tolerated', '.dropped'].map(count))).toEqual([
      11, 5, 6, 1, 1,
    ]);
    expect(await page.locator('.result text').allTextContents()).toEqual((await totals(page)).map((n) => `Σ ${n}`));
  });

  it('draws the watermark just at the newest record, and the first window up to the record that fires it', async () => {
    const page = await open('#scene=late');
    const [first, firing, newest] = [await placeOf(page, 3), await placeOf(page, 12), await placeOf(page, 47)];
    const box = await page.locator('#plot .window').first().boundingBox();
    expect(Math.abs(box.x - first.x) + Math.abs(box.x + box.width - firing.x)).toBeLessThan(3);
    const isOnLine = (point) =>
      page.locator('#plot .watermark').evaluate((line: SVGPathElement, { x, y }) => {
        return line.isPointInStroke(new DOMPoint(x, y).matrixTransform(line.getScreenCTM().inverse()));
      }, point);
    expect(await isOnLine({ x: newest.x + 20, y: newest.y })).toBe(true);
    expect(await isOnLine(await placeOf(page, 25))).toBe(false);
  });

  it('steps from moment to moment, and shows a result only once it has fired', async () => {
    const page = await open('#scene=late');
    for (let step = 0; step < 3; step++) await press(page, 'Step');
    expect(await page.textContent('#caption')).toContain('At 9 s. A record arrives: north counted 3 at 7 s.');
    expect(await results(page)).toEqual([]);
    await press(page, 'Step');
    expect(await page.textContent('#caption')).toContain('Window 0–10 s fires: 5.');
    expect(await results(page)).toEqual([['14 s', 'north', '0–10 s', '5', 'on time']]);
    expect(await page.locator('.result:visible').count()).toBe(1);
    await press(page, 'Step');
    expect(await page.textContent('#caption')).toContain('It is late');
    await press(page, 'Back');
    expect(await page.textContent('#now')).toBe('14 s');
  });

  it('shows two sessions become one, as the record that bridges them arrives', async () => {
    const page = await open('#scene=sessions');
    await page.fill('#scrubber', '23');
    expect(await page.locator('#alive rect').count()).toBe(2);
    await press(page, 'Step');
    expect(await page.locator('#alive rect').count()).toBe(1);
    expect(await page.textContent('#watermark-label')).toBe('watermark 10 s');
  });

  it('draws a watermark for each partition', async () => {
    const page = await open('#scene=quiet');
    const tops = await page
      .locator('.partition')
      .evaluateAll((lines) => lines.map((line) => line.getBoundingClientRect().top));
    const newest = [await placeOf(page, 54), await placeOf(page, 45)];
    expect(tops).toEqual(newest.map(({ y }) => expect.closeTo(y, -1)));
  });

  it('copes with the busiest scene that the controls can make', async () => {
    const readings = Array.from({ length: 59 }, (_, n) => `${n}.${n + 1}.1.s${n}`).join('_');
    const page = await open(`#assigner=sliding&size=30&slide=1&watermarks=perSensor&readings=${readings}`);
    expect(await page.locator('#results tr').count()).toBe(59 * 30);
  });

  it('plays from the start, pauses, and stops at the end', async () => {
    const page = await open('#scene=late');
    await stopClock(page);
    await press(page, 'Play');
    await page.clock.runFor(1500);
    await press(page, 'Pause');
    await page.clock.runFor(5000);
    expect(await page.textContent('#now')).toBe('5 s');
    await page.fill('#scrubber', '55');
    await press(page, 'Play');
    await page.clock.runFor(1500);
    expect([await page.textContent('#now'), await page.textContent('#play')]).toEqual(['60 s', 'Play']);
  });
});

describe('the URL', () => {
  it('holds the scene', async () => {
    const page = await open('#scene=sessions');
    await press(page, 'Add a record');
    await page.getByLabel('Allowed lateness').fill('7');
    await page.waitForURL(/allowedLateness=7/);
    const copy = await open(page.url());
    expect(await results(copy)).toEqual(await results(page));
    expect(await copy.textContent('.code')).toBe(await page.textContent('.code'));
  });

  it('says what is wrong with a broken link', async () => {
    const page = await open('#scene=late&size=-1');
    expect(await page.textContent('#notice')).toContain('size is “-1”');
    expect(await totals(page)).toEqual([6, 6, 8, 7, 3]);
  });

  it('shows a user’s text as text', async () => {
    const name = "<img src=x><b>'bold'</b>";
    const page = await open(`#watermarks=perSensor&readings=1.2.3.${encodeURIComponent(name)}`);
    await press(page, 'Back');
    expect(await page.textContent('#caption')).toContain(name);
    expect(await page.textContent('#sensors')).toBe(name);
    expect(await page.locator('img').count()).toBe(0);
    const broken = await open(`#scene=${encodeURIComponent(name)}`);
    expect(await broken.textContent('#notice')).toContain(name);
  });
});

it('in every scene, the copied code prints the results in the table', async () => {
  const page = await open('', { permissions: ['clipboard-read', 'clipboard-write'] });
  for (const { name, title } of LESSONS) {
    await page.getByRole('navigation').getByRole('link', { name }).click();
    await page.getByRole('heading', { name: title }).waitFor();
    await press(page, 'Copy');
    await page.getByText('Copied').waitFor();
    const { logged } = runCode(await page.evaluate(() => navigator.clipboard.readText()));
    expect((await results(page)).map((cells) => cells.slice(1, 4))).toEqual(
      logged.map(({ key = 'all', window, value }) => [
        key,
        `${window.start / 1000}–${window.end / 1000} s`,
        `${value}`,
      ]),
    );
  }
});
