import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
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
  const consumer = createConsumer(join(scratch, 'from-tarball'), tarball);
  provide('consumer', consumer);
  // An example with a package.json of its own has other dependencies, and its own command.
  const filter = (path) => !existsSync(join(path, 'package.json'));
  cpSync(fromRoot('examples'), join(consumer, 'examples'), { recursive: true, filter });
  return () => rmSync(scratch, { recursive: true });
}
