// Problems 111 to 119, with 10 to 16 variables, and problem 86, of which 117 is the dual.
import { repeated } from '../assemble.js';
import { delta, sum, tabulate, tabulateMatrix } from '../problem.js';
import { type Definitions, dot, nonnegative, type Variables, zero } from './definition.js';

const { exp, log } = Math;

/** Problems 111 and 112: ten compounds of hydrogen, nitrogen and oxygen. */
const ENERGIES = [-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179];
const ATOMS = [
  [1, 2, 2, 0, 0, 1, 0, 0, 0, 1],
  [0, 0, 0, 1, 2, 1, 1, 0, 0, 0],
  [0, 0, 1, 0, 0, 0, 1, 1, 2, 1],
];

function freeEnergy(moles: Variables): number {
  const total = sum(Array.from(moles));
  return sum(ENERGIES.map((energy, j) => moles[j] * (energy + log(moles[j] / total))));
}

/** The data of Colville's problems, 86 and 117. */
const A = [
  [-16, 2, 0, 1, 0],
  [0, -2, 0, 4, 2],
  [-3.5, 0, 2, 0, 0],
  [0, -2, 0, -4, -1],
  [0, -9, -2, 1, -2.8],
  [2, 0, -4, 0, 0],
  [-1, -1, -1, -1, -1],
  [-1, -2, -3, -2, -1],
  [1, 2, 3, 4, 5],
  [1, 1, 1, 1, 1],
];
const B = [-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1];
const C = [
  [30, -20, -10, 32, -10],
  [-20, 39, -6, -31, 32],
  [-10, -6, 10, -6, -10],
  [32, -31, -6, 39, -20],
  [-10, 32, -10, -20, 30],
];
const D = [4, 8, 10, 6, 2];
const E = [-15, -27, -36, -18, -12];

const colville = (y: Variables, cubicWeight: number): number =>
  sum(C.map((row, j) => y[j] * dot(row, y) + cubicWeight * D[j] * y[j] ** 3));

/** Problem 119: the variables, from 1, that each one is coupled to beside itself. */
const COUPLINGS = [
  [4, 7, 8, 16],
  [3, 7, 10],
  [7, 9, 10, 14],
  [7, 11, 15],
  [6, 10, 12, 16],
  [8, 15],
  [11, 13],
  [10, 15],
  [12, 16],
  [14],
  [13],
  [14],
  [14],
  [],
  [],
  [],
];

/** Problem 119: the first nine columns. The other seven are those of the identity. */
const BALANCES = [
  [0.22, 0.2, 0.19, 0.25, 0.15, 0.11, 0.12, 0.13, 1],
  [-1.46, 0, -1.3, 1.82, -1.15, 0, 0.8, 0, 0],
  [1.29, -0.89, 0, 0, -1.16, -0.96, 0, -0.49, 0],
  [-1.1, -1.06, 0.95, -0.54, 0, -1.78, -0.41, 0, 0],
  [0, 0, 0, -1.43, 1.51, 0.59, -0.33, -0.43, 0],
  [0, -1.72, -0.33, 0, 1.62, 1.24, 0.21, -0.26, 0],
  [1.12, 0, 0, 0.31, 0, 0, 1.12, 0, -0.36],
  [0, 0.45, 0.26, -1.1, 0.58, 0, -1.03, 0.1, 0],
];

export const largest: Definitions = {
  86: {
    start: [0, 0, 0, 0, 1],
    value: (x) => dot(E, x) + colville(x, 1),
    lower: 0,
    constraints: [{ matrix: A, lower: B }],
    published: [-32.34867897, [0.3, 0.33346761, 0.4, 0.4283101, 0.22396487]],
  },
  111: {
    start: repeated(10, -2.3),
    value: (x) => freeEnergy(x.map(exp)),
    lower: -100,
    upper: 100,
    constraints: [{ value: (x) => ATOMS.map((row) => dot(row, x.map(exp))), equals: [2, 1, 1] }],
    published: [
      -47.76109026,
      [-3.201212, -1.91206, -0.2444413, -6.537489, -0.7231524, -7.267738, -3.596711, -4.017769, -3.287462, -2.335582],
    ],
  },
  112: {
    start: repeated(10, 0.1),
    value: freeEnergy,
    lower: 1e-6,
    constraints: [{ matrix: ATOMS, equals: [2, 1, 1] }],
    published: [
      -47.707579,
      [
        0.01773548, 0.0820018, 0.8825646, 0.0007233256, 0.4907851, 0.0004335469, 0.01727298, 0.007765639, 0.01984929,
        0.05269826,
      ],
    ],
  },
  113: {
    start: [2, 3, 5, 5, 1, 2, 7, 3, 6, 10],
    value: ([x1, x2, x3, x4, x5, x6, x7, x8, x9, x10]) =>
      sum([
        x1 ** 2 + x2 ** 2 + x1 * x2 - 14 * x1 - 16 * x2 + (x3 - 10) ** 2 + 4 * (x4 - 5) ** 2 + (x5 - 3) ** 2,
        2 * (x6 - 1) ** 2 + 5 * x7 ** 2 + 7 * (x8 - 11) ** 2 + 2 * (x9 - 10) ** 2 + (x10 - 7) ** 2 + 45,
      ]),
    constraints: [
      nonnegative(([x1, x2, x3, x4, x5, x6, x7, x8, x9, x10]) => [
        105 - 4 * x1 - 5 * x2 + 3 * x7 - 9 * x8,
        -10 * x1 + 8 * x2 + 17 * x7 - 2 * x8,
        8 * x1 - 2 * x2 - 5 * x9 + 2 * x10 + 12,
        -3 * (x1 - 2) ** 2 - 4 * (x2 - 3) ** 2 - 2 * x3 ** 2 + 7 * x4 + 120,
        -5 * x1 ** 2 - 8 * x2 - (x3 - 6) ** 2 + 2 * x4 + 40,
        -0.5 * (x1 - 8) ** 2 - 2 * (x2 - 4) ** 2 - 3 * x5 ** 2 + x6 + 30,
        -(x1 ** 2) - 2 * (x2 - 2) ** 2 + 2 * x1 * x2 - 14 * x5 + 6 * x6,
        3 * x1 - 6 * x2 - 12 * (x9 - 8) ** 2 + 7 * x10,
      ]),
    ],
    published: [
      24.3062091,
      [2.171996, 2.363683, 8.773926, 5.095984, 0.9906548, 1.430574, 1.321644, 9.828726, 8.280092, 8.375927],
    ],
  },
  // An alkylation process. Four regression models must hold to 1% or to 10%.
  114: {
    start: [1745, 12000, 110, 3048, 1974, 89.2, 92.8, 8, 3.6, 145],
    value: ([x1, x2, x3, x4, x5, , x7]) => 5.04 * x1 + 0.035 * x2 + 10 * x3 + 3.36 * x5 - 0.063 * x4 * x7,
    lower: [...repeated(5, 1e-5), 85, 90, 3, 1.2, 145],
    upper: [2000, 16000, 120, 5000, 2000, 93, 95, 12, 4, 162],
    constraints: [
      nonnegative(([x1, , , x4, , x6, x7, x8, x9, x10]) =>
        [
          [35.82 - 0.222 * x10, x9, 0.9],
          [3 * x7 - 133, x10, 0.99],
          [x1 * (1.12 + 0.13167 * x8 - 0.00667 * x8 ** 2), x4, 0.99],
          [57.425 + 1.098 * x8 - 0.038 * x8 ** 2 + 0.325 * x6, x7, 0.99],
        ].flatMap(([model, actual, share]) => [model - share * actual, actual / share - model]),
      ),
      zero(([x1, x2, x3, x4, x5, x6, , x8, x9]) => [
        1.22 * x4 - x1 - x5,
        (98000 * x3) / (x4 * x9 + 1000 * x3) - x6,
        (x2 + x5) / x1 - x8,
      ]),
    ],
    published: [
      -1768.80696,
      [1698.096, 15818.73, 54.10228, 3031.226, 2000, 90.11537, 95, 10.49336, 1.561636, 153.53535],
    ],
  },
  116: {
    start: [0.5, 0.8, 0.9, 0.1, 0.14, 0.5, 489, 80, 650, 450, 150, 150, 150],
    value: (x) => x[10] + x[11] + x[12],
    lower: [0.1, 0.1, 0.1, 1e-4, 0.1, 0.1, 0.1, 0.1, 500, 0.1, 1, 1e-4, 1e-4],
    upper: [1, 1, 1, 0.1, 0.9, 0.9, 1000, 1000, 1000, 500, 150, 150, 150],
    constraints: [
      { matrix: [[...repeated(10, 0), 1, 1, 1]], lower: 50, upper: 250 },
      nonnegative(([x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13]) => [
        x3 - x2,
        x2 - x1,
        1 - 0.002 * (x7 - x8),
        ...[
          [x1, x4, x8, x11],
          [x2, x5, x9, x12],
          [x3, x6, x10, x13],
        ].flatMap(([u, v, flow, area]) => [
          area - 1.262626 * flow + 1.231059 * u * flow,
          v - 0.03475 * u - 0.975 * u * v + 0.00975 * u ** 2,
        ]),
        x5 * x7 - x1 * x8 - x4 * x7 + x4 * x8,
        1 - 0.002 * (x2 * x9 + x5 * x8 - x1 * x8 - x6 * x9) - x5 - x6,
        x2 * x9 - x3 * x10 - x6 * x9 - 500 * x2 + 500 * x6 + x2 * x10,
        x2 - 0.9 - 0.002 * (x2 - x3) * x10,
      ]),
    ],
    published: [
      97.588409,
      [
        0.8037703, 0.899986, 0.9709724, 0.09999952, 0.1908154, 0.4605717, 574.0803, 74.08043, 500.0162, 0.1, 20.23413,
        77.34755, 0.00673039,
      ],
    ],
  },
  117: {
    start: repeated(15, 0.001).with(6, 60),
    value: (x) => colville(x.slice(10), 2) - dot(B, x),
    lower: 0,
    constraints: [
      nonnegative((x) =>
        C.map(
          (row, j) => 2 * dot(row, x.slice(10)) + 3 * D[j] * x[10 + j] ** 2 + E[j] - sum(A.map((a, k) => a[j] * x[k])),
        ),
      ),
    ],
    published: [
      32.34867897,
      [0, 0, 5.174136, 0, 3.061093, 11.83968, 0, 0, 0.1039071, 0, 0.2999929, 0.3334709, 0.399991, 0.4283145, 0.2239607],
    ],
  },
  // Three generators over five periods, with limits on their change and a demand in each period.
  118: {
    start: [20, 55, 15, ...repeated(12, 20, 60, 20)],
    value: (x) =>
      dot(repeated(15, 2.3, 1.7, 2.2), x) +
      dot(
        repeated(15, 1e-4, 1e-4, 1.5e-4),
        x.map((t) => t * t),
      ),
    lower: [8, 43, 3, ...repeated(12, 0)],
    upper: [21, 57, 16, ...repeated(12, 90, 120, 60)],
    constraints: [
      {
        matrix: tabulateMatrix(12, 15, (i, j) => delta(i + 3, j) - delta(i, j)),
        lower: -7,
        upper: repeated(12, 6, 7, 6),
      },
      { matrix: tabulateMatrix(5, 15, (i, j) => delta(i, Math.floor(j / 3))), lower: [60, 50, 70, 85, 100] },
    ],
    published: [664.82045, [8, 49, 3, 1, 56, 0, 1, 63, 6, 3, 70, 12, 5, 77, 18]],
  },
  119: {
    start: repeated(16, 10),
    value(x) {
      const u = x.map((t) => t * t + t + 1);
      return sum(COUPLINGS.map((others, i) => u[i] * (u[i] + sum(others.map((j) => u[j - 1])))));
    },
    lower: 0,
    upper: 5,
    constraints: [
      {
        matrix: BALANCES.map((row, i) => [...row, ...tabulate(7, (j) => delta(i, j + 1))]),
        equals: [2.5, 1.1, -3.1, -3.5, 1.3, 2.1, 2.3, -1.5],
      },
    ],
    published: [
      244.899698,
      [
        0.03984735, 0.7919832, 0.2028703, 0.8443579, 1.269906, 0.9347387, 1.681962, 0.1553009, 1.56787, 0, 0, 0,
        0.6602041, 0, 0.6742559, 0,
      ],
    ],
  },
};
