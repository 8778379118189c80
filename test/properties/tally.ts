/** The tables of the stress run. */
import { formatTable } from '../../scripts/table.js';
import { HARD_KINDS } from './families/hard-kinds.js';
import { FAULTS } from './properties.js';
import { rowOfSeed } from './rows.js';

/** What each column adds up over the trials of a line. */
const COUNTS = {
  problems: () => 1,
  solves: ({ solves }) => solves,
  solvable: ({ isSolvable }) => isSolvable,
  solved: ({ isSolvable, isConfirmed }) => isSolvable && isConfirmed,
  mayFail: ({ mayFail }) => mayFail,
  solvedAnyway: ({ mayFail, isConfirmed }) => mayFail && isConfirmed,
  falseSuccesses: ({ faults }) => faults.filter(({ kind }) => kind === 'false success').length,
  faults: ({ faults }) => faults.length,
  milliseconds: ({ milliseconds }) => milliseconds,
};
const HEADINGS = ['Problems', 'Solves', 'Solvable', 'Solved', 'May fail', 'Solved', 'False', 'Faults', 'Seconds'];

const emptyLine = () => Object.fromEntries(Object.keys(COUNTS).map((name) => [name, 0]));
const percentage = (part, whole) => (whole > 0 ? `${(Math.floor((1e4 * part) / whole) / 100).toFixed(2)}%` : '');

function printTable(title, lines) {
  const cells = lines.map(([name, line]) => [
    name,
    line.problems,
    line.solves,
    line.solvable,
    percentage(line.solved, line.solvable),
    line.mayFail,
    percentage(line.solvedAnyway, line.mayFail),
    line.falseSuccesses,
    line.faults,
    (line.milliseconds / 1000).toFixed(1),
  ]);
  console.log(`\n${formatTable([[title, ...HEADINGS], ...cells])}`);
}

/** `record` takes the summary of a trial, and prints its faults at once. `print` prints the tables. */
export function createTally(listsUnsolved) {
  const tables = { Method: new Map(), Family: new Map(), 'Hard kind': new Map(), Solver: new Map(), Group: new Map() };
  const total = emptyLine();
  const levelled = [];
  const faults = Object.fromEntries(FAULTS.map((kind) => [kind, 0]));

  function lineOf(title, name) {
    if (!tables[title].has(name)) tables[title].set(name, emptyLine());
    return tables[title].get(name);
  }

  function record(trial) {
    const { seed, family } = trial;
    const row = rowOfSeed(seed);
    const log = (kind, detail) => console.log(`${kind} | seed ${seed} | ${row.title} | ${family} | ${detail}`);
    for (const { kind, detail } of trial.faults) {
      faults[kind]++;
      log(kind, detail);
    }
    if (listsUnsolved && trial.isSolvable && !trial.isConfirmed) log('unsolved', trial.ending);
    if (trial.levelsOff) levelled.push(trial.isConfirmed);
    const solver = row.isConstrained ? 'minimize with constraints' : row.solver;
    const isHard = family in HARD_KINDS;
    const lines = [
      lineOf('Method', `${solver}, ${row.method?.name ?? 'default'}`),
      lineOf(isHard ? 'Hard kind' : 'Family', family),
      lineOf('Solver', solver),
      lineOf('Group', `${isHard ? 'Hard kinds' : 'Families'}, ${row.method ? 'named methods' : 'defaults'}`),
      total,
    ];
    for (const line of lines) for (const name in COUNTS) line[name] += Number(COUNTS[name](trial));
  }

  function print() {
    for (const [title, table] of Object.entries(tables)) {
      const lines = [...table].sort(([a], [b]) => a.localeCompare(b));
      if (lines.length > 0) printTable(title, title === 'Group' ? [...lines, ['All', total]] : lines);
    }
    console.log(`\n${formatTable([['Fault', 'Count'], ...Object.entries(faults)])}`);
    const claimed = `${levelled.filter(Boolean).length} of ${levelled.length}`;
    console.log(`\nWith an infimum at infinity, ${claimed} converged where the function is level to rounding.`);
  }

  return { record, print, total };
}
