// Sums of squares that repeat a few residuals along the variables, many with large residuals at the minimum.
// Lukšan, "Hybrid methods for large sparse nonlinear least squares". Indices count from 0.
import { repeated } from './assemble.js';
import { type Point, type Problem, sum, tabulate } from './problem.js';

const { cos, exp, floor, max, min, sin, sqrt, tan } = Math;

export type FirstOrderProblem = Pick<Problem, 'name' | 'start' | 'residuals' | 'jacobian'>;

/** A residual, and then its derivatives by consecutive variables. */
type Term = number[];

/** `termsAt` gives the residuals whose derivatives begin at variable i. */
function banded(name: string, start: number[], termsAt: (x: Point, i: number) => Term[]): FirstOrderProblem {
  const n = start.length;
  const rowOf = (term: Term, i: number): number[] => tabulate(n, (j) => (j < i ? 0 : (term[1 + j - i] ?? 0)));
  return {
    name: `${name} (n = ${n})`,
    start,
    residuals: (x) => start.flatMap((_, i) => termsAt(x, i).map(([value]) => value)),
    jacobian: (x) => start.flatMap((_, i) => termsAt(x, i).map((term) => rowOf(term, i))),
  };
}

/** The link takes as many consecutive variables as it has parameters. */
function chain(name: string, start: number[], stride: number, link: (...x: number[]) => Term[]): FirstOrderProblem {
  return banded(name, start, (x, i) =>
    i % stride === 0 && i + link.length <= x.length ? link(...tabulate(link.length, (k) => x[i + k])) : [],
  );
}

export const chainedRosenbrock = (n: number): FirstOrderProblem =>
  chain('Chained Rosenbrock', repeated(n, -1.2, 1), 1, (a, b) => [
    [10 * (a * a - b), 20 * a, -10],
    [a - 1, 1],
  ]);

export const chainedPowellSingular = (n: number): FirstOrderProblem =>
  chain('Chained Powell singular', repeated(n, 3, -1, 0, 1), 2, (a, b, c, d) => [
    [a + 10 * b, 1, 10],
    [sqrt(5) * (c - d), 0, 0, sqrt(5), -sqrt(5)],
    [(b - 2 * c) ** 2, 0, 2 * (b - 2 * c), -4 * (b - 2 * c)],
    [sqrt(10) * (a - d) ** 2, sqrt(40) * (a - d), 0, 0, -sqrt(40) * (a - d)],
  ]);

export const chainedCraggLevy = (n: number): FirstOrderProblem =>
  chain('Chained Cragg-Levy', [1, ...repeated(n - 1, 2)], 2, (a, b, c, d) => [
    [(exp(a) - b) ** 2, 2 * (exp(a) - b) * exp(a), -2 * (exp(a) - b)],
    [10 * (b - c) ** 3, 0, 30 * (b - c) ** 2, -30 * (b - c) ** 2],
    [tan(c - d) ** 2, 0, 0, (2 * tan(c - d)) / cos(c - d) ** 2, (-2 * tan(c - d)) / cos(c - d) ** 2],
    [a ** 4, 4 * a ** 3],
    [d - 1, 0, 0, 0, 1],
  ]);

export const chainedFreudensteinRoth = (n: number): FirstOrderProblem =>
  chain('Chained Freudenstein-Roth', [...repeated(n - 1, 0.5), -2], 1, (a, b) => [
    [a + b * ((5 - b) * b - 2) - 13, 1, 10 * b - 3 * b * b - 2],
    [a + b * ((1 + b) * b - 14) - 29, 1, 2 * b + 3 * b * b - 14],
  ]);

export const tointMerging = (n: number): FirstOrderProblem =>
  chain('Toint quadratic merging', repeated(n, 5), 2, (a, b, c, d) => {
    const total = a + b + c + d;
    return [
      [a + 3 * b * (c - 1) + d * d - 1, 1, 3 * (c - 1), 3 * b, 2 * d],
      [(a + b) ** 2 + (c - 1) ** 2 - d - 3, 2 * (a + b), 2 * (a + b), 2 * (c - 1), -1],
      [a * b - c * d, b, a, -d, -c],
      [2 * a * c + b * d - 3, 2 * c, d, 2 * a, b],
      [total ** 2 + (a - 1) ** 2, 2 * (total + a - 1), 2 * total, 2 * total, 2 * total],
      [a * b * c * d + (d - 1) ** 2 - 1, b * c * d, a * c * d, a * b * d, a * b * c + 2 * (d - 1)],
    ];
  });

export const chainedSerpentine = (n: number): FirstOrderProblem =>
  chain('Chained serpentine', repeated(n, -0.8), 1, (a, b) => [
    [10 * ((2 * a) / (1 + a * a) - b), (20 * (1 - a * a)) / (1 + a * a) ** 2, -10],
    [a - 1, 1],
  ]);

export const modifiedHs48 = (n: number): FirstOrderProblem =>
  chain('Modified HS48', repeated(n, -1), 3, (a, b, c, d, e) => [
    [10 * (a * a - b), 20 * a, -10],
    [10 * (b * b - c), 0, 20 * b, -10],
    [(c - d) ** 2, 0, 0, 2 * (c - d), -2 * (c - d)],
    [(d - e) ** 2, 0, 0, 0, 2 * (d - e), -2 * (d - e)],
    [a + b * b + c - 30, 1, 2 * b, 1],
    [b - c * c + d - 10, 0, 1, -2 * c, 1],
    [a * e - 10, e, 0, 0, 0, a],
  ]);

export function chainedExponential(n: number): FirstOrderProblem {
  const pair = (a: number, b: number, k: number): Term => [
    2 + 2 * k - exp(k * a) - exp(k * b),
    -k * exp(k * a),
    -k * exp(k * b),
  ];
  return banded('Chained exponential', repeated(n, 0.2), (x, i) => {
    if (i === n - 1) return [];
    const [cubes, next] = [pair(x[i], x[i + 1], 3), i + 2 < n ? pair(x[i + 1], x[i + 2], 1) : [0, 0, 0]];
    const joined = [cubes[0] + next[0], cubes[1], cubes[2] + next[1], next[2]];
    return [...(i === 0 ? [pair(x[0], x[1], 1)] : []), pair(x[i], x[i + 1], 2), joined];
  });
}

export function attractingRepelling(n: number): FirstOrderProblem {
  return banded('Attracting-repelling', repeated(n, -1.2, 1), (x, i) => {
    const [a, b, c] = [x[i], x[i + 1], x[i + 2]];
    const valley = [10 * (a * a - b), 20 * a, -10];
    if (i >= n - 2) return i === n - 2 ? [valley] : [];
    const [near, far] = [2 * exp(-((a - b) ** 2)), exp(-2 * (b - c) ** 2)];
    const [byNear, byFar] = [2 * (a - b) * near, 4 * (b - c) * far];
    return [...(i === 0 ? [[a - 1, 1]] : []), valley, [near + far, -byNear, byNear - byFar, byFar]];
  });
}

export function generalizedBroydenTridiagonal(n: number): FirstOrderProblem {
  return {
    name: `Generalized Broyden tridiagonal (n = ${n})`,
    start: repeated(n, -1),
    residuals: (x) => tabulate(n, (i) => (3 - 2 * x[i]) * x[i] + 1 - (x[i - 1] ?? 0) - (x[i + 1] ?? 0)),
    jacobian: (x) => tabulate(n, (i) => tabulate(n, (j) => (i === j ? 3 - 4 * x[i] : Math.abs(i - j) === 1 ? -1 : 0))),
  };
}

export function generalizedBroydenBanded(n: number): FirstOrderProblem {
  const band = (i: number): number[] => tabulate(min(n - 1, i + 1) - max(0, i - 5) + 1, (k) => max(0, i - 5) + k);
  return {
    name: `Generalized Broyden banded (n = ${n})`,
    start: repeated(n, -1),
    residuals: (x) => tabulate(n, (i) => (2 + 5 * x[i] ** 2) * x[i] + 1 + sum(band(i).map((j) => x[j] * (1 + x[j])))),
    jacobian: (x) =>
      tabulate(n, (i) => {
        const row = repeated(n, 0);
        for (const j of band(i)) row[j] = 1 + 2 * x[j];
        row[i] += 2 + 15 * x[i] ** 2;
        return row;
      }),
  };
}

export function wrightHolt(n: number): FirstOrderProblem {
  const m = 5 * n;
  const terms = tabulate(m, (index) => {
    const k = index + 1;
    const i = k % (n / 2);
    return { i, j: i + n / 2, a: k <= m / 2 ? 1 : 2, b: 5 - floor(k / (m / 4)), c: (k % 5) + 1 };
  });
  return {
    name: `Wright-Holt (n = ${n})`,
    start: tabulate(n, (i) => sin(i + 1) ** 2),
    residuals: (x) => terms.map(({ i, j, a, b, c }) => (x[i] ** a - x[j] ** b) ** c),
    jacobian: (x) =>
      terms.map(({ i, j, a, b, c }) => {
        const [row, outer] = [repeated(n, 0), c * (x[i] ** a - x[j] ** b) ** (c - 1)];
        [row[i], row[j]] = [outer * a * x[i] ** (a - 1), -outer * b * x[j] ** (b - 1)];
        return row;
      }),
  };
}

/** Those whose residuals stay large, at the sizes of Croceri, Pizarro and Sottosanto. */
export const largeResidualProblems = [
  chainedCraggLevy(100),
  chainedFreudensteinRoth(140),
  tointMerging(60),
  chainedExponential(3),
  modifiedHs48(29),
  attractingRepelling(20),
];
