import { expect, test } from 'vitest';
import { numberOf, open } from './page.js';

const FUNCTION = 'Function of x and y';

test('opens with three paths to the minimum of Rosenbrock’s function', async () => {
  const { status, rows, count } = await open('paths');
  expect(await status()).toMatch(/^3 of 3 converged/);
  expect((await rows()).map((row) => row.slice(-2).map(numberOf))).toEqual(Array(3).fill([1, 1]));
  expect(await count('#map [aria-label=line]:not([stroke-dasharray], :has([stroke-dasharray]))')).toBe(3);
  expect(await count('#convergence [aria-label=line]')).toBe(3);
  expect(await count('#map [aria-label=contour] path')).toBeGreaterThan(10);
});

test('every preset is drawn, and every method runs', async () => {
  const { page, field, status, rows, count } = await open('paths');
  for (let index = (await count('#preset option')) - 2; index >= 0; index--) {
    await field('Example').selectOption({ index });
    expect(await status()).toMatch(/^[1-3] of 3 converged/);
  }
  const names = await page.locator('#methods label').allTextContents();
  for (let first = 0; first < names.length; first += 5) {
    const chosen = names.slice(first, first + 5);
    for (const name of names) await field(name).setChecked(chosen.includes(name));
    await status();
    expect((await rows()).map(([name, outcome]) => [name.slice(1), outcome])).toEqual(
      chosen.map((name) => [name, 'converged']),
    );
  }
});

test('a click on the map sets the start', async () => {
  const { page, field, status, rows } = await open('paths');
  await field('Example').selectOption('Himmelblau: four minima');
  await status();
  // The map reaches from −5 to 5 each way, so this is (−3, 3).
  const { x, y, width, height } = await page.locator('#map rect[aria-label=frame]').boundingBox();
  await page.mouse.click(x + 0.2 * width, y + 0.2 * height);
  await status();
  expect([await field('The start of x').inputValue(), await field('The start of y').inputValue()]).toEqual(['-3', '3']);
  expect((await rows())[0].slice(-2)).toEqual(['−2.8051', '3.1313']);
});

test('a typed function is minimized, and a failure is explained', async () => {
  const { page, field, status, rows } = await open('paths');
  await field(FUNCTION).fill('f(x, y) = (x - 1)^2 + y - 2*log(y)');
  await status();
  expect((await rows())[0].slice(-2).map(numberOf)).toEqual([1, 2]);
  await field(FUNCTION).fill('x + y^2');
  expect(await status()).toMatch(/^0 of 3 converged/);
  expect((await rows())[0][1]).toBe('unbounded');
  expect(await page.locator('#paths-report .note').first().textContent()).toMatch(/^newton: \w+/);
});

test.each([
  [FUNCTION, 'x + y + z', 'function', 'The name “z” is unknown'],
  [FUNCTION, 'x^2', 'function', 'has no y'],
  [FUNCTION, 'x^2 + 1 = x*y', 'function', 'This is an equation'],
  [FUNCTION, '<b>x</b>', 'function', '<b>x</b>'],
  ['The start of x', '', 'places', 'The start of x is empty'],
  ['The map’s left edge', '9', 'places', 'must be less than'],
])('%s as %j is refused in place', async (label, text, slot, message) => {
  const { page, field, status, count } = await open('paths');
  await status();
  await field(label).fill(text);
  await status();
  expect(await page.textContent(`#${slot}-error`)).toContain(message);
  expect(await count('#paths-output svg, #paths-output table, main b')).toBe(0);
});
