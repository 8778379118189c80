import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fromRoot } from '../../scripts/paths.js';

/** A user's environment: without what `npm run` and Vitest add, and with no runtime that calls home. */
const environment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_package_|NODE_ENV|VITEST)/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  NO_COLOR: '1',
};

/** Returns `{ stdout, stderr }` of a command, or throws with both if it is missing, fails or hangs. */
export function run(cwd, command, args, variables = {}) {
  const options = { cwd, env: { ...environment, ...variables }, encoding: 'utf8', timeout: 280_000 };
  const { error, status, stdout, stderr } = spawnSync(command, args, options);
  if (error) throw error;
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}\n${stdout}\n${stderr}`);
  return { stdout, stderr };
}

/** The files that a commit of the working tree would hold, relative to its root. */
export function checkoutFiles() {
  const { stdout } = run(fromRoot('.'), 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  return stdout.split('\0').filter((file) => file && existsSync(fromRoot(file)));
}

/** The path of a command that this folder's package.json installs. */
export function tool(name) {
  return fromRoot(`test/package/node_modules/.bin/${name}`);
}

/** Makes a user's project from the files of consumer/, and installs the package in it from `source`. */
export function createConsumer(folder, source) {
  mkdirSync(folder);
  cpSync(fromRoot('test/package/consumer'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  run(folder, 'npm', ['install', '--no-audit', '--no-fund', source]);
  return folder;
}

/** Type-checks files strictly in a user's project, which has the types of the DOM and of Node. Throws with the errors. */
export function typeCheck(cwd, files) {
  const checks = ['--strict', '--checkJs', '--noUnusedLocals', '--skipLibCheck', '--noEmit'];
  const types = ['--lib', 'es2022,dom', '--types', 'node', '--typeRoots', fromRoot('node_modules/@types')];
  const tsc = fromRoot('node_modules/typescript/bin/tsc');
  return run(cwd, process.execPath, [tsc, ...files, '--module', 'nodenext', ...checks, ...types]).stdout;
}
