import { press, stopClock, usePlayground } from './playground-page.js';

const open = usePlayground();

it('runs the five labs as charts, with the answers of Flink’s course', async () => {
  const page = await open();
  const figures = (lab) => page.locator(`#${lab} li b:not(:empty)`).allTextContents();
  await stopClock(page);
  await page.getByRole('link', { name: 'Labs' }).click();
  await page.locator('#hourly-tips').waitFor();
  await page.clock.runFor(7500);
  await press(page, 'Pause');
  await page.clock.runFor(5000);
  expect(await figures('hourly-tips')).toEqual(['$76.00', '$71.00', '$83.00', '$81.00', '$73.00', '$123.00']);
  expect(await page.textContent('#hourly-tips footer b')).toBe('watermark 1 Jan 2020, 18:14');
  expect(await figures('county-delays')).toHaveLength(3);
  expect(await figures('rides-and-fares')).toHaveLength(6);
  expect(await page.getAttribute('#ride-cleansing svg', 'aria-label')).toMatch(/last 1000 rides, \d\d? were removed/);

  await press(page, 'Play');
  await page.clock.runFor(5100);
  expect(await page.textContent('.alerts')).toBe('Latest alerts: 1539, 1541, 1600');

  await press(page, 'Restart');
  expect(await figures('hourly-tips')).toEqual([]);
});

it('stops the labs when the user leaves them', async () => {
  const page = await open();
  await stopClock(page);
  await page.getByRole('link', { name: 'Labs' }).click();
  await page.locator('#hourly-tips').waitFor();
  await page.clock.runFor(200);
  await page.goBack();
  await page.locator('#scene').waitFor();
  await page.clock.runFor(1000);
  expect(await page.textContent('#hourly-tips footer span')).toBe('30 records in');
});
