// npm run playground [-- --port 8080 | --build-only | --screenshot file.png]
import { parseArgs } from 'node:util';
import { messageOf } from '../src/page/fields.js';
import { buildSite, SITE } from './build.js';
import { serveSite, type Site } from './serve.js';

const USUAL_PORT = 8347;

const OPTIONS = {
  port: { type: 'string' },
  'build-only': { type: 'boolean' },
  screenshot: { type: 'string' },
} as const;

async function start(): Promise<void> {
  const { values } = parseArgs({ options: OPTIONS });
  if (values.port !== undefined && !(/^\d+$/.test(values.port) && Number(values.port) < 2 ** 16))
    throw new RangeError(`--port must be a whole number below 65536, but is "${values.port}"`);
  await buildSite();
  if (values['build-only']) return console.log(`The playground is built in ${SITE}`);
  if (values.screenshot) return saveScreenshot(await serveSite(0), values.screenshot);
  // The usual port may be taken, and then any will do.
  const site = await (values.port ? serveSite(Number(values.port)) : serveSite(USUAL_PORT).catch(() => serveSite(0)));
  console.log(`The playground is at ${site.address} (Ctrl+C ends it)`);
}

async function saveScreenshot(site: Site, path: string): Promise<void> {
  const { launchChromium } = await import('./browser.js');
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
    await page.goto(site.address);
    await page.waitForSelector('#fit-status[data-state=success]');
    await page.screenshot({ path });
    console.log(`Saved ${path}`);
  } finally {
    await browser.close();
    site.close();
  }
}

await start().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exit(1);
});
