// Sparse problems: speed beside SciPy, growth with n, and sparse Jacobians. A missed target is reported, not a failure.
import { print } from '../methods/print.js';
import { scipyVersion } from '../methods/bridge.js';
import { growth } from './growth.js';
import { jacobians } from './jacobians.js';
import { speed } from './speed.js';

const PARTS = ['speed', 'growth', 'jacobians'];

const args = process.argv.slice(2);
const named = args.filter((arg) => arg !== '--markdown');
const unknown = named.find((part) => !PARTS.includes(part));
if (unknown) {
  console.error(
    `There is no part "${unknown}".\n\nUsage: npm run bench:sparse -- [speed] [growth] [jacobians] [--markdown]`,
  );
  process.exit(2);
}

const parts = named.length > 0 ? named : PARTS;
const asMarkdown = args.includes('--markdown');
const version = scipyVersion();
console.log(version ?? 'python3 with SciPy was not found, so Dogleg runs alone.');
if (parts.includes('speed')) print(speed(version !== undefined), asMarkdown);
if (parts.includes('growth')) print(growth(), asMarkdown);
if (parts.includes('jacobians')) print(jacobians(version !== undefined), asMarkdown);
