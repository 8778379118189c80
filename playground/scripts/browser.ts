/** Headless Chromium, for the tests and the screenshot. */
import { spawnSync } from 'node:child_process';
import { type Browser, chromium } from 'playwright-core';

export function launchChromium(): Promise<Browser> {
  const executablePath = spawnSync('command -v chromium', { shell: true, encoding: 'utf8' }).stdout.trim();
  if (!executablePath) throw new Error('This needs chromium on PATH. On Debian: apt-get install chromium');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
