import { LESSONS } from '../../labs/playground/scene/lessons.js';
import { runCode } from '../labs/playground/run-code.js';
import { placeOf, press, results, totals, usePlayground } from './playground-page.js';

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
    expect(await page.textContent('#caption')).toContain('Window 0–10 s of north fires: 5.');
    expect(await results(page)).toEqual([['14 s', 'north', '0–10 s', '5', 'on time']]);
    expect(await page.locator('.result:visible').count()).toBe(1);
    await press(page, 'Step');
    expect(await page.textContent('#caption')).toContain('It is late');
    await press(page, 'Back');
    expect(await page.textContent('#now')).toBe('14 s');
  });

  it('plays from the start, pauses, and stops at the end', async () => {
    const page = await open('#scene=late');
    await page.clock.install({ time: 0 });
    await page.reload();
    await page.clock.pauseAt(3_600_000);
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

describe('changing a scene', () => {
  it('follows each control', async () => {
    const page = await open('#scene=late');
    expect(await totals(page)).toEqual([5, 3, 4, 2, 6]);
    await page.getByLabel('Out-of-orderness').fill('5');
    expect(await totals(page)).toEqual([9, 3, 4, 2, 6]);
    await page.getByLabel('Allowed lateness').fill('20');
    expect(await totals(page)).toEqual([9, 3, 4, 7, 2, 6]);
    await page.getByLabel('Windows', { exact: true }).selectOption('session');
    await page.getByLabel('Gap').fill('20');
    expect(await totals(page)).toEqual([27]);
    await page.getByLabel('Trigger').selectOption('earlyByCount');
    expect(await totals(page)).toEqual([5, 10, 15, 18, 26, 27]);
  });

  it('counts a late record that is dragged to an earlier arrival', async () => {
    const page = await open('#scene=late');
    const [late, earlier] = [await placeOf(page, 8), await placeOf(page, 7)];
    await page.mouse.move(late.x, late.y);
    await page.mouse.down();
    await page.mouse.move(earlier.x + 25, late.y, { steps: 4 });
    await page.mouse.up();
    expect(await totals(page)).toEqual([9, 3, 4, 2, 6]);
  });

  it('adds a record where the plot is clicked, and changes and removes it in the form', async () => {
    const page = await open('#scene=late');
    await page.mouse.click((await placeOf(page, 27)).x, (await placeOf(page, 23)).y);
    expect(await totals(page)).toEqual([5, 3, 5, 2, 6]);
    await page.getByLabel('Value').fill('100');
    await page.keyboard.press('Enter');
    expect(await totals(page)).toEqual([5, 3, 5, 2, 6]);
    await page.getByLabel('Value').fill('10');
    await page.keyboard.press('Enter');
    expect(await totals(page)).toEqual([5, 3, 14, 2, 6]);
    await press(page, 'Remove');
    expect(await totals(page)).toEqual([5, 3, 4, 2, 6]);
  });

  it('works with no records, and refuses one too many', async () => {
    const page = await open('#readings=');
    await press(page, 'Add a record');
    expect(await totals(page)).toEqual([1]);
    const full = await open(`#readings=${Array(60).fill('1.2.1.a').join('_')}`);
    await press(full, 'Add a record');
    expect([await totals(full), await full.textContent('#full')]).toEqual([[60], 'A scene holds at most 60 records.']);
  });

  it('explains an experiment, and goes back from it', async () => {
    const page = await open('#scene=late');
    await page.getByRole('link', { name: 'Wait 20 s' }).click();
    await page.getByText('Nothing is late').waitFor();
    await page.goBack();
    await page.getByText('Nothing is late').waitFor({ state: 'hidden' });
    expect(await page.locator('.dot.dropped').count()).toBe(2);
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
      logged.map(({ key = 'all sensors', window, value }) => [
        key,
        `${window.start / 1000}–${window.end / 1000} s`,
        `${value}`,
      ]),
    );
  }
});

it('runs the five labs as charts, with the answers of Flink’s course', async () => {
  const page = await open();
  await page.clock.install({ time: 0 });
  await page.reload();
  await page.clock.pauseAt(3_600_000);
  await page.getByRole('link', { name: 'The labs, live' }).click();
  await page.locator('#hourly-tips').waitFor();
  await page.clock.runFor(7500);
  await press(page, 'Pause');
  await page.clock.runFor(5000);
  const bars = (lab) => page.locator(`#${lab} li b`).allTextContents();
  expect(await bars('hourly-tips')).toEqual(['$76.00', '$71.00', '$83.00', '$81.00', '$73.00', '$123.00']);
  expect(await bars('county-delays')).toHaveLength(3);
  expect(await bars('rides-and-fares')).toHaveLength(4);
  expect(await page.getAttribute('#ride-cleansing svg', 'aria-label')).toMatch(/last 1000 rides, \d\d? were removed/);
  await press(page, 'Play');
  await page.clock.runFor(8000);
  expect(await bars('long-ride-alerts')).not.toEqual([]);
  await press(page, 'Restart');
  expect(await bars('hourly-tips')).toEqual([]);
});
