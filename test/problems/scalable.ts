// The sums of squares of any size: numbers 20 to 25 and 32 to 35 of the collection. Indices count from 0.
import {
  allPairs,
  delta,
  type Point,
  type Problem,
  type SecondDerivative,
  sum,
  tabulate,
  tabulateMatrix,
  unmixed,
} from './problem.js';

const { exp, sqrt } = Math;

/** The published minima of a problem, by its number of variables. */
type MinimaBySize = Partial<Record<number, number[]>>;

export function watson(n: number): Problem {
  const minima: MinimaBySize = { 6: [2.28767e-3], 9: [1.39976e-6], 12: [4.72238e-10] };
  const times = tabulate(29, (i) => (i + 1) / 29);
  const polynomial = (t: number, x: Point): number => sum(tabulate(n, (j) => x[j] * t ** j));
  const slope = (t: number, x: Point): number => sum(tabulate(n, (j) => j * x[j] * t ** (j - 1)));
  return {
    name: `Watson (n = ${n})`,
    start: tabulate(n, () => 0),
    residuals: (x) => [...times.map((t) => slope(t, x) - polynomial(t, x) ** 2 - 1), x[0], x[1] - x[0] ** 2 - 1],
    jacobian: (x) => [
      ...times.map((t) => {
        const value = polynomial(t, x);
        return tabulate(n, (j) => j * t ** (j - 1) - 2 * value * t ** j);
      }),
      tabulate(n, (j) => delta(j, 0)),
      tabulate(n, (j) => delta(j, 1) - 2 * x[0] * delta(j, 0)),
    ],
    secondDerivatives: () => [
      ...times.flatMap((t, i) => allPairs(i, n, (j, k) => -2 * t ** (j + k))),
      [times.length + 1, 0, 0, -2],
    ],
    minima: minima[n] ?? [],
  };
}

/** Independent copies of a small square problem whose minimum is zero, with n variables in all. */
function repeat(n: number, { name, start, residuals, jacobian, secondDerivatives }: Omit<Problem, 'minima'>): Problem {
  const size = start.length;
  if (n % size !== 0) throw new RangeError(`n must be a multiple of ${size}, but is ${n}.`);
  const pieces = (x: Point): number[][] => tabulateMatrix(n / size, size, (k, j) => x[k * size + j]);
  return {
    name: `${name} (n = ${n})`,
    start: tabulate(n, (j) => start[j % size]),
    residuals: (x) => pieces(x).flatMap(residuals),
    jacobian: (x) =>
      pieces(x).flatMap((piece, k) => jacobian(piece).map((row) => tabulate(n, (j) => row[j - k * size] ?? 0))),
    secondDerivatives: (x) =>
      pieces(x).flatMap((piece, index) => {
        const first = index * size;
        return secondDerivatives(piece).map(([i, j, k, value]): SecondDerivative => [
          first + i,
          first + j,
          first + k,
          value,
        ]);
      }),
    minima: [0],
  };
}

export function extendedRosenbrock(n: number): Problem {
  return repeat(n, {
    name: 'Extended Rosenbrock',
    start: [-1.2, 1],
    residuals: (x) => [10 * (x[1] - x[0] ** 2), 1 - x[0]],
    jacobian: (x) => [
      [-20 * x[0], 10],
      [-1, 0],
    ],
    secondDerivatives: () => [[0, 0, 0, -20]],
  });
}

export function extendedPowellSingular(n: number): Problem {
  return repeat(n, {
    name: 'Extended Powell singular',
    start: [3, -1, 0, 1],
    residuals: (x) => [
      x[0] + 10 * x[1],
      sqrt(5) * (x[2] - x[3]),
      (x[1] - 2 * x[2]) ** 2,
      sqrt(10) * (x[0] - x[3]) ** 2,
    ],
    jacobian(x) {
      const inner = 2 * (x[1] - 2 * x[2]);
      const outer = 2 * sqrt(10) * (x[0] - x[3]);
      return [
        [1, 10, 0, 0],
        [0, 0, sqrt(5), -sqrt(5)],
        [0, inner, -2 * inner, 0],
        [outer, 0, 0, -outer],
      ];
    },
    secondDerivatives: () => [
      [2, 1, 1, 2],
      [2, 1, 2, -4],
      [2, 2, 2, 8],
      [3, 0, 0, 2 * sqrt(10)],
      [3, 0, 3, -2 * sqrt(10)],
      [3, 3, 3, 2 * sqrt(10)],
    ],
  });
}

/** √a in the paper's two penalty functions. */
const PENALTY_WEIGHT = sqrt(1e-5);

export function penalty1(n: number): Problem {
  const minima: MinimaBySize = { 4: [2.24997e-5], 10: [7.08765e-5] };
  return {
    name: `Penalty I (n = ${n})`,
    start: tabulate(n, (j) => j + 1),
    residuals: (x) => [...tabulate(n, (i) => PENALTY_WEIGHT * (x[i] - 1)), sum(tabulate(n, (j) => x[j] ** 2)) - 0.25],
    jacobian: (x) => [...tabulateMatrix(n, n, (i, j) => PENALTY_WEIGHT * delta(i, j)), tabulate(n, (j) => 2 * x[j])],
    secondDerivatives: () => tabulate(n, (j) => [n, j, j, 2]),
    minima: minima[n] ?? [],
  };
}

export function penalty2(n: number): Problem {
  const minima: MinimaBySize = { 4: [9.37629e-6], 10: [2.9366e-4] };
  const term = (value: number): number => PENALTY_WEIGHT * exp(value / 10);
  return {
    name: `Penalty II (n = ${n})`,
    start: tabulate(n, () => 0.5),
    residuals: (x) => [
      x[0] - 0.2,
      ...tabulate(n - 1, (i) => term(x[i + 1]) + term(x[i]) - term(i + 2) - term(i + 1)),
      ...tabulate(n - 1, (i) => term(x[i + 1]) - term(-1)),
      sum(tabulate(n, (j) => (n - j) * x[j] ** 2)) - 1,
    ],
    jacobian: (x) => [
      tabulate(n, (j) => delta(j, 0)),
      ...tabulateMatrix(n - 1, n, (i, j) => ((delta(j, i) + delta(j, i + 1)) * term(x[j])) / 10),
      ...tabulateMatrix(n - 1, n, (i, j) => (delta(j, i + 1) * term(x[j])) / 10),
      tabulate(n, (j) => 2 * (n - j) * x[j]),
    ],
    secondDerivatives: (x) => [
      ...tabulate(n - 1, (i): SecondDerivative[] => [
        [i + 1, i, i, term(x[i]) / 100],
        [i + 1, i + 1, i + 1, term(x[i + 1]) / 100],
        [n + i, i + 1, i + 1, term(x[i + 1]) / 100],
      ]).flat(),
      ...tabulate<SecondDerivative>(n, (j) => [2 * n - 1, j, j, 2 * (n - j)]),
    ],
    minima: minima[n] ?? [],
  };
}

export function variablyDimensioned(n: number): Problem {
  const moment = (x: Point): number => sum(tabulate(n, (j) => (j + 1) * (x[j] - 1)));
  return {
    name: `Variably dimensioned (n = ${n})`,
    start: tabulate(n, (j) => 1 - (j + 1) / n),
    residuals: (x) => [...tabulate(n, (i) => x[i] - 1), moment(x), moment(x) ** 2],
    jacobian(x) {
      const slope = 2 * moment(x);
      return [...tabulateMatrix(n, n, delta), tabulate(n, (j) => j + 1), tabulate(n, (j) => slope * (j + 1))];
    },
    secondDerivatives: () => allPairs(n + 1, n, (j, k) => 2 * (j + 1) * (k + 1)),
    minima: [0],
  };
}

/** The residuals Ax − 1 of an m × n matrix with the given entries. */
function linear(name: string, n: number, m: number, entry: (i: number, j: number) => number, minimum: number): Problem {
  return {
    name: `${name} (n = ${n}, m = ${m})`,
    start: tabulate(n, () => 1),
    residuals: (x) => tabulate(m, (i) => sum(tabulate(n, (j) => entry(i, j) * x[j])) - 1),
    jacobian: () => tabulateMatrix(m, n, entry),
    secondDerivatives: () => [],
    minima: [minimum],
  };
}

export function linearFullRank(n: number, m = 2 * n): Problem {
  return linear('Linear, full rank', n, m, (i, j) => delta(i, j) - 2 / m, m - n);
}

export function linearRank1(n: number, m = 2 * n): Problem {
  return linear('Linear, rank 1', n, m, (i, j) => (i + 1) * (j + 1), (m * (m - 1)) / (2 * (2 * m + 1)));
}

export function linearRank1WithZeros(n: number, m = 2 * n): Problem {
  const entry = (i: number, j: number): number => (i === m - 1 || j === 0 || j === n - 1 ? 0 : i * (j + 1));
  return linear('Linear, rank 1 with zero columns and rows', n, m, entry, (m * m + 3 * m - 6) / (2 * (2 * m - 3)));
}

/** The Chebyshev polynomials T₀ to Tₙ, shifted to [0, 1], and their first two derivatives at t. */
function shiftedChebyshev(n: number, t: number): Record<'values' | 'slopes' | 'bends', number[]> {
  const z = 2 * t - 1;
  const values = [1, z];
  const slopes = [0, 2];
  const bends = [0, 0];
  for (let k = 1; k < n; k++) {
    values.push(2 * z * values[k] - values[k - 1]);
    slopes.push(4 * values[k] + 2 * z * slopes[k] - slopes[k - 1]);
    bends.push(8 * slopes[k] + 2 * z * bends[k] - bends[k - 1]);
  }
  return { values, slopes, bends };
}

export function chebyquad(n: number): Problem {
  // At n = 10 the paper gives the second figure, which is a local minimum.
  const minima: MinimaBySize = { 8: [3.51687e-3], 9: [0], 10: [4.77271e-3, 6.50395e-3] };
  const integral = (degree: number): number => (degree % 2 === 0 ? 1 / (1 - degree ** 2) : 0);
  return {
    name: `Chebyquad (n = ${n})`,
    start: tabulate(n, (j) => (j + 1) / (n + 1)),
    residuals(x) {
      const nodes = tabulate(n, (j) => shiftedChebyshev(n, x[j]));
      return tabulate(n, (i) => sum(nodes.map(({ values }) => values[i + 1])) / n - integral(i + 1));
    },
    jacobian(x) {
      const nodes = tabulate(n, (j) => shiftedChebyshev(n, x[j]));
      return tabulateMatrix(n, n, (i, j) => nodes[j].slopes[i + 1] / n);
    },
    secondDerivatives(x) {
      const nodes = tabulate(n, (j) => shiftedChebyshev(n, x[j]));
      return unmixed(n, n, (i, j) => nodes[j].bends[i + 1] / n);
    },
    minima: n <= 7 ? [0] : (minima[n] ?? []),
  };
}
