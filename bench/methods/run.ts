// Compares the methods of `minimize` with each other and with SciPy's. A missed target is reported, not a failure.
import { arch, cpus, platform } from 'node:os';
import { parseArgs } from 'node:util';
import { collection } from './collection.js';
import { doglegSolvers } from './dogleg.js';
import { largeProblems } from './large.js';
import { print } from './print.js';
import { writeProfiles } from './profiles.js';
import { scipySolvers, scipyVersion } from './scipy.js';
import { derivativeKinds, labelOf, type Result, type Solver } from './solver.js';
import { besidePeers, details, incidents, overview } from './tables.js';

const USAGE = `Usage: npm run bench:methods -- [part…] [option…]

Parts, by default all:
  defaults, methods   minimize without a method, or with each method
  ${derivativeKinds.join(', ')}
                      the default that is given these derivatives
  <factory>           one method, such as newton
  large               a million variables

Options:
  --problem <text>    only the problems with this text in their name
  --details           also a row for each problem, and the runs to look at
  --markdown          tables as Markdown
  --profiles          write docs/profiles/; needs defaults, methods and every problem

SciPy's runs are kept in build/bench/ until the problems, the rules or SciPy's version change.`;

const { values: options, positionals } = readArguments();
const parts = positionals.length > 0 ? positionals : ['defaults', 'methods', 'large'];
const partsOf = ({ name, kind, given }: Solver): string[] => [`${kind}s`, kind === 'default' ? given : name];

const unknown = parts.find((part) => part !== 'large' && !doglegSolvers.flatMap(partsOf).includes(part));
if (unknown) refuse(`There is no part "${unknown}".`);
const chosen = doglegSolvers.filter((solver) => partsOf(solver).some((part) => parts.includes(part)));
const problems = collection.filter(({ name }) => name.toLowerCase().includes(options.problem.toLowerCase()));
if (problems.length === 0) refuse(`No problem has "${options.problem}" in its name.`);
if (options.profiles && (chosen.length < doglegSolvers.length || problems.length < collection.length)) {
  refuse('The profiles show every solver on every problem.');
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, ${platform()} ${arch()}, Node ${process.versions.node}`);
if (chosen.length > 0) report(await runAll([...chosen, ...peersOf(chosen)]));
if (parts.includes('large')) print(largeProblems(), options.markdown);

function readArguments() {
  const flag = { type: 'boolean', default: false } as const;
  try {
    return parseArgs({
      options: { problem: { type: 'string', default: '' }, details: flag, markdown: flag, profiles: flag },
      allowPositionals: true,
    });
  } catch (error) {
    return refuse(error instanceof Error ? error.message : String(error));
  }
}

function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

function peersOf(solvers: Solver[]): Solver[] {
  const version = scipyVersion();
  console.log(version ?? 'python3 with SciPy was not found, so Dogleg runs alone.');
  return version ? scipySolvers(version).filter((peer) => solvers.some(({ given }) => given === peer.given)) : [];
}

/** The results come grouped by the derivatives given. */
async function runAll(solvers: Solver[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const given of derivativeKinds) {
    for (const { run, ...solver } of solvers.filter((solver) => solver.given === given)) {
      const start = performance.now();
      results.push({ ...solver, runs: await run(problems) });
      console.error(`Ran ${labelOf(solver)} in ${((performance.now() - start) / 1000).toFixed(1)} s`);
    }
  }
  return results;
}

function report(results: Result[]): void {
  const groups = derivativeKinds.map((given) => results.filter((result) => result.given === given));
  const tables = [
    ...(options.details ? [...groups.filter((group) => group.length > 0).map(details), incidents(results)] : []),
    overview(results),
    besidePeers(results, 'method'),
    besidePeers(results, 'default'),
  ];
  for (const table of tables) print(table, options.markdown);
  if (options.profiles) writeProfiles(results);
}
