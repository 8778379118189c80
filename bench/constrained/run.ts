// Compares `minimize` under bounds and constraints with SciPy. A missed target is reported, not a failure.
import { boundedProblems } from '../../test/problems/bounded.js';
import { hockSchittkowski } from '../../test/problems/index.js';
import { announce, readCommand } from '../methods/command.js';
import { print } from '../methods/print.js';
import type { Table } from '../methods/tables.js';
import { boundedTables, MOST_DENSE_VARIABLES } from './bounded.js';
import { generalTables } from './general.js';

const USAGE = `Usage: npm run bench:constrained -- [part…] [option…]

Parts, by default all:
  constraints         Hock and Schittkowski's problems without derivatives, beside SLSQP
  bounds              problems with bounds and a gradient, beside L-BFGS-B
  conicAffineScaling  that method on those of up to ${MOST_DENSE_VARIABLES} variables

Options:
  --problem <text>    only the problems with this text in their name
  --details           also a row for each problem, and the runs to look at
  --markdown          tables as Markdown

SciPy's runs are kept in build/bench/ until the problems, the rules or SciPy's version change.`;

const { parts: asked, flags, select, refuse } = readCommand(USAGE, ['details', 'markdown']);

const chosen = new Set(select([...hockSchittkowski, ...boundedProblems]));
const general = hockSchittkowski.filter((problem) => chosen.has(problem));
const bounded = boundedProblems.filter((problem) => chosen.has(problem));
const dense = bounded.filter(({ start }) => start.length <= MOST_DENSE_VARIABLES);

const PARTS = new Map<string, (version?: string) => Table[] | Promise<Table[]>>([
  ['constraints', (version) => (general.length > 0 ? generalTables(general, version, flags.details) : [])],
  ['bounds', (version) => (bounded.length > 0 ? boundedTables(bounded, version, flags.details) : [])],
  [
    'conicAffineScaling',
    (version) => (dense.length > 0 ? boundedTables(dense, version, flags.details, 'conicAffineScaling') : []),
  ],
]);

const parts = (asked.length > 0 ? asked : [...PARTS.keys()]).map(
  (name) => PARTS.get(name) ?? refuse(`There is no part "${name}".`),
);
const version = announce();
for (const part of parts) {
  for (const table of await part(version)) print(table, flags.markdown);
}
