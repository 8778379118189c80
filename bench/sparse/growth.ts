// Time per iteration and memory, from 100,000 variables to a million.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Table } from '../methods/tables.js';
import { SECOND_ORDER } from './solve.js';

const SIDES = [316, 562, 1000];
const ITERATIONS = 8;
const TIME_LIMIT_MS = 300_000;
const HEADER = ['Problem', 'Given', 'n', 'Iterations', 'ms per iteration', 'ns per variable', 'Bytes per variable'];

export function growth(): Table {
  const cases = ['torsion', 'journalBearing'].flatMap((problem) => SECOND_ORDER.map((given) => [problem, given]));
  return {
    title: `Growth with n, over the first ${ITERATIONS} iterations`,
    rows: [HEADER, ...cases.flatMap(([problem, given]) => SIDES.map((side) => measure(problem, given, side)))],
    notes: [
      'The last two columns are constant if growth is linear. Times include the setup and the callbacks.',
      "Bytes per variable: the growth of the process's peak resident memory during the solve.",
    ],
  };
}

/** Peak memory belongs to a process, so each run has its own. */
function measure(problem: string, given: string, side: number): string[] {
  console.error(`Running ${problem} on ${side} × ${side} nodes with the ${given}`);
  const script = fileURLToPath(new URL('growth-run.ts', import.meta.url));
  const args = [...process.execArgv, '--expose-gc', script, problem, given, String(side), String(ITERATIONS)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', timeout: TIME_LIMIT_MS }));
}
