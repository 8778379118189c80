// Systems in which some equation holds every variable. Indices count from 0.
import { delta, type Point, tabulate, tabulateMatrix } from '../problem.js';
import * as mgh from '../systems.js';
import { dense, type Family, type System } from './system.js';

const { cos, sin } = Math;

/** Σ term(j) over j < n, without the array that `sum` needs. */
function total(n: number, term: (j: number) => number): number {
  let value = 0;
  for (let j = 0; j < n; j++) value += term(j);
  return value;
}

/** The H-equation of radiative transfer with an albedo of 0.9, by the midpoint rule. */
export const chandrasekhar: Family = (n) => {
  const weights = tabulateMatrix(n, n, (i, j) => (0.9 * (i + 0.5)) / (2 * n * (i + j + 1)));
  const scattered = (x: Point): number[] => weights.map((row) => 1 / (1 - total(n, (j) => row[j] * x[j])));
  return dense("Chandrasekhar's H-equation", n, [1], {
    residuals: (x) => scattered(x).map((h, i) => x[i] - h),
    jacobian: (x) => scattered(x).map((h, i) => weights[i].map((weight, j) => delta(i, j) - h * h * weight)),
  });
};

/** The trigonometric function of Moré, Garbow and Hillstrom, with a second factor in every equation. */
export const trigonometricProduct: Family = (n) => {
  const first = mgh.trigonometric(n);
  const second = (t: number): number => 2 * (2 * sin(t) - cos(t));
  return dense('Trigonometric product', n, [101 / (100 * n)], {
    residuals: (x) => first.residuals(x).map((value, i) => value * second(x[i])),
    jacobian(x) {
      const values = first.residuals(x);
      const own = (i: number): number => 2 * values[i] * (2 * cos(x[i]) + sin(x[i]));
      return first.jacobian(x).map((row, i) => row.map((slope, j) => slope * second(x[i]) + (i === j ? own(i) : 0)));
    },
  });
};

export const penalty: Family = (n) => {
  const weight = Math.sqrt(1e-5);
  return dense('Penalty', n, [1 / 3], {
    residuals: (x) => [...tabulate(n - 1, (i) => weight * (x[i] - 1)), total(n, (j) => x[j] ** 2) / (4 * n) - 1 / 4],
    jacobian: (x) => tabulateMatrix(n, n, (i, j) => (i < n - 1 ? weight * delta(i, j) : x[j] / (2 * n))),
  });
};

/** The whole Jacobian vanishes at the only root, which is zero. */
function vanishing(name: string, n: number, first: number, others: number): System {
  return dense(name, n, (i) => (i === 0 ? first : others), {
    residuals: (x) => tabulate(n, (i) => (i === 0 ? total(n, (j) => x[j] ** 2) : -2 * x[0] * x[i])),
    jacobian: (x) =>
      tabulateMatrix(n, n, (i, j) => (i === 0 ? 2 * x[j] : -2 * (delta(j, 0) * x[i] + delta(i, j) * x[0]))),
  });
}

export const zeroJacobian: Family = (n) =>
  vanishing('Zero Jacobian', n, (100 * (n - 100)) / n, ((n - 1000) * (n - 500)) / (60 * n) ** 2);

export const function27: Family = (n) => vanishing('Function 27', n, 100, 1 / n ** 2);

export const linearFullRank: Family = (n) =>
  dense('Linear, full rank', n, [100], {
    residuals(x) {
      const shared = 1 - (2 / n) * total(n, (j) => x[j]);
      return tabulate(n, (i) => x[i] + shared);
    },
    jacobian: () => tabulateMatrix(n, n, (i, j) => delta(i, j) - 2 / n),
  });

export const linearRank2: Family = (n) =>
  dense('Linear, rank 2', n, (i) => (i === 0 ? 1 : 1 / n), {
    residuals(x) {
      const shared = total(n, (j) => (j + 1) * x[j]) - 1;
      return tabulate(n, (i) => (i === 0 ? x[0] - 1 : (i + 1) * shared));
    },
    jacobian: () => tabulateMatrix(n, n, (i, j) => (i === 0 ? delta(0, j) : (i + 1) * (j + 1))),
  });

export const brownAlmostLinear: Family = (n) =>
  dense('Brown almost-linear, near start', n, [1 - 1 / n], mgh.brownAlmostLinear(n));

/** The last two variables appear in no equation. */
export const variablyDimensioned: Family = (n) => {
  const weighted = (x: Point): number => total(n - 2, (j) => (j + 1) * (x[j] - 1));
  return dense('Variably dimensioned', n, (i) => 1 - (i + 1) / n, {
    residuals: (x) => [...tabulate(n - 2, (i) => x[i] - 1), weighted(x), weighted(x) ** 2],
    jacobian: (x) => [
      ...tabulateMatrix(n - 2, n, delta),
      ...[1, 2 * weighted(x)].map((factor) => tabulate(n, (j) => (j < n - 2 ? factor * (j + 1) : 0))),
    ],
  });
};
