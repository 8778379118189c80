import { join } from 'node:path';
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { launchChromium } from './browser.js';

const address = { host: '127.0.0.1', port: 0 };
const config = { root: join(inject('consumer'), 'examples/vite'), configFile: false, logLevel: 'warn' };
let browser;

beforeAll(async () => void (browser = await launchChromium()), 120_000);
afterAll(() => browser?.close());

test('a Vite build solves in the page and in a Web Worker', async () => {
  await build(config);
  await expectSolved(await preview({ ...config, preview: address }));
});

test("Vite's development server does too", async () => {
  const server = await createServer({ ...config, server: address });
  await expectSolved(await server.listen());
});

async function expectSolved(server) {
  const page = await browser.newPage();
  try {
    await page.goto(server.resolvedUrls.local[0]);
    expect(await page.textContent('#minimum:not(:empty)')).toBe('converged at (1.000000, 1.000000)');
    // SciPy's curve_fit gives 0.50295956 ± 0.02177317.
    expect(await page.textContent('#fit:not(:empty)')).toMatch(/^Converged.*^rate +0\.502960 +0\.0218 /ms);
  } finally {
    await page.close();
    await server.close();
  }
}
