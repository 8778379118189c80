import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { expectRightAnswers } from './answers.js';
import { launchChromium } from './browser.js';
import { bundle } from './bundle.js';

const POLICY = "default-src 'none'; script-src 'self' 'nonce-imports'";
const WASM_POLICY = `${POLICY} 'wasm-unsafe-eval'`;

// The page loads the package's files as they are. Import maps do not reach workers, so the worker is bundled.
const imports = {
  dogleg: '/index.js',
  'dogleg/methods': '/methods.js',
  'dogleg/linalg': '/linalg.js',
  'dogleg/models': '/models.js',
};
const PAGE = `<!doctype html><script type="importmap" nonce="imports">${JSON.stringify({ imports })}</script>`;

// These are text, because Vitest would rewrite the `import()` of a function.
const IN_PAGE = `import('/smoke.js').then(({ smoke }) => smoke())`;
const IN_WORKER = `new Promise((resolve, reject) => {
  const worker = new Worker('/web-worker.js', { type: 'module' });
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = ({ message }) => reject(new Error(message));
})`;

const scripts = new Map();
let browser;

beforeAll(async () => {
  const consumer = inject('consumer');
  const folder = join(consumer, 'node_modules/dogleg/build/bundles/default');
  for (const name of readdirSync(folder)) scripts.set(`/${name}`, readFileSync(join(folder, name)));
  scripts.set('/smoke.js', readFileSync(join(consumer, 'smoke.js')));
  scripts.set('/web-worker.js', (await bundle({ entryPoints: ['web-worker.js'] }))[0].text);
  browser = await launchChromium();
}, 120_000);

afterAll(() => browser?.close());

test('solves on the main thread of a page', async () => {
  expectRightAnswers(await evaluate(IN_PAGE, WASM_POLICY));
});

test('solves in a Web Worker', async () => {
  expectRightAnswers(await evaluate(IN_WORKER, WASM_POLICY));
});

test("a policy without 'wasm-unsafe-eval' stops the first solve", async () => {
  await expect(evaluate(IN_PAGE, POLICY)).rejects.toThrow(/CompileError.*Content Security policy/i);
});

/** Evaluates an expression in a page that is served on loopback under the given Content Security Policy. */
async function evaluate(expression, policy) {
  const server = createServer(({ url }, response) => {
    const [type, body] = url === '/' ? ['text/html', PAGE] : ['text/javascript', scripts.get(url)];
    response.writeHead(body ? 200 : 404, { 'Content-Type': type, 'Content-Security-Policy': policy }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const page = await browser.newPage();
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return await page.evaluate(expression);
  } finally {
    await page.close();
    server.close();
  }
}
