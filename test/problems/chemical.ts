// Systems with bounds, as in Bellavia, Macconi and Morini, "STRSCNE: A Scaled Trust-Region Solver for Constrained
// Nonlinear Equations". The chemical ones are from Shacham's library NLE, with the bounds that their physics gives.
import { delta, type Point, sum, tabulate } from './problem.js';

export interface BoundedSystem {
  readonly name: string;
  readonly start: number[];
  readonly residuals: (x: Point) => number[];
  readonly lower: number | number[];
  readonly upper: number | number[];
  /** The leading entries of each known root within the bounds, to six digits or more. */
  readonly roots: number[][];
}

const { exp, sqrt } = Math;
const nonnegative = { lower: 0, upper: Infinity };

/** The conversion and the temperature of a stirred reactor. The start is on a bound. */
export const twoeq2: BoundedSystem = {
  name: 'Twoeq2',
  start: [1, 400],
  residuals({ 0: x, 1: T }) {
    const k = 0.12 * exp((12581 * (T - 298)) / (298 * T));
    return [120 * x - 75 * k * (1 - x), -x * (873 - T) + 11 * (T - 300)];
  },
  lower: 0,
  upper: [1, Infinity],
  roots: [[0.96386805, 346.16369815]],
};

/** A rate and a concentration, whose power does not exist below zero. */
export const twoeq8: BoundedSystem = {
  name: 'Twoeq8',
  start: [1e-4, 0.01],
  residuals: ({ 0: r, 1: x }) => [
    r - 0.327 * x ** 0.804 * exp(-5230 / (1.987 * (373 + 1.84e6 * r))),
    x - 0.06 + 161 * r,
  ],
  ...nonnegative,
  roots: [[3.406054e-4, 5.162524e-3]],
};

/** The equilibrium of three reactions. */
export const threeq4a: BoundedSystem = {
  name: 'Threeq4a',
  start: [0.7, 0.2, 0.4],
  residuals({ 0: D, 1: X, 2: Z }) {
    const Y = X + Z;
    const [A, B, C] = [1.5 - D - Z, 1.5 - D - Y, D - Y];
    return [(C * D) / (A * B) - 1.06, (X * Y) / (B * C) - 2.63, Z / (A * X) - 5];
  },
  ...nonnegative,
  roots: [[0.70533441, 0.17779242, 0.37397659]],
};

/** The pressure and the two flows in a network of pumps and pipes. */
export const threeq8: BoundedSystem = {
  name: 'Threeq8',
  start: [50, 100, 100],
  residuals({ 0: p, 1: a, 2: b }) {
    const friction = (length: number, inches: number): number =>
      (0.03 * length) / (((448.8 * 3.1416 * (inches / 12) ** 2) / 4) ** 2 * (inches / 12));
    const C = (144 * 32.2) / 62.35;
    return [
      2261 - C * p + friction(145, 2.469) * (a + b) ** 2,
      C * (p - 156.6 + 0.00752 * a * a) + friction(125, 1.278) * a * a,
      C * (p - 117.1 + 0.00427 * b * b) + friction(125, 2.067) * b * b,
    ];
  },
  ...nonnegative,
  roots: [[57.12556038, 51.75154563, 92.91811139]],
};

/** The steady state of a reaction on a catalyst. The start is on a bound. */
export const sixeq2a: BoundedSystem = {
  name: 'Sixeq2a',
  start: [0.99, 0.05, 0.05, 0.99, 0.05, 0],
  residuals({ 0: x1, 1: x2, 2: x3, 3: x4, 4: x5, 5: x6 }) {
    const [R, A, B] = [303.03 * x4 * x5, 31.24 * x1 * x6 - 0.272 * x4, 2.062 * x2 * x6 - 0.02 * x5];
    return [1 - x1 - A, 1 - x2 - B, 2 * R - x3, A - R, 1.5 * B - R, 1 - x4 - x5 - x6];
  },
  ...nonnegative,
  roots: [[0.97007394, 0.98004929, 0.05985212, 0.99002689, 9.97509e-5, 0.00987336]],
};

/** Kojima and Shindo's complementarity problem, G(x) = y and x·y = 0. Both roots lie on bounds; the first is singular. */
export function kojimaShindo(start = 1): BoundedSystem {
  return {
    name: `KS from ${start}`,
    start: tabulate(8, () => start),
    residuals(x) {
      const { 0: a, 1: b, 2: c, 3: d } = x;
      const G = [
        3 * a * a + 2 * a * b + 2 * b * b + c + 3 * d - 6,
        2 * a * a + a + b * b + 10 * c + 2 * d - 2,
        3 * a * a + a * b + 2 * b * b + 2 * c + 9 * d - 9,
        a * a + 3 * b * b + 2 * c + 3 * d - 3,
      ];
      return [...G.map((value, i) => value - x[4 + i]), ...tabulate(4, (i) => x[i] * x[4 + i])];
    },
    ...nonnegative,
    roots: [
      [sqrt(6) / 2, 0, 0, 0.5],
      [1, 0, 3, 0],
    ],
  };
}

/** The optimality conditions of Hock and Schittkowski's problem 118, with 15 variables, 59 slacks and 59 multipliers. */
export function hs118(start = 1): BoundedSystem {
  const range = (row: number[], low: number, high: number): [number[], number][] => [
    [row, low],
    [row.map((entry) => -entry), -high],
  ];
  const row = (entry: (j: number) => number): number[] => tabulate(15, entry);
  const unit = (i: number): number[] => row((j) => delta(i, j));
  const change = (i: number): number[] => row((j) => delta(i + 3, j) - delta(i, j));
  const inequalities: [row: number[], least: number][] = [
    ...tabulate(12, (i) => range(change(i), -7, [6, 7, 6][i % 3])).flat(),
    ...[60, 50, 70, 85, 100].map((demand, i): [number[], number] => [row((j) => delta(i, Math.floor(j / 3))), demand]),
    ...tabulate(15, (j) => range(unit(j), [8, 43, 3][j] ?? 0, [21, 57, 16][j] ?? [90, 120, 60][j % 3])).flat(),
  ];
  const count = inequalities.length;
  return {
    name: `HS118 from ${start}`,
    start: tabulate(15 + 2 * count, () => start),
    residuals(x) {
      const [slack, multiplier] = [(i: number): number => x[15 + i], (i: number): number => x[15 + count + i]];
      const slope = (j: number): number => [2.3, 1.7, 2.2][j % 3] + [2e-4, 2e-4, 3e-4][j % 3] * x[j];
      return [
        ...row((j) => slope(j) - sum(inequalities.map(([a], i) => a[j] * multiplier(i)))),
        ...inequalities.map(([a, least], i) => sum(row((j) => a[j] * x[j])) - least - slack(i)),
        ...tabulate(count, (i) => slack(i) * multiplier(i)),
      ];
    },
    lower: tabulate(15 + 2 * count, (j) => (j < 15 ? -Infinity : 0)),
    upper: Infinity,
    roots: [[8, 49, 3, 1, 56, 0, 1, 63, 6, 3, 70, 12, 5, 77, 18]],
  };
}

export const chemicalSystems = [twoeq2, twoeq8, threeq4a, threeq8, sixeq2a];

/** The chemical systems, and the two complementarity problems from the paper's three starts. */
export const boundedSystems = [
  ...chemicalSystems,
  ...[kojimaShindo, hs118].flatMap((system) => [1, 10, 100].map((start) => system(start))),
];
