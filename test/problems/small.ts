// The problems of fixed size that fit no model to points: numbers 1 to 7, 13, 14 and 16 of the collection.
import { allPairs, type Problem, tabulate, unmixed } from './problem.js';
import { extendedPowellSingular, extendedRosenbrock } from './scalable.js';

const { cos, exp, hypot, sin, sqrt, PI } = Math;

export const rosenbrock: Problem = { ...extendedRosenbrock(2), name: 'Rosenbrock' };

export const freudensteinRoth: Problem = {
  name: 'Freudenstein and Roth',
  start: [0.5, -2],
  residuals: (x) => [-13 + x[0] + ((5 - x[1]) * x[1] - 2) * x[1], -29 + x[0] + ((x[1] + 1) * x[1] - 14) * x[1]],
  jacobian: (x) => [
    [1, (10 - 3 * x[1]) * x[1] - 2],
    [1, (3 * x[1] + 2) * x[1] - 14],
  ],
  secondDerivatives: (x) => [
    [0, 1, 1, 10 - 6 * x[1]],
    [1, 1, 1, 6 * x[1] + 2],
  ],
  minima: [0, 48.9842],
};

export const powellBadlyScaled: Problem = {
  name: 'Powell badly scaled',
  start: [0, 1],
  residuals: (x) => [1e4 * x[0] * x[1] - 1, exp(-x[0]) + exp(-x[1]) - 1.0001],
  jacobian: (x) => [
    [1e4 * x[1], 1e4 * x[0]],
    [-exp(-x[0]), -exp(-x[1])],
  ],
  secondDerivatives: (x) => [
    [0, 0, 1, 1e4],
    [1, 0, 0, exp(-x[0])],
    [1, 1, 1, exp(-x[1])],
  ],
  minima: [0],
};

export const brownBadlyScaled: Problem = {
  name: 'Brown badly scaled',
  start: [1, 1],
  residuals: (x) => [x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2],
  jacobian: (x) => [
    [1, 0],
    [0, 1],
    [x[1], x[0]],
  ],
  secondDerivatives: () => [[2, 0, 1, 1]],
  minima: [0],
};

export const beale: Problem = {
  name: 'Beale',
  start: [1, 1],
  residuals: (x) => [1.5, 2.25, 2.625].map((y, i) => y - x[0] * (1 - x[1] ** (i + 1))),
  jacobian: (x) => tabulate(3, (i) => [x[1] ** (i + 1) - 1, (i + 1) * x[0] * x[1] ** i]),
  secondDerivatives: (x) => [
    [0, 0, 1, 1],
    [1, 0, 1, 2 * x[1]],
    [1, 1, 1, 2 * x[0]],
    [2, 0, 1, 3 * x[1] ** 2],
    [2, 1, 1, 6 * x[0] * x[1]],
  ],
  minima: [0],
};

const jennrichSampsonRates = tabulate(10, (i) => i + 1);

export const jennrichSampson: Problem = {
  name: 'Jennrich and Sampson',
  start: [0.3, 0.4],
  residuals: (x) => jennrichSampsonRates.map((k) => 2 + 2 * k - exp(k * x[0]) - exp(k * x[1])),
  jacobian: (x) => jennrichSampsonRates.map((k) => [-k * exp(k * x[0]), -k * exp(k * x[1])]),
  secondDerivatives: (x) => unmixed(jennrichSampsonRates.length, 2, (i, j) => -((i + 1) ** 2) * exp((i + 1) * x[j])),
  minima: [124.362],
};

export const helicalValley: Problem = {
  name: 'Helical valley',
  start: [-1, 0, 0],
  residuals(x) {
    // The angle runs from −1/4 to 3/4 of a turn, so that its jump is not at the start.
    const turns = Math.atan(x[1] / x[0]) / (2 * PI) + (x[0] < 0 ? 0.5 : 0);
    return [10 * (x[2] - 10 * turns), 10 * (hypot(x[0], x[1]) - 1), x[2]];
  },
  jacobian(x) {
    const radius = hypot(x[0], x[1]);
    const pitch = 100 / (2 * PI * radius ** 2);
    return [
      [pitch * x[1], -pitch * x[0], 10],
      [(10 * x[0]) / radius, (10 * x[1]) / radius, 0],
      [0, 0, 1],
    ];
  },
  secondDerivatives(x) {
    const radius = hypot(x[0], x[1]);
    const twist = 100 / (2 * PI * radius ** 4);
    const bend = 10 / radius ** 3;
    return [
      [0, 0, 0, -2 * twist * x[0] * x[1]],
      [0, 0, 1, twist * (x[0] ** 2 - x[1] ** 2)],
      [0, 1, 1, 2 * twist * x[0] * x[1]],
      [1, 0, 0, bend * x[1] ** 2],
      [1, 0, 1, -bend * x[0] * x[1]],
      [1, 1, 1, bend * x[0] ** 2],
    ];
  },
  minima: [0],
};

export const powellSingular: Problem = { ...extendedPowellSingular(4), name: 'Powell singular' };

export const wood: Problem = {
  name: 'Wood',
  start: [-3, -1, -3, -1],
  residuals: (x) => [
    10 * (x[1] - x[0] ** 2),
    1 - x[0],
    sqrt(90) * (x[3] - x[2] ** 2),
    1 - x[2],
    sqrt(10) * (x[1] + x[3] - 2),
    (x[1] - x[3]) / sqrt(10),
  ],
  jacobian: (x) => [
    [-20 * x[0], 10, 0, 0],
    [-1, 0, 0, 0],
    [0, 0, -2 * sqrt(90) * x[2], sqrt(90)],
    [0, 0, -1, 0],
    [0, sqrt(10), 0, sqrt(10)],
    [0, 1 / sqrt(10), 0, -1 / sqrt(10)],
  ],
  secondDerivatives: () => [
    [0, 0, 0, -20],
    [2, 2, 2, -2 * sqrt(90)],
  ],
  minima: [0],
};

const brownDennisTimes = tabulate(20, (i) => (i + 1) / 5);

export const brownDennis: Problem = {
  name: 'Brown and Dennis',
  start: [25, 5, -5, -1],
  residuals: (x) => brownDennisTimes.map((t) => (x[0] + t * x[1] - exp(t)) ** 2 + (x[2] + x[3] * sin(t) - cos(t)) ** 2),
  jacobian: (x) =>
    brownDennisTimes.map((t) => {
      const first = 2 * (x[0] + t * x[1] - exp(t));
      const second = 2 * (x[2] + x[3] * sin(t) - cos(t));
      return [first, first * t, second, second * sin(t)];
    }),
  secondDerivatives: () =>
    brownDennisTimes.flatMap((t, i) => {
      const first = [1, t, 0, 0];
      const second = [0, 0, 1, sin(t)];
      return allPairs(i, 4, (j, k) => 2 * (first[j] * first[k] + second[j] * second[k]));
    }),
  minima: [85822.2],
};
