// Runs `minimize` on the small problems of the CUTE and GLOBALLib collections.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { readProblem } from './problem.js';
import { type Entry, printChanges, printRuns, printSummary, type Reference } from './report.js';
import { type Case, SAMPLE } from './sample.js';
import { claimsSaddle, DERIVATIVES, isFalseSuccess, isSolved, type Run, solve } from './solve.js';

const USAGE = `Usage: npm run bench:cute -- <data folder> [name or kind…] [option…]

The data folder holds cute/reference.json and the .nl.gz files. By default all small problems run.
Kinds: unconstrained, bounds, constrained, equations.

Options:
  --derivatives <which>  none, gradient (with the Jacobian), or by default hessian (also a Hessian without constraints)
  --time-limit <ms>      for each problem; by default 10000
  --sample               only a quick sample, in which a lost problem or a saddle is an error too
  --details              a row for each problem
  --save <file>          write the runs as JSON
  --against <file>       compare with saved runs
  --skip-slow <ms>       leave out the saved runs that failed after longer than this

A false success makes the exit status 1.`;

const CREDIT = `The problems are CUTE's (Bongartz, Conn, Gould and Toint), in the AMPL translation of Benson and Vanderbei, and
GLOBALLib's. Solved: converged, with a scaled violation of at most 1e-6, and f within 1e-6 · max(1, |best|) of the best
known value or the first-order conditions met to 1e-6.`;

function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

function orRefuse<Value>(action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    return refuse(error instanceof Error ? error.message : String(error));
  }
}

const readJson = <Value>(path: string): Record<string, Value> => orRefuse(() => JSON.parse(readFileSync(path, 'utf8')));

const { values: options, positionals } = orRefuse(() =>
  parseArgs({
    allowPositionals: true,
    options: {
      derivatives: { type: 'string', default: 'hessian' },
      'time-limit': { type: 'string', default: '10000' },
      sample: { type: 'boolean' },
      details: { type: 'boolean' },
      save: { type: 'string' },
      against: { type: 'string' },
      'skip-slow': { type: 'string', default: 'Infinity' },
    },
  }),
);
const [data = refuse('Name the data folder.'), ...asked] = positionals;
const derivatives =
  DERIVATIVES.find((name) => name === options.derivatives) ??
  refuse(`There are no derivatives "${options.derivatives}".`);
const [timeLimit, slow] = (['time-limit', 'skip-slow'] as const).map((name) =>
  Number(options[name]) > 0 ? Number(options[name]) : refuse(`--${name} must be a positive number of milliseconds.`),
);
const references = readJson<Reference>(join(data, 'cute', 'reference.json'));
const earlier = options.against ? readJson<Run>(options.against) : {};

const matches = (name: string, word: string): boolean =>
  name === word || (references[name].size === 'small' && (references[name].kind === word || word === 'small'));
const labelOf = ({ name, derivatives }: Case): string => (derivatives === 'hessian' ? name : `${name}/${derivatives}`);

function isSlowFailure(one: Case): boolean {
  const run = earlier[labelOf(one)];
  return run !== undefined && !isSolved(run) && run.milliseconds > slow;
}

const names = Object.keys(references);
for (const word of asked)
  if (!names.some((name) => matches(name, word))) refuse(`There is no problem or kind "${word}".`);
const offered: Case[] = options.sample ? SAMPLE : names.map((name) => ({ name, derivatives }));
const chosen = offered.filter(({ name }) => (asked.length > 0 ? asked : ['small']).some((word) => matches(name, word)));
const cases = chosen.filter((one) => !isSlowFailure(one));

const entries = cases.map((one): Entry => {
  const reference = references[one.name];
  const problem = readProblem(gunzipSync(readFileSync(join(data, 'cute', `${one.name}.nl.gz`))));
  return { label: labelOf(one), reference, run: solve(problem, reference.best, one.derivatives, timeLimit) };
});

console.log(CREDIT);
if (options.details) printRuns('All runs', entries);
printSummary(entries);
if (cases.length < chosen.length) console.log(`\n${chosen.length - cases.length} slow failures were left out.`);
if (options.against) printChanges(entries, earlier);
if (options.save) {
  writeFileSync(
    options.save,
    JSON.stringify(Object.fromEntries(entries.map(({ label, run }) => [label, run])), null, 1),
  );
}

const missesSample = (run: Run, { mayFail }: Case): boolean => claimsSaddle(run) || !(mayFail || isSolved(run));
const faults = entries.filter(({ run }, i) => isFalseSuccess(run) || (options.sample && missesSample(run, cases[i])));
if (faults.length > 0) {
  console.error(`\nWrong: ${faults.map(({ label }) => label).join(', ')}`);
  process.exitCode = 1;
}
