/** Opens the built page in Chromium, and fails any test in which it logs an error or breaks its policy. */
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from '../scripts/browser.js';
import { serveSite } from '../scripts/serve.js';

let browser, site, page, faults;

beforeAll(async () => {
  [browser, site] = await Promise.all([launchChromium(), serveSite(0)]);
});

afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  site?.close();
});

export async function open(view, { before, ...options } = {}) {
  page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  faults = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on('console', (entry) => ['error', 'warning'].includes(entry.type()) && faults.push(entry.text()));
  page.on('request', (request) => request.url().startsWith(site.address) || faults.push(request.url()));
  await before?.(page);
  const response = await page.goto(`${site.address}#${view}`);

  return {
    page,
    response,
    /** Waits for the run to end, and gives what the status says. */
    status: () => page.locator(`#${view}-status:not([data-state=solving])`).textContent(),
    rows: () =>
      page.$$eval(`#${view}-report tbody tr`, (rows) =>
        rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
      ),
    count: (selector) => page.locator(selector).count(),
    field: (label) => page.getByLabel(label, { exact: true }).filter({ visible: true }),
  };
}

export function numberOf(text) {
  return Number(text.replaceAll('−', '-'));
}
