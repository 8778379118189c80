// Solves the least-squares problems of the Harwell-Boeing collection with x ≥ 0, at default options, sparse and dense.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { formatTable } from '../../scripts/table.js';
import { nnls } from '../../src/index.js';
import { fromEntries } from '../problems/nonnegative.js';

const RESIDUAL_NORMS = { well1033: 1419.976874, illc1033: 1939.596184, well1850: 1648.178898, illc1850: 2059.136578 };
const TOLERANCE = 1e-8;

/** The numbers on each line of a gzipped Matrix Market file, the sizes first. */
function readLines(folder, name) {
  const text = gunzipSync(readFileSync(join(folder, 'harwell-boeing', `${name}.mtx.gz`))).toString();
  const lines = text.split('\n').filter((line) => line.trim() && !line.startsWith('%'));
  return lines.map((line) => line.trim().split(/\s+/).map(Number));
}

export function readProblem(folder, name) {
  const [[m, n], ...entries] = readLines(folder, name);
  const rows = Array.from({ length: m }, () => []);
  const values = new Float64Array(m * n);
  for (const [i, j, value] of entries) {
    rows[i - 1].push([j - 1, value]);
    values[(i - 1) * n + j - 1] += value;
  }
  const forms = { sparse: fromEntries(rows, n), dense: { rows: m, columns: n, values } };
  return { forms, b: readLines(folder, `${name}_rhs1`).slice(1).flat() };
}

/** Prints a row for each solve, and returns whether each passed. */
export function checkHarwellBoeing(dataFolder) {
  const solves = Object.entries(RESIDUAL_NORMS).flatMap(([name, expected]) => {
    const { forms, b } = readProblem(dataFolder, name);
    return Object.entries(forms).map(([form, A]) => {
      const { status, residualNorm, iterations, x } = nnls(A, b);
      const error = Math.abs(residualNorm / expected - 1);
      const passed = status === 'converged' && error <= TOLERANCE && x.every((entry) => entry >= 0);
      const figures = [residualNorm.toFixed(6), error.toExponential(1), iterations];
      return { passed, row: [name, form, status, ...figures, passed ? 'ok' : 'FAILED'] };
    });
  });

  const header = ['Matrix', 'Form', 'Status', 'Residual norm', 'Error', 'Iterations', 'Result'];
  console.log(`\nHarwell-Boeing: nnls must converge with a relative error of ${TOLERANCE} in the residual norm.\n`);
  console.log(formatTable([header, ...solves.map(({ row }) => row)]));
  return solves.map(({ passed }) => passed);
}
