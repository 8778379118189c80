// The default method beside SciPy's hybr, on dense systems with their Jacobians.
import { findRoot } from 'dogleg';
import { tabulate } from '../../test/problems/problem.js';
import { uniform } from '../../test/seeded.js';
import { python } from './external.js';
import { type Benchmark, contender, digitsOfError, perScale } from './harness.js';

const SIZE = 500;
/** The digits by which ‖F‖ falls. More than the compared ones are rounding, and SciPy is not asked to match them. */
const DIGITS = { required: 9, compared: 12 };

/** `inner(x) = A·u(x) + b`, then F_i = outer(x_i, inner_i). peers/tasks.py has the same functions under `form`. */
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

function denseSystems(N: number): DenseSystem[] {
  const t = tabulate(N, (i) => (i + 1) / (N + 1));
  const random = uniform(1980);
  const couplings = tabulate(N * N, () => (random() - 0.5) / Math.sqrt(N));
  const chandrasekhar = (albedo: number): DenseSystem => ({
    name: `H-equation ${albedo}`,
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
      name: 'integral equation',
      form: 'cubic',
      entry: (i, j) => (t[Math.min(i, j)] * (1 - t[Math.max(i, j)])) / (2 * (N + 1)),
      offset: t.map((point) => -1 - point),
      start: t.map((point) => point * point + 1),
    },
    {
      name: 'coupled cubics',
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
  const N = offset.length;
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

function prepare(system: DenseSystem) {
  const { entry, start } = system;
  const n = start.length;
  const matrix = new Float64Array(n * n).map((_, k) => entry(Math.floor(k / n), k % n));
  const { residuals, jacobian } = callbacksOf(system, matrix);
  const normAt = (x: ArrayLike<number>): number => Math.hypot(...residuals(Float64Array.from(x)));
  return { ...system, matrix, normAt, solve: () => findRoot(residuals, start, { jacobian }) };
}

export const denseSystemBenchmarks = denseSystems(2).map(({ name }, index): Benchmark => {
  const problem = perScale((scale) => prepare(denseSystems(scale * SIZE)[index]));
  const digitsOf = (x: ArrayLike<number>): number =>
    digitsOfError(problem().normAt(x) / problem().normAt(problem().start));
  return {
    name: `dense system, n = ${SIZE}: ${name}`,
    requiredDigits: DIGITS.required,
    order: 3,
    dogleg: (scale) => contender('Dogleg', problem(scale).solve, ({ success, x }) => (success ? digitsOf(x) : 0)),
    peers() {
      const { form, matrix, offset, start, solve, normAt } = problem();
      const accuracy = Math.max(solve().residualNorm, 10 ** -DIGITS.compared * normAt(start));
      const hybr = python('SciPy hybr', 'dense_system', { form, matrix, offset, start, accuracy }, digitsOf);
      return [{ ...hybr, target: 2, settings: `a stop at Dogleg's ‖F‖, or ${DIGITS.compared} digits` }];
    },
  };
});
