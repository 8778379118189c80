import { expect, test } from 'vitest';
import { open } from './page.js';

test.each(['fit', 'paths'])('the %s view labels its controls, and fits the window as it narrows', async (view) => {
  const { page, status } = await open(view);
  await status();
  const unlabelled = await page.$$eval('input, select, textarea', (controls) =>
    controls.filter((control) => control.labels.length === 0 && !control.ariaLabel).map(({ outerHTML }) => outerHTML),
  );
  expect(unlabelled).toEqual([]);

  for (const width of [1280, 800, 340]) {
    await page.setViewportSize({ width, height: 800 });
    const misfits = () =>
      page.$$eval(`#${view}-view .chart svg`, (charts) =>
        charts.map((svg) => svg.clientWidth - svg.parentElement.clientWidth),
      );
    await expect.poll(misfits).toEqual([0, 0]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
  }
});

test('the keyboard reaches the other view', async () => {
  const { page } = await open('fit');
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await page.locator('#map svg').waitFor();
  expect(await page.locator('#fit-view').isHidden()).toBe(true);
});
