// The default method beside SciPy's hybr, on dense systems with their Jacobians.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { findRoot } from '../../src/index.js';
import { tabulate } from '../../test/problems/problem.js';
import { uniform } from '../../test/seeded.js';
import { TIME_LIMIT_MS } from '../methods/meter.js';
import type { Table } from '../methods/tables.js';

const N = 500;
const TARGET = 2;
/** The first runs warm up, and the median of the others counts. */
const WARM_UPS = 2;
const RUNS = WARM_UPS + 7;
/** Residuals below this share of those at the start are rounding, and SciPy is not asked to match them. */
const FINEST_ACCURACY = 1e-12;

/** `inner(x) = A·u(x) + b`, then F_i = outer(x_i, inner_i). speed_peer.py has the same functions under `form`. */
interface DenseSystem {
  readonly name: string;
  readonly form: keyof typeof FORMS;
  readonly entry: (i: number, j: number) => number;
  readonly offset: number[];
  readonly start: number[];
}

interface Form {
  /** u and u′. */
  readonly term: (x: number) => [number, number];
  /** F_i, and its derivatives by x_i and by inner_i. */
  readonly outer: (x: number, inner: number) => [number, number, number];
}

const FORMS = {
  reciprocal: { term: (x) => [x, 1], outer: (x, inner) => [x - 1 / inner, 1, 1 / inner ** 2] },
  cubic: { term: (x) => [x ** 3, 3 * x * x], outer: (x, inner) => [x + inner, 1, 1] },
} satisfies Record<string, Form>;

function denseSystems(): DenseSystem[] {
  const t = tabulate(N, (i) => (i + 1) / (N + 1));
  const random = uniform(1980);
  const couplings = tabulate(N * N, () => (random() - 0.5) / Math.sqrt(N));
  const chandrasekhar = (albedo: number): DenseSystem => ({
    name: `H-equation, albedo ${albedo}`,
    form: 'reciprocal',
    entry: (i, j) => (-albedo * (i + 0.5)) / (2 * N * (i + j + 1)),
    offset: t.map(() => 1),
    start: t.map(() => 1),
  });
  return [
    chandrasekhar(0.9),
    chandrasekhar(0.9999),
    {
      // Number 29 of Moré, Garbow and Hillstrom, in the variables x + t + 1.
      name: 'Discrete integral equation',
      form: 'cubic',
      entry: (i, j) => (t[Math.min(i, j)] * (1 - t[Math.max(i, j)])) / (2 * (N + 1)),
      offset: t.map((point) => -1 - point),
      start: t.map((point) => point * point + 1),
    },
    {
      name: 'Randomly coupled cubics',
      form: 'cubic',
      entry: (i, j) => couplings[i * N + j] + Number(i === j),
      offset: t.map((point) => -1 - point),
      start: t.map(() => 3),
    },
  ];
}

/** The product of the row that begins at `first` with u, whose length is even. Two sums do not wait for each other. */
function rowTimes(matrix: Float64Array, first: number, u: Float64Array): number {
  let even = 0;
  let odd = 0;
  for (let j = 0; j < u.length; j += 2) {
    even += matrix[first + j] * u[j];
    odd += matrix[first + j + 1] * u[j + 1];
  }
  return even + odd;
}

/** The callbacks, written as a user who cares for speed would. */
function callbacksOf({ form, offset }: DenseSystem, matrix: Float64Array) {
  const { term, outer }: Form = FORMS[form];
  const rowsAt = (x: Float64Array): number[][] => {
    const u = x.map((entry) => term(entry)[0]);
    return tabulate(N, (i) => outer(x[i], offset[i] + rowTimes(matrix, i * N, u)));
  };
  return {
    residuals: (x: Float64Array): number[] => rowsAt(x).map(([value]) => value),
    jacobian(x: Float64Array, out: Float64Array): void {
      const slopes = x.map((entry) => term(entry)[1]);
      rowsAt(x).forEach(([, own, factor], i) => {
        for (let j = 0; j < N; j++) out[i * N + j] = factor * matrix[i * N + j] * slopes[j];
        out[i * N + i] += own;
      });
    },
  };
}

const median = (times: number[]): number => times.slice(WARM_UPS).sort((a, b) => a - b)[(RUNS - WARM_UPS) >> 1];

function compare(system: DenseSystem, withScipy: boolean): (string | number)[] {
  const { name, form, entry, offset, start } = system;
  const matrix = tabulate(N * N, (k) => entry(Math.floor(k / N), k % N));
  const { residuals, jacobian } = callbacksOf(system, Float64Array.from(matrix));
  const runs = tabulate(RUNS, () => {
    const begin = performance.now();
    return { ...findRoot(residuals, start, { jacobian }), milliseconds: performance.now() - begin };
  });
  const { status, evaluations, residualNorm } = runs[0];
  const time = median(runs.map(({ milliseconds }) => milliseconds));
  const own = [name, status, evaluations.gradient, residualNorm.toExponential(0), time.toFixed(1)];
  if (!withScipy) return [...own, '', '', '', ''];

  const accuracy = Math.max(residualNorm, FINEST_ACCURACY * Math.hypot(...residuals(Float64Array.from(start))));
  const output = execFileSync('python3', [fileURLToPath(new URL('speed_peer.py', import.meta.url))], {
    input: JSON.stringify({ form, matrix, offset, start, accuracy, runs: RUNS }),
    env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' },
    encoding: 'utf8',
    timeout: TIME_LIMIT_MS,
  });
  const peer: { milliseconds: number; jacobians: number; isAccurate: boolean }[] = JSON.parse(output);
  const peerTime = median(peer.map(({ milliseconds }) => milliseconds));
  const mark = peer[0].isAccurate ? '' : '>';
  const isMet = status === 'converged' && peerTime >= TARGET * time;
  return [
    ...own,
    peer[0].jacobians,
    mark + peerTime.toFixed(1),
    mark + (peerTime / time).toFixed(1),
    isMet ? 'met' : 'MISSED',
  ];
}

export function speed(withScipy: boolean): Table {
  return {
    title: `Dense systems of ${N} equations with their Jacobians: the default method and hybr`,
    rows: [
      ['System', 'Status', 'Jacobians', '‖F‖', 'ms', 'hybr Jacobians', 'hybr ms', 'Ratio', `Target ${TARGET}×`],
      ...denseSystems().map((system) => compare(system, withScipy)),
    ],
    notes: [
      `Dogleg is timed to its own stop, and hybr to the same ‖F‖ or ${FINEST_ACCURACY} of the first, whichever is larger.`,
      'A ">" marks a run of hybr that ended before that accuracy.',
    ],
  };
}
