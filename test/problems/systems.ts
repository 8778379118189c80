// The square systems of any size: numbers 26 to 31 of the collection. Indices count from 0.
import { allPairs, delta, type Point, type Problem, sum, tabulate, tabulateMatrix, unmixed } from './problem.js';

const { cos, max, min, sin } = Math;

export function trigonometric(n: number): Problem {
  return {
    name: `Trigonometric (n = ${n})`,
    start: tabulate(n, () => 1 / n),
    residuals(x) {
      const shared = n - sum(tabulate(n, (j) => cos(x[j])));
      return tabulate(n, (i) => shared + (i + 1) * (1 - cos(x[i])) - sin(x[i]));
    },
    jacobian: (x) => tabulateMatrix(n, n, (i, j) => sin(x[j]) + delta(i, j) * ((i + 1) * sin(x[i]) - cos(x[i]))),
    secondDerivatives: (x) => unmixed(n, n, (i, j) => cos(x[j]) + delta(i, j) * ((i + 1) * cos(x[i]) + sin(x[i]))),
    // The paper lists only zero, but descent from the standard start ends in this local minimum.
    minima: n === 10 ? [0, 2.79506e-5] : [0],
  };
}

export function brownAlmostLinear(n: number): Problem {
  const product = (factors: number[]): number => factors.reduce((total, factor) => total * factor, 1);
  return {
    name: `Brown almost-linear (n = ${n})`,
    start: tabulate(n, () => 0.5),
    residuals(x) {
      const entries = Array.from(x);
      const shared = sum(entries) - (n + 1);
      return [...tabulate(n - 1, (i) => x[i] + shared), product(entries) - 1];
    },
    jacobian: (x) => [
      ...tabulateMatrix(n - 1, n, (i, j) => 1 + delta(i, j)),
      tabulate(n, (j) => product(Array.from(x).filter((_, k) => k !== j))),
    ],
    secondDerivatives: (x) =>
      allPairs(n - 1, n, (j, k) => (j === k ? 0 : product(Array.from(x).filter((_, l) => l !== j && l !== k)))),
    minima: [0, 1],
  };
}

/** The n interior points of an even grid on [0, 1]. */
const grid = (n: number): number[] => tabulate(n, (i) => (i + 1) / (n + 1));

/** Entry i, or the boundary value zero beyond either end. */
const padded = (x: Point, i: number): number => (i >= 0 && i < x.length ? x[i] : 0);

export function discreteBoundaryValue(n: number): Problem {
  const h = 1 / (n + 1);
  const t = grid(n);
  return {
    name: `Discrete boundary value (n = ${n})`,
    start: t.map((point) => point * (point - 1)),
    residuals: (x) =>
      tabulate(n, (i) => 2 * x[i] - padded(x, i - 1) - padded(x, i + 1) + (h ** 2 * (x[i] + t[i] + 1) ** 3) / 2),
    jacobian: (x) =>
      tabulateMatrix(n, n, (i, j) => (i === j ? 2 + 1.5 * (h * (x[i] + t[i] + 1)) ** 2 : -delta(Math.abs(i - j), 1))),
    secondDerivatives: (x) => tabulate(n, (i) => [i, i, i, 3 * h ** 2 * (x[i] + t[i] + 1)]),
    minima: [0],
  };
}

export function discreteIntegralEquation(n: number): Problem {
  const t = grid(n);
  // Green's function of the boundary value problem above, times h / 2.
  const weight = (i: number, j: number): number => (t[min(i, j)] * (1 - t[max(i, j)])) / (2 * (n + 1));
  return {
    name: `Discrete integral equation (n = ${n})`,
    start: t.map((point) => point * (point - 1)),
    residuals: (x) => tabulate(n, (i) => x[i] + sum(tabulate(n, (j) => weight(i, j) * (x[j] + t[j] + 1) ** 3))),
    jacobian: (x) => tabulateMatrix(n, n, (i, j) => delta(i, j) + 3 * weight(i, j) * (x[j] + t[j] + 1) ** 2),
    secondDerivatives: (x) => unmixed(n, n, (i, j) => 6 * weight(i, j) * (x[j] + t[j] + 1)),
    minima: [0],
  };
}

export function broydenTridiagonal(n: number): Problem {
  return {
    name: `Broyden tridiagonal (n = ${n})`,
    start: tabulate(n, () => -1),
    residuals: (x) => tabulate(n, (i) => (3 - 2 * x[i]) * x[i] - padded(x, i - 1) - 2 * padded(x, i + 1) + 1),
    jacobian: (x) =>
      tabulateMatrix(n, n, (i, j) => delta(i, j) * (3 - 4 * x[i]) - delta(j, i - 1) - 2 * delta(j, i + 1)),
    secondDerivatives: () => tabulate(n, (i) => [i, i, i, -4]),
    minima: [0],
  };
}

export function broydenBanded(n: number): Problem {
  const offsets = [-5, -4, -3, -2, -1, 1];
  const coupling = (value: number): number => value * (1 + value);
  return {
    name: `Broyden banded (n = ${n})`,
    start: tabulate(n, () => -1),
    residuals: (x) =>
      tabulate(n, (i) => x[i] * (2 + 5 * x[i] ** 2) + 1 - sum(offsets.map((k) => coupling(padded(x, i + k))))),
    jacobian: (x) =>
      tabulateMatrix(n, n, (i, j) => (offsets.includes(j - i) ? -1 - 2 * x[j] : delta(i, j) * (2 + 15 * x[i] ** 2))),
    secondDerivatives: (x) => unmixed(n, n, (i, j) => (offsets.includes(j - i) ? -2 : delta(i, j) * 30 * x[i])),
    minima: [0],
  };
}
