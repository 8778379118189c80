import { appendFileSync, cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, inject, test } from 'vitest';
import { fromRoot } from '../../scripts/paths.js';
import { expectRightAnswers } from './answers.js';
import { checkoutFiles, createConsumer, run } from './commands.js';

/** What a clone would hold if the working tree were committed: nothing installed and nothing built. */
function copyCheckout(name) {
  const folder = join(inject('scratch'), name);
  for (const file of checkoutFiles()) cpSync(fromRoot(file), join(folder, file));
  return folder;
}

test('the package installs from a git+file URL, and solves', () => {
  const repository = copyCheckout('repository');
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  run(repository, 'git', ['init']);
  run(repository, 'git', ['add', '.']);
  run(repository, 'git', [...identity, 'commit', '--message', 'Snapshot']);

  const consumer = createConsumer(join(inject('scratch'), 'from-git'), `git+${pathToFileURL(repository)}`);
  expectRightAnswers(run(consumer, process.execPath, ['main.js']).stdout);
});

test('npm start installs and builds what is missing or stale, and nothing else', () => {
  const clone = copyCheckout('clone');
  const start = () => run(clone, 'npm', ['start', '--silent'], { NODE_ENV: 'production' });

  const { stdout } = start();
  expect(stdout).toMatch(/^Meyer's thermistor data.*\n\nStatus: converged/);
  // NIST certifies 6181.3463463 ± 23.309021107 for this parameter, in its data set MGH10.
  expect(stdout).toMatch(/^b +6181\.3[45]\d +23\.31$/m);
  expect(start()).toEqual({ stdout, stderr: '' });

  appendFileSync(join(clone, 'src/index.ts'), '// An edit.\n');
  expect(start()).toEqual({ stdout, stderr: 'Building the bundles\n' });

  rmSync(join(clone, 'build/kernels.wasm'));
  expect(start()).toEqual({ stdout, stderr: 'Building the kernels\n' });
});

test.each(checkoutFiles().filter((file) => file.endsWith('package-lock.json')))(
  '%s names no registry, so it works with any',
  (file) => {
    const { packages } = JSON.parse(readFileSync(fromRoot(file), 'utf8'));
    expect(Object.values(packages).filter(({ resolved, link }) => resolved && !link)).toEqual([]);
  },
);
