// npm run stress [-- count [seed]]: all properties on `count` random problems, one for each seed from `seed` on.
// It fails on any fault, and `npm run stress -- 1 <seed>` repeats one.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { formatTable } from '../../scripts/table.js';
import { list } from './algebra.js';
import { FAULTS } from './properties.js';
import { rowOfSeed } from './rows.js';

/** So many problems share a watchdog, and take a small part of its time. */
const BATCH = 20;
/** A problem takes about 1.5 solves. */
const DEFAULT_COUNT = 100_000;

const [count = DEFAULT_COUNT, firstSeed = 0] = process.argv.slice(2).map(Number);
if (![count - 1, firstSeed].every((number) => Number.isSafeInteger(number) && number >= 0)) {
  console.error('Usage: npm run stress [-- count [seed]], with whole numbers and a count of at least 1');
  process.exit(2);
}

const [bySolver, byMethod] = [new Map(), new Map()];
const total = new Map();
const levelled = [];
const faults = Object.fromEntries(FAULTS.map((kind) => [kind, 0]));

function tally(table, name, trial) {
  if (!table.has(name)) table.set(name, { problems: 0, solves: 0, solvable: 0, solved: 0, faults: 0 });
  const line = table.get(name);
  line.problems++;
  line.solves += trial.solves;
  line.solvable += Number(trial.isSolvable);
  line.solved += Number(trial.isSolvable && trial.isConfirmed);
  line.faults += trial.faults.length;
}

function print(title, table) {
  const lines = [...table].map(([name, { problems, solves, solvable, solved, faults }]) => {
    const share = solvable > 0 ? `${(Math.floor((1e4 * solved) / solvable) / 100).toFixed(2)}%` : '';
    return [name, problems, solves, solvable, share, faults];
  });
  console.log(`\n${formatTable([[title, 'Problems', 'Solves', 'Solvable', 'Solved', 'Faults'], ...lines])}`);
}

function record(trial) {
  const { seed } = trial;
  const row = rowOfSeed(seed);
  for (const { kind, detail } of trial.faults) {
    faults[kind]++;
    console.log(`${kind} | seed ${seed} | ${row.title} | ${trial.family} | ${detail}`);
  }
  if (trial.levelsOff) levelled.push(trial.isConfirmed);
  const solver = row.isConstrained ? 'minimize with constraints' : row.solver;
  tally(byMethod, `${solver}, ${row.method?.name ?? 'default'}`, trial);
  tally(bySolver, solver, trial);
  tally(total, 'All', trial);
}

let handedOut = 0;

/** Keeps a process busy until the seeds run out. */
function employ() {
  const worker = fork(new URL('stress-worker.ts', import.meta.url));
  worker.on('message', (trials) => {
    trials.forEach(record);
    const seeds = list(Math.min(BATCH, count - handedOut), () => firstSeed + handedOut++);
    if (seeds.length > 0) worker.send(seeds);
    else worker.disconnect();
  });
  return once(worker, 'exit');
}

await Promise.all(list(Math.min(availableParallelism(), Math.ceil(count / BATCH)), employ));
if (total.get('All')?.problems !== count) throw new Error('A worker ended before its work was done');

print(
  'Method',
  [...byMethod].sort(([a], [b]) => a.localeCompare(b)),
);
print('Solver', [...bySolver, ...total]);
console.log(`\n${formatTable([['Fault', 'Count'], ...Object.entries(faults)])}`);
const claimed = `${levelled.filter(Boolean).length} of ${levelled.length}`;
console.log(`\nWith an infimum at infinity, ${claimed} converged where the function is level to rounding.`);
console.log(`${(performance.now() / 1000).toFixed(0)} s`);
process.exitCode = total.get('All').faults > 0 ? 1 : 0;
