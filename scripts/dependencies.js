// Runs before anything is installed, so it imports only Node's own modules.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fromRoot } from './paths.js';

/** @typedef {Record<string, { version?: string, optional?: boolean }>} LockedPackages */

/**
 * Installs the locked packages of a folder, unless they are there.
 * @param {string} folder Relative to the repository's root.
 */
export function ensureInstalled(folder) {
  if (isInstalled(folder)) return;
  console.error(`Installing the packages of ${folder}/package.json`);
  // Install scripts run only where the manifest allows some. The root's own `prepare` would come back here.
  const { allowScripts = {} } = JSON.parse(readFileSync(fromRoot(`${folder}/package.json`), 'utf8'));
  const ignoreScripts = !Object.values(allowScripts).includes(true);
  // With NODE_ENV=production npm leaves out the development packages, which are all that there are.
  execSync(`npm ci --include=dev --ignore-scripts=${ignoreScripts} --no-audit --no-fund`, {
    cwd: fromRoot(folder),
    stdio: ['ignore', process.stderr, process.stderr],
  });
}

/**
 * Holds the lock file against the record that npm keeps of node_modules.
 * @param {string} folder
 * @returns {boolean}
 */
function isInstalled(folder) {
  const record = fromRoot(`${folder}/node_modules/.package-lock.json`);
  if (!existsSync(record)) return false;
  const installed = readLock(record);
  return Object.entries(readLock(fromRoot(`${folder}/package-lock.json`)))
    .filter(([path, { optional }]) => path.startsWith('node_modules/') && !optional)
    .every(([path, { version }]) => path in installed && installed[path].version === version);
}

/**
 * @param {string} file
 * @returns {LockedPackages}
 */
function readLock(file) {
  return JSON.parse(readFileSync(file, 'utf8')).packages;
}
