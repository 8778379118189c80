import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromRoot } from '../../scripts/paths.js';
import { createConsumer, run } from './commands.js';

/** Packs the package, and installs it outside the checkout, where nothing resolves by accident. */
export default function setup({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'dogleg-package-')));
  const { stdout } = run(fromRoot('.'), 'npm', ['pack', '--silent', '--pack-destination', scratch]);
  const tarball = join(scratch, stdout.trim());
  provide('scratch', scratch);
  provide('tarball', tarball);
  provide('consumer', createConsumer(join(scratch, 'from-tarball'), tarball));
  return () => rmSync(scratch, { recursive: true });
}
