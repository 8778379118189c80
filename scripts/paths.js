import { fileURLToPath } from 'node:url';

/**
 * The absolute form of a path that is relative to the repository's root.
 * @param {string} path
 * @returns {string}
 */
export function fromRoot(path) {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}
