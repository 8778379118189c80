// Compares `findRoot` and its methods with SciPy. A missed target is reported, not a failure.
import type { FindRootOptions } from '../../src/index.js';
import { levenbergMarquardt, lstr, newtonDogleg, nonmonotoneAdaptive, strscne } from '../../src/methods.js';
import { announce, readCommand } from '../methods/command.js';
import { print } from '../methods/print.js';
import type { Table } from '../methods/tables.js';
import { boundedCases, type Case, freeCases, SIZE } from './cases.js';
import { runDogleg } from './dogleg.js';
import { runScipy } from './scipy.js';
import { details, type Entry, overview } from './tables.js';

const USAGE = `Usage: npm run bench:equations -- [part…] [option…]

Parts, by default all:
  free                systems of about ${SIZE} equations from three starts in three units, beside hybr, lm and trf
  bounds              chemical systems with bounds from random starts, beside trf

Options:
  --problem <text>    only the cases with this text in their name
  --details           also the cases to look at
  --markdown          tables as Markdown

SciPy's runs are kept in build/bench/ until the problems, the rules or SciPy's version change.`;

const { parts: asked, flags, select, refuse } = readCommand(USAGE, ['details', 'markdown']);

type Part = (version?: string) => Table[] | Promise<Table[]>;

function comparison(title: string, all: Case[], methods: FindRootOptions['method'][], peers: string[]): Part {
  return async (version) => {
    const cases = all.filter((system) => chosen.has(system));
    if (cases.length === 0) return [];
    const entries = [undefined, ...methods].map((method): Entry => ({
      name: method?.name ?? 'findRoot',
      kind: 'dogleg',
      runs: cases.map((system) => runDogleg(system, method)),
    }));
    for (const peer of peers) {
      if (!version) break;
      entries.push(
        { name: `SciPy ${peer}`, kind: 'scipy', runs: await runScipy(version, peer, 'default', cases) },
        { name: `SciPy ${peer}, tight`, kind: 'tight', runs: await runScipy(version, peer, 'tight', cases) },
      );
    }
    return [...(flags.details ? [details(cases, entries)] : []), overview(title, cases, entries)];
  };
}

const free = freeCases();
const bounded = boundedCases();
const chosen = new Set(select([...free, ...bounded]));

const PARTS = new Map<string, Part>([
  [
    'free',
    comparison(
      'Square systems',
      free,
      [newtonDogleg(), lstr(), nonmonotoneAdaptive(), strscne(), levenbergMarquardt()],
      ['hybr', 'lm', 'trf'],
    ),
  ],
  ['bounds', comparison('Systems with bounds', bounded, [strscne(), levenbergMarquardt()], ['trf'])],
]);

const parts = (asked.length > 0 ? asked : [...PARTS.keys()]).map(
  (name) => PARTS.get(name) ?? refuse(`There is no part "${name}".`),
);
const version = announce();
for (const part of parts) {
  for (const table of await part(version)) print(table, flags.markdown);
}
