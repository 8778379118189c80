// Compares the methods of `minimize` with each other and with SciPy's. A missed target is reported, not a failure.
import { collection } from './collection.js';
import { announce, readCommand, runAll } from './command.js';
import { doglegSolvers } from './dogleg.js';
import { largeProblems } from './large.js';
import { print } from './print.js';
import { writeProfiles } from './profiles.js';
import { scipySolvers } from './scipy.js';
import { derivativeKinds, type Result, type Solver } from './solver.js';
import { besidePeers, details, incidents, overview } from './tables.js';
import { verifying } from './verifying.js';

const USAGE = `Usage: npm run bench:methods -- [part…] [option…]

Parts, by default all:
  defaults, methods   minimize without a method, or with each method
  ${derivativeKinds.join(', ')}
                      the default that is given these derivatives
  <factory>           one method, such as newton
  verifying           the calls that the certificate of a minimum takes
  large               a million variables

Options:
  --problem <text>    only the problems with this text in their name
  --details           also a row for each problem, and the runs to look at
  --markdown          tables as Markdown
  --profiles          write docs/profiles/; needs defaults, methods and every problem

SciPy's runs are kept in build/bench/ until the problems, the rules or SciPy's version change.`;

const { parts: asked, flags: options, select, refuse } = readCommand(USAGE, ['details', 'markdown', 'profiles']);
const parts = asked.length > 0 ? asked : ['defaults', 'methods', 'verifying', 'large'];
const partsOf = ({ name, kind, given }: Solver): string[] => [`${kind}s`, kind === 'default' ? given : name];

const unknown = parts.find(
  (part) => !['large', 'verifying'].includes(part) && !doglegSolvers.flatMap(partsOf).includes(part),
);
if (unknown) refuse(`There is no part "${unknown}".`);
const chosen = doglegSolvers.filter((solver) => partsOf(solver).some((part) => parts.includes(part)));
const problems = select(collection);
if (options.profiles && (chosen.length < doglegSolvers.length || problems.length < collection.length)) {
  refuse('The profiles show every solver on every problem.');
}

const version = announce();
const peers = version ? scipySolvers(version).filter((peer) => chosen.some(({ given }) => given === peer.given)) : [];
const grouped = derivativeKinds.flatMap((given) => [...chosen, ...peers].filter((solver) => solver.given === given));
if (chosen.length > 0) report(await runAll(grouped, problems));
if (parts.includes('verifying')) print(verifying(problems), options.markdown);
if (parts.includes('large')) print(largeProblems(), options.markdown);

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
