// node scripts/install.js <folder>…: installs the locked packages of each folder, unless they are there.
import { ensureInstalled } from './dependencies.js';

for (const folder of process.argv.slice(2)) ensureInstalled(folder);
