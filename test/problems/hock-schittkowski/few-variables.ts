// Problems 54 to 66.
import { sum } from '../problem.js';
import { exponentialChain } from './academic.js';
import { type Definitions, nonnegative, zero } from './definition.js';

const { asin, exp, log, PI, sin, sqrt, SQRT2 } = Math;

/** Problem 57: the share of chlorine left in a product, by its age in weeks. */
const CHLORINE: Record<number, number[]> = {
  8: [0.49, 0.49],
  10: [0.48, 0.47, 0.48, 0.47],
  12: [0.46, 0.46, 0.45, 0.43],
  14: [0.45, 0.43, 0.43],
  16: [0.44, 0.43, 0.43],
  18: [0.46, 0.45],
  20: [0.42, 0.42, 0.43],
  22: [0.41, 0.41, 0.4],
  24: [0.42, 0.4, 0.4],
  26: [0.41, 0.4, 0.41],
  28: [0.41, 0.4],
  30: [0.4, 0.4, 0.38],
  32: [0.41, 0.4],
  34: [0.4],
  36: [0.41, 0.38],
  38: [0.4, 0.4],
  40: [0.39],
  42: [0.39],
};

/** Problem 59: entry (i, j) is the coefficient of x₁ʲ x₂ⁱ. */
const POLYNOMIAL = [
  [-75.196, 3.8112, -0.12694, 0.0020567, -1.0345e-5],
  [6.8306, -0.030234, 1.28134e-3, -3.5256e-5, 2.266e-7],
  [-0.25645, -3.405e-4, 5.2375e-6, 6.3e-8],
  [0.0034604, 1.6638e-6, 0, -7e-10],
  [-1.3514e-5],
];

const angle = (squaredSine: number): number => asin(sqrt(squaredSine));

export const fewVariables: Definitions = {
  // A normal density of variables that range from 1e-3 to 1e8.
  54: {
    start: [6e3, 1.5, 4e6, 2, 3e-3, 5e7],
    value([x1, x2, x3, x4, x5, x6]) {
      const [u, v] = [(x1 - 1e4) / 8e3, x2 - 1];
      const others = [(x3 - 2e6) / 7e6, (x4 - 10) / 50, (x5 - 1e-3) / 0.05, (x6 - 1e8) / 5e8];
      return -exp(-((u * u + 0.4 * u * v + v * v) / 0.96 + sum(others.map((z) => z * z))) / 2);
    },
    lower: [0, -10, 0, 0, -1, 0],
    upper: [2e4, 10, 1e7, 20, 1, 2e8],
    constraints: [{ matrix: [[1, 4e3, 0, 0, 0, 0]], equals: 1.76e4 }],
    published: [-exp(-27 / 280), [91600 / 7, 79 / 70, 2e6, 10, 1e-3, 1e8]],
  },
  // The six equations have rank five.
  55: {
    start: [1, 2, 0, 0, 0, 2],
    value: ([x1, x2, , x4, x5]) => x1 + 2 * x2 + 4 * x5 + exp(x1 * x4),
    lower: 0,
    upper: [1, Infinity, Infinity, 1, Infinity, Infinity],
    constraints: [
      {
        matrix: [
          [1, 2, 0, 0, 5, 0],
          [1, 1, 1, 0, 0, 0],
          [0, 0, 0, 1, 1, 1],
          [1, 0, 0, 1, 0, 0],
          [0, 1, 0, 0, 1, 0],
          [0, 0, 1, 0, 0, 1],
        ],
        equals: [6, 3, 2, 1, 2, 2],
      },
    ],
    published: [19 / 3, [0, 4 / 3, 5 / 3, 1, 2 / 3, 1 / 3]],
  },
  56: {
    start: [1, 1, 1, angle(1 / 4.2), angle(1 / 4.2), angle(1 / 4.2), angle(5 / 7.2)],
    value: ([x1, x2, x3]) => -x1 * x2 * x3,
    constraints: [
      zero(([x1, x2, x3, x4, x5, x6, x7]) => [
        x1 - 4.2 * sin(x4) ** 2,
        x2 - 4.2 * sin(x5) ** 2,
        x3 - 4.2 * sin(x6) ** 2,
        x1 + 2 * x2 + 2 * x3 - 7.2 * sin(x7) ** 2,
      ]),
    ],
    published: [-3.456, [2.4, 1.2, 1.2, angle(4 / 7), angle(2 / 7), angle(2 / 7), PI / 2]],
  },
  // The start is near a plateau, at the value 0.0306476.
  57: {
    start: [0.42, 5],
    value: ([x1, x2]) =>
      sum(
        Object.entries(CHLORINE).flatMap(([age, shares]) =>
          shares.map((share) => (share - x1 - (0.49 - x1) * exp(-x2 * (Number(age) - 8))) ** 2),
        ),
      ),
    lower: [0.4, -4],
    constraints: [nonnegative(([x1, x2]) => 0.49 * x2 - x1 * x2 - 0.09)],
    published: [0.02845966972, [0.419952675, 1.284845629]],
  },
  59: {
    start: [90, 10],
    value: ([x1, x2]) =>
      sum(POLYNOMIAL.flatMap((row, i) => row.map((entry, j) => entry * x1 ** j * x2 ** i))) +
      28.106 / (x2 + 1) +
      2.8673 * exp(0.0005 * x1 * x2),
    lower: 0,
    upper: [75, 65],
    constraints: [nonnegative(([x1, x2]) => [x1 * x2 - 700, x2 - x1 ** 2 / 125, (x2 - 50) ** 2 - 5 * (x1 - 55)])],
    published: [-7.804226324, [13.55010424, 51.66018129]],
  },
  60: {
    start: [2, 2, 2],
    value: ([x1, x2, x3]) => (x1 - 1) ** 2 + (x1 - x2) ** 2 + (x2 - x3) ** 4,
    lower: -10,
    upper: 10,
    constraints: [{ value: ([x1, x2, x3]) => x1 * (1 + x2 ** 2) + x3 ** 4, equals: 4 + 3 * SQRT2 }],
    published: [0.03256820025, [1.104859024, 1.196674194, 1.535262257]],
  },
  // The linearized constraints contradict each other at the start.
  61: {
    start: [0, 0, 0],
    value: ([x1, x2, x3]) => 4 * x1 ** 2 + 2 * x2 ** 2 + 2 * x3 ** 2 - 33 * x1 + 16 * x2 - 24 * x3,
    constraints: [zero(([x1, x2, x3]) => [3 * x1 - 2 * x2 ** 2 - 7, 4 * x1 - x3 ** 2 - 11])],
    published: [-143.6461422, [5.326770157, -2.118998639, 3.210464239]],
  },
  62: {
    start: [0.7, 0.2, 0.1],
    value: ([x1, x2, x3]) =>
      -32.174 *
      (255 * log((x1 + x2 + x3 + 0.03) / (0.09 * x1 + x2 + x3 + 0.03)) +
        280 * log((x2 + x3 + 0.03) / (0.07 * x2 + x3 + 0.03)) +
        290 * log((x3 + 0.03) / (0.13 * x3 + 0.03))),
    lower: 0,
    upper: 1,
    constraints: [{ matrix: [[1, 1, 1]], equals: 1 }],
    published: [-26272.51448, [0.6178126908, 0.328202223, 0.05398508606]],
  },
  63: {
    start: [2, 2, 2],
    value: ([x1, x2, x3]) => 1000 - x1 ** 2 - 2 * x2 ** 2 - x3 ** 2 - x1 * x2 - x1 * x3,
    lower: 0,
    constraints: [{ matrix: [[8, 14, 7]], equals: 56 }, zero(([x1, x2, x3]) => x1 ** 2 + x2 ** 2 + x3 ** 2 - 25)],
    published: [961.7151721, [3.512118414, 0.2169881741, 3.552174034]],
  },
  64: {
    start: [1, 1, 1],
    value: ([x1, x2, x3]) => 5 * x1 + 50000 / x1 + 20 * x2 + 72000 / x2 + 10 * x3 + 144000 / x3,
    lower: 1e-5,
    constraints: [{ value: ([x1, x2, x3]) => 4 / x1 + 32 / x2 + 120 / x3, upper: 1 }],
    published: [6299.842428, [108.7347175, 85.12613942, 204.3247078]],
  },
  65: {
    start: [-5, 5, 0],
    value: ([x1, x2, x3]) => (x1 - x2) ** 2 + (x1 + x2 - 10) ** 2 / 9 + (x3 - 5) ** 2,
    lower: [-4.5, -4.5, -5],
    upper: [4.5, 4.5, 5],
    constraints: [nonnegative(([x1, x2, x3]) => 48 - x1 ** 2 - x2 ** 2 - x3 ** 2)],
    published: [0.9535288567, [3.650461821, 3.65046168, 4.6204170507]],
  },
  66: {
    ...exponentialChain,
    value: ([x1, , x3]) => 0.2 * x3 - 0.8 * x1,
    published: [0.5181632741, [0.1841264879, 1.202167873, 3.327322322]],
  },
};
