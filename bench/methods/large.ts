// The methods whose memory grows only with n, on a million variables.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { minimizeMethods } from './dogleg.js';
import type { Table } from './tables.js';

const SIZE = 1_000_000;
const TIME_LIMIT_MS = 60_000;
const PROBLEMS = ['srosenbr', 'edensch'];
const METHODS = ['limitedMemoryBfgs', 'adaptiveRadius', 'regularizedBarzilaiBorwein'];
const HEADER = [
  'Solver',
  'Problem',
  'Status',
  'Iterations',
  'f calls',
  'Gradients',
  'f',
  'Optimality',
  'Seconds',
  'Bytes per variable',
];

export function largeProblems(): Table {
  const solvers = ['default', ...METHODS.filter((name) => minimizeMethods.has(name))];
  return {
    title: `${SIZE.toLocaleString('en')} variables, with the gradient`,
    rows: [HEADER, ...PROBLEMS.flatMap((problem) => solvers.map((solver) => measure(solver, problem)))],
    notes: [
      `Seconds include the calls of f and its gradient. A run is ended after ${TIME_LIMIT_MS / 1000} s.`,
      "Bytes per variable: the growth of the process's peak resident memory during the solve, the result included.",
    ],
  };
}

/** Peak memory belongs to a process, so each run has its own. */
function measure(solver: string, problem: string): string[] {
  console.error(`Running ${solver} on ${problem}`);
  const script = fileURLToPath(new URL('large-run.ts', import.meta.url));
  const args = [...process.execArgv, script, solver, problem, String(SIZE), String(TIME_LIMIT_MS)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', timeout: 2 * TIME_LIMIT_MS }));
}
