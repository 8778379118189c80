/** Builds the static page from the library's published bundles. */
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { fromRoot } from '../../scripts/paths.js';

export const SITE = fromRoot('build/playground');

export async function buildSite(): Promise<void> {
  const bundle = (name: string): string => fromRoot(`build/bundles/default/${name}.js`);
  rmSync(SITE, { recursive: true, force: true });
  await build({
    absWorkingDir: fromRoot('playground'),
    entryPoints: ['index.html', 'icon.svg', 'styles/style.css', 'src/main.ts', 'src/worker.ts'],
    entryNames: '[name]',
    outdir: SITE,
    alias: { dogleg: bundle('index'), 'dogleg/methods': bundle('methods'), 'dogleg/models': bundle('models') },
    loader: { '.html': 'copy', '.svg': 'copy' },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    logLevel: 'warning',
    // The bundles import chunks that they do not use, which esbuild mentions only outside node_modules.
    logOverride: { 'ignored-bare-import': 'silent' },
  });
}
