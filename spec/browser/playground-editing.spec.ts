import { LESSONS } from '../../labs/playground/scene/lessons.js';
import { placeOf, press, totals, usePlayground } from './playground-page.js';

const open = usePlayground();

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

  it('keeps what was typed when another record is picked', async () => {
    const page = await open('#scene=late');
    await page.getByLabel(/ at 3 s, arrived/).press('Enter');
    await page.keyboard.press('End');
    await page.keyboard.type(' gate');
    await page.getByLabel(/ at 7 s, arrived/).click();
    expect(await page.locator('#sensors > *').allTextContents()).toEqual(['north gate', 'north']);
    expect(await page.getByLabel('Sensor').inputValue()).toBe('north');
  });

  it('works with no records, and refuses one too many', async () => {
    const page = await open('#readings=');
    await press(page, 'Add a record');
    await press(page, 'Add a record');
    expect(await totals(page)).toEqual([1, 1]);
    expect(await page.locator('.dot:focus').getAttribute('aria-label')).toContain('at 16 s, arrived at 40 s');
    const full = await open(`#readings=${Array(60).fill('1.2.1.a').join('_')}`);
    await press(full, 'Add a record');
    expect([await totals(full), await full.textContent('#full')]).toEqual([[60], 'A scene holds at most 60 records.']);
  });

  it('explains an experiment, and goes back from it', async () => {
    const page = await open('#scene=late');
    await page.getByRole('link', { name: 'Wait 20 s' }).click();
    await page.getByText('Nothing is late').waitFor();
    expect(await page.locator('#pipeline mark').allTextContents()).toEqual([expect.stringContaining("('20s')")]);
    await page.goBack();
    await page.getByText('Nothing is late').waitFor({ state: 'hidden' });
    expect(await page.textContent('#caption')).toContain('comes at 14 s. Records dropped as late: 2.');
  });

  it('leads from each scene to the next, and then to the labs', async () => {
    const page = await open();
    for (const { title } of LESSONS) {
      await page.getByRole('heading', { name: title }).waitFor();
      await page.getByRole('link', { name: 'Next scene' }).click();
    }
    await page.getByRole('heading', { name: 'The labs, live' }).waitFor();
    expect(await page.locator('#scene').isVisible()).toBe(false);
  });
});
