// Sparse problems: growth with n, and sparse Jacobians beside SciPy. A missed target is reported, not a failure.
import { print } from '../methods/print.js';
import { scipyVersion } from '../python.js';
import { growth } from './growth.js';
import { jacobians } from './jacobians.js';

const PARTS = ['growth', 'jacobians'];

const args = process.argv.slice(2);
const named = args.filter((arg) => arg !== '--markdown');
const unknown = named.find((part) => !PARTS.includes(part));
if (unknown) {
  console.error(`There is no part "${unknown}".\n\nUsage: npm run bench:sparse -- [growth] [jacobians] [--markdown]`);
  process.exit(2);
}

const parts = named.length > 0 ? named : PARTS;
const asMarkdown = args.includes('--markdown');
const version = scipyVersion();
console.log(version ?? 'python3 with SciPy was not found, so Dogleg runs alone.');
if (parts.includes('growth')) print(growth(), asMarkdown);
if (parts.includes('jacobians')) print(jacobians(version !== undefined), asMarkdown);
