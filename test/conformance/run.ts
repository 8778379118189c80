// Checks the solvers against certified results: npm run conformance -- <data folder>
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { checkHarwellBoeing } from './harwell-boeing.js';
import { checkNist } from './nist.js';
import { checkRegularizedNewton } from './regularized-newton.js';

const USAGE = `Usage: npm run conformance -- <data folder>
The folder must hold nist-strd/, with the 27 .dat files of NIST's nonlinear regression data sets:
https://www.itl.nist.gov/div898/strd/nls/nls_main.shtml
and harwell-boeing/, with NAME.mtx.gz and NAME_rhs1.mtx.gz for well1033, illc1033, well1850 and illc1850:
https://math.nist.gov/MatrixMarket/data/Harwell-Boeing/lsq/`;

function refuse(reason) {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

const [argument] = process.argv.slice(2);
if (!argument) refuse('No data folder was given.');
// npm runs scripts in the package's root, and says in INIT_CWD where the user stands.
const dataFolder = resolve(process.env.INIT_CWD ?? '', argument);
for (const name of ['nist-strd', 'harwell-boeing']) {
  if (!existsSync(join(dataFolder, name))) refuse(`There is no ${name}/ in ${dataFolder}.`);
}

const outcomes = [...checkNist(dataFolder), ...checkHarwellBoeing(dataFolder), ...checkRegularizedNewton(dataFolder)];
const failed = outcomes.filter((passed) => !passed).length;
console.log(`\n${outcomes.length - failed} passed, ${failed} failed`);
if (failed > 0) process.exitCode = 1;
