// Problems 26 to 53, made up for testing, with solutions in closed form.
import { repeated } from '../assemble.js';
import { type Constraint, type Definitions, nonnegative, product, type Variables, zero } from './definition.js';

const { exp, log, sin, sqrt, SQRT2 } = Math;

const negativeProduct = (x: Variables): number => -product(x);

export const exponentialChain = {
  start: [0, 1.05, 2.9],
  lower: 0,
  upper: [100, 100, 10],
  constraints: [nonnegative(([x1, x2, x3]) => [x2 - exp(x1), x3 - exp(x2)])],
};

export const objective46 = ([x1, x2, x3, x4, x5]: Variables): number =>
  (x1 - x2) ** 2 + (x3 - 1) ** 2 + (x4 - 1) ** 4 + (x5 - 1) ** 6;

const objective51 = ([x1, x2, x3, x4, x5]: Variables): number =>
  (x1 - x2) ** 2 + (x2 + x3 - 2) ** 2 + (x4 - 1) ** 2 + (x5 - 1) ** 2;

export const constraints46 = ([x1, x2, x3, x4, x5]: Variables): number[] => [
  x1 ** 2 * x4 + sin(x4 - x5),
  x2 + x3 ** 4 * x4 ** 2,
];

export const constraints47 = ([x1, x2, x3, x4, x5]: Variables): number[] => [
  x1 + x2 ** 2 + x3 ** 3,
  x2 - x3 ** 2 + x4,
  x1 * x5,
];

const constraints51 = (first: number): Constraint[] => [
  {
    matrix: [
      [1, 3, 0, 0, 0],
      [0, 0, 1, 1, -2],
      [0, 1, 0, 0, -1],
    ],
    equals: [first, 0, 0],
  },
];

export const academic: Definitions = {
  26: {
    start: [-2.6, 2, 2],
    value: ([x1, x2, x3]) => (x1 - x2) ** 2 + (x2 - x3) ** 4,
    constraints: [zero(([x1, x2, x3]) => (1 + x2 ** 2) * x1 + x3 ** 4 - 3)],
    published: [0, [1, 1, 1]],
  },
  27: {
    start: [2, 2, 2],
    value: ([x1, x2]) => 0.01 * (x1 - 1) ** 2 + (x2 - x1 ** 2) ** 2,
    constraints: [zero(([x1, , x3]) => x1 + x3 ** 2 + 1)],
    published: [0.04, [-1, 1, 0]],
  },
  28: {
    start: [-4, 1, 1],
    value: ([x1, x2, x3]) => (x1 + x2) ** 2 + (x2 + x3) ** 2,
    constraints: [{ matrix: [[1, 2, 3]], equals: 1 }],
    published: [0, [0.5, -0.5, 0.5]],
  },
  29: {
    start: [1, 1, 1],
    value: negativeProduct,
    constraints: [{ value: ([x1, x2, x3]) => x1 ** 2 + 2 * x2 ** 2 + 4 * x3 ** 2, upper: 48 }],
    published: [-16 * SQRT2, [4, 2 * SQRT2, 2]],
  },
  30: {
    start: [1, 1, 1],
    value: ([x1, x2, x3]) => x1 ** 2 + x2 ** 2 + x3 ** 2,
    lower: [1, -10, -10],
    upper: 10,
    constraints: [nonnegative(([x1, x2]) => x1 ** 2 + x2 ** 2 - 1)],
    published: [1, [1, 0, 0]],
  },
  31: {
    start: [1, 1, 1],
    value: ([x1, x2, x3]) => 9 * x1 ** 2 + x2 ** 2 + 9 * x3 ** 2,
    lower: [-10, 1, -10],
    upper: [10, 10, 1],
    constraints: [nonnegative(([x1, x2]) => x1 * x2 - 1)],
    published: [6, [1 / sqrt(3), sqrt(3), 0]],
  },
  32: {
    start: [0.1, 0.7, 0.2],
    value: ([x1, x2, x3]) => (x1 + 3 * x2 + x3) ** 2 + 4 * (x1 - x2) ** 2,
    lower: 0,
    constraints: [nonnegative(([x1, x2, x3]) => 6 * x2 + 4 * x3 - x1 ** 3 - 3), { matrix: [[1, 1, 1]], equals: 1 }],
    published: [1, [0, 0, 1]],
  },
  // The point (0, 0, 2), with the value −4, meets the first-order conditions but is a saddle.
  33: {
    start: [0, 0, 3],
    value: ([x1, , x3]) => (x1 - 1) * (x1 - 2) * (x1 - 3) + x3,
    lower: 0,
    upper: [Infinity, Infinity, 5],
    constraints: [nonnegative(([x1, x2, x3]) => [x3 ** 2 - x2 ** 2 - x1 ** 2, x1 ** 2 + x2 ** 2 + x3 ** 2 - 4])],
    published: [SQRT2 - 6, [0, SQRT2, SQRT2]],
  },
  34: { ...exponentialChain, value: ([x1]) => -x1, published: [-log(log(10)), [log(log(10)), log(10), 10]] },
  35: {
    start: [0.5, 0.5, 0.5],
    value: ([x1, x2, x3]) => 9 - 8 * x1 - 6 * x2 - 4 * x3 + 2 * x1 ** 2 + 2 * x2 ** 2 + x3 ** 2 + 2 * x1 * (x2 + x3),
    lower: 0,
    constraints: [{ matrix: [[1, 1, 2]], upper: 3 }],
    published: [1 / 9, [4 / 3, 7 / 9, 4 / 9]],
  },
  36: {
    start: [10, 10, 10],
    value: negativeProduct,
    lower: 0,
    upper: [20, 11, 42],
    constraints: [{ matrix: [[1, 2, 2]], upper: 72 }],
    published: [-3300, [20, 11, 15]],
  },
  37: {
    start: [10, 10, 10],
    value: negativeProduct,
    lower: 0,
    upper: 42,
    constraints: [{ matrix: [[1, 2, 2]], lower: 0, upper: 72 }],
    published: [-3456, [24, 12, 12]],
  },
  39: {
    start: [2, 2, 2, 2],
    value: ([x1]) => -x1,
    constraints: [zero(([x1, x2, x3, x4]) => [x2 - x1 ** 3 - x3 ** 2, x1 ** 2 - x2 - x4 ** 2])],
    published: [-1, [1, 1, 0, 0]],
  },
  40: {
    start: repeated(4, 0.8),
    value: negativeProduct,
    constraints: [zero(([x1, x2, x3, x4]) => [x1 ** 3 + x2 ** 2 - 1, x1 ** 2 * x4 - x3, x4 ** 2 - x2])],
    published: [-0.25, [2 ** (-1 / 3), 2 ** (-1 / 2), 2 ** (-11 / 12), 2 ** (-1 / 4)]],
  },
  41: {
    start: [2, 2, 2, 2],
    value: ([x1, x2, x3]) => 2 - x1 * x2 * x3,
    lower: 0,
    upper: [1, 1, 1, 2],
    constraints: [{ matrix: [[1, 2, 2, -1]], equals: 0 }],
    published: [52 / 27, [2 / 3, 1 / 3, 1 / 3, 2]],
  },
  42: {
    start: [1, 1, 1, 1],
    value: ([x1, x2, x3, x4]) => (x1 - 1) ** 2 + (x2 - 2) ** 2 + (x3 - 3) ** 2 + (x4 - 4) ** 2,
    constraints: [{ value: ([x1, , x3, x4]) => [x1, x3 ** 2 + x4 ** 2], equals: 2 }],
    published: [28 - 10 * SQRT2, [2, 2, 0.6 * SQRT2, 0.8 * SQRT2]],
  },
  43: {
    start: [0, 0, 0, 0],
    value: ([x1, x2, x3, x4]) => x1 ** 2 + x2 ** 2 + 2 * x3 ** 2 + x4 ** 2 - 5 * x1 - 5 * x2 - 21 * x3 + 7 * x4,
    constraints: [
      nonnegative(([x1, x2, x3, x4]) => [
        8 - x1 ** 2 - x2 ** 2 - x3 ** 2 - x4 ** 2 - x1 + x2 - x3 + x4,
        10 - x1 ** 2 - 2 * x2 ** 2 - x3 ** 2 - 2 * x4 ** 2 + x1 + x4,
        5 - 2 * x1 ** 2 - x2 ** 2 - x3 ** 2 - 2 * x1 + x2 + x4,
      ]),
    ],
    published: [-44, [0, 1, 2, -1]],
  },
  44: {
    start: [0, 0, 0, 0],
    value: ([x1, x2, x3, x4]) => x1 - x2 - x3 - x1 * x3 + x1 * x4 + x2 * x3 - x2 * x4,
    lower: 0,
    constraints: [
      {
        matrix: [
          [1, 2, 0, 0],
          [4, 1, 0, 0],
          [3, 4, 0, 0],
          [0, 0, 2, 1],
          [0, 0, 1, 2],
          [0, 0, 1, 1],
        ],
        upper: [8, 12, 12, 8, 8, 5],
      },
    ],
    published: [-15, [0, 3, 0, 4]],
  },
  46: {
    start: [SQRT2 / 2, 1.75, 0.5, 2, 2],
    value: objective46,
    constraints: [{ value: constraints46, equals: [1, 2] }],
    published: [0, repeated(5, 1)],
  },
  // The book's solution is an inflection of the cubic term. There are lower values beside it.
  47: {
    start: [2, SQRT2, -1, 2 - SQRT2, 0.5],
    value: ([x1, x2, x3, x4, x5]) => (x1 - x2) ** 2 + (x2 - x3) ** 3 + (x3 - x4) ** 4 + (x4 - x5) ** 4,
    constraints: [{ value: constraints47, equals: [3, 1, 1] }],
    published: [0, repeated(5, 1)],
  },
  48: {
    start: [3, 5, -3, 2, -2],
    value: ([x1, x2, x3, x4, x5]) => (x1 - 1) ** 2 + (x2 - x3) ** 2 + (x4 - x5) ** 2,
    constraints: [
      {
        matrix: [
          [1, 1, 1, 1, 1],
          [0, 0, 1, -2, -2],
        ],
        equals: [5, -3],
      },
    ],
    published: [0, repeated(5, 1)],
  },
  49: {
    start: [10, 7, 2, -3, 0.8],
    value: objective46,
    constraints: [
      {
        matrix: [
          [1, 1, 1, 4, 0],
          [0, 0, 1, 0, 5],
        ],
        equals: [7, 6],
      },
    ],
    published: [0, repeated(5, 1)],
  },
  50: {
    start: [35, -31, 11, 5, -5],
    value: ([x1, x2, x3, x4, x5]) => (x1 - x2) ** 2 + (x2 - x3) ** 2 + (x3 - x4) ** 4 + (x4 - x5) ** 2,
    constraints: [
      {
        matrix: [
          [1, 2, 3, 0, 0],
          [0, 1, 2, 3, 0],
          [0, 0, 1, 2, 3],
        ],
        equals: 6,
      },
    ],
    published: [0, repeated(5, 1)],
  },
  51: {
    start: [2.5, 0.5, 2, -1, 0.5],
    value: objective51,
    constraints: constraints51(4),
    published: [0, repeated(5, 1)],
  },
  52: {
    start: repeated(5, 2),
    value: ([x1, ...others]) => objective51([4 * x1, ...others]),
    constraints: constraints51(0),
    published: [1859 / 349, [-33, 11, 180, -158, 11].map((entry) => entry / 349)],
  },
  53: {
    start: repeated(5, 2),
    value: objective51,
    lower: -10,
    upper: 10,
    constraints: constraints51(0),
    published: [176 / 43, [-33, 11, 27, -5, 11].map((entry) => entry / 43)],
  },
};
