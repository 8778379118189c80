import { build } from 'esbuild';
import { inject } from 'vitest';

/** Bundles as a user would, against the installed tarball, and returns the output files. */
export async function bundle(options) {
  const common = { absWorkingDir: inject('consumer'), bundle: true, format: 'esm', outdir: 'bundled', write: false };
  return (await build({ ...common, logLevel: 'silent', ...options })).outputFiles;
}
