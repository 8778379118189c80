// Checks the solvers against certified results: npm run conformance -- <data folder>
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { checkNist } from './nist.js';

const USAGE = `Usage: npm run conformance -- <data folder>
The folder must hold nist-strd/, with the 27 .dat files of NIST's nonlinear regression data sets:
https://www.itl.nist.gov/div898/strd/nls/nls_main.shtml`;

function refuse(reason) {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

const [argument] = process.argv.slice(2);
if (!argument) refuse('No data folder was given.');
// npm runs scripts in the package's root, and says in INIT_CWD where the user stands.
const dataFolder = resolve(process.env.INIT_CWD ?? '', argument);
if (!existsSync(join(dataFolder, 'nist-strd'))) refuse(`There is no nist-strd/ in ${dataFolder}.`);

const outcomes = checkNist(dataFolder);
const failed = outcomes.filter((passed) => !passed).length;
console.log(`\n${outcomes.length - failed} passed, ${failed} failed`);
if (failed > 0) process.exitCode = 1;
