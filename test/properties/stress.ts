// npm run stress [-- count [seed]]: all properties on `count` random problems, one for each seed from `seed` on.
// It fails on any fault, and `npm run stress -- 1 <seed>` repeats one.
import { formatTable } from '../../scripts/table.js';
import { drawTrial, examine, FAULTS, watch } from './properties.js';
import { rowOfSeed } from './rows.js';

const [count = 100_000, firstSeed = 0] = process.argv.slice(2).map(Number);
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
  line.solves += trial.outcomes.length;
  line.solvable += Number(trial.problem.solution !== null);
  line.solved += Number(trial.problem.solution !== null && trial.isConfirmed === true);
  line.faults += trial.faults.length;
}

function print(title, table) {
  const lines = [...table].map(([name, { problems, solves, solvable, solved, faults }]) => {
    const share = solvable > 0 ? `${(Math.floor((1e4 * solved) / solvable) / 100).toFixed(2)}%` : '';
    return [name, problems, solves, solvable, share, faults];
  });
  console.log(`\n${formatTable([[title, 'Problems', 'Solves', 'Solvable', 'Solved', 'Faults'], ...lines])}`);
}

for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const row = rowOfSeed(seed);
  const trial = watch(drawTrial(row, seed), examine);
  for (const { kind, detail } of trial.faults) {
    faults[kind]++;
    console.log(`${kind} | seed ${seed} | ${row.title} | ${trial.problem.family} | ${detail}`);
  }
  if (trial.problem.levelsOff) levelled.push(trial.isConfirmed);
  const solver = row.isConstrained ? 'minimize with constraints' : row.solver;
  tally(byMethod, `${solver}, ${row.method?.name ?? 'default'}`, trial);
  tally(bySolver, solver, trial);
  tally(total, 'All', trial);
}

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
