// Problems 100 to 109.
import { repeated } from '../assemble.js';
import { sum } from '../problem.js';
import { type Definition, type Definitions, nonnegative, product, type Variables, zero } from './definition.js';

const { cos, sin, sqrt } = Math;

/** Each row is a term: its coefficient, then the exponent of each variable. */
const posynomial = (terms: number[][], x: Variables): number =>
  sum(terms.map(([coefficient, ...exponents]) => coefficient * product(exponents.map((power, j) => x[j] ** power))));

const DEMBO_CONSTRAINTS = [
  [
    [0.5, 0.5, 0, -1, 0, 0, -2, 1],
    [0.7, 3, 1, -2, 0, 0, 1, 0.5],
    [0.2, 0, -1, 1, -0.5, 0, 2 / 3, 1 / 4],
  ],
  [
    [1.3, -0.5, 1, -1, 0, -1, 1, 0],
    [0.8, 0, 0, 1, -1, -1, 2, 0],
    [3.1, -1, 0.5, 0, -2, -1, 1 / 3, 0],
  ],
  [
    [2, 1, 0, -1.5, 0, 1, -1, 1 / 3],
    [0.1, 0, 1, -0.5, 0, 1, -1, -0.5],
    [1, -1, 1, 0.5, 0, 1, 0, 0],
    [0.65, 0, -2, 1, 0, 1, -1, 1],
  ],
  [
    [0.2, -2, 1, 0, -1, 0.5, 0, 1 / 3],
    [0.3, 0.5, 2, 1, 1 / 3, -2 / 3, 0, 1 / 4],
    [0.4, -3, -2, 1, 0, 1, 0, 3 / 4],
    [0.5, 0, 0, -2, 1, 0, 0, 0.5],
  ],
];

/** Problems 101 to 103 differ in one exponent. */
function geometricProgram(exponent: number, published: Definition['published']): Definition {
  const terms = [
    [10, 1, -1, 0, 2, 0, -3, exponent],
    [15, -1, -2, 1, 1, -1, 0, -0.5],
    [20, -2, 1, 0, -1, -2, 1, 0],
    [25, 2, 2, -1, 0, 0.5, -2, 1],
  ];
  const value = (x: Variables): number => posynomial(terms, x);
  return {
    start: repeated(7, 6),
    value,
    lower: [...repeated(6, 0.1), 0.01],
    upper: 10,
    constraints: [
      { value: (x) => DEMBO_CONSTRAINTS.map((rows) => posynomial(rows, x)), upper: 1 },
      { value, lower: 100, upper: 3000 },
    ],
    published,
  };
}

const reactorCost = ([x1, x2, , , , , x7, x8]: Variables): number =>
  0.4 * (x1 / x7) ** 0.67 + 0.4 * (x2 / x8) ** 0.67 + 10 - x1 - x2;

/** Problems 107 and 109: the active and the reactive power that leave each of three connected nodes. */
function flows(voltages: number[], phases: number[]): number[][] {
  return [sin, (angle: number) => -cos(angle)].map((wave) =>
    voltages.map((v, i) =>
      sum(voltages.map((w, j) => (j === i ? 0 : v * (w * wave(phases[i] - phases[j] - 0.25) - v * wave(-0.25))))),
    ),
  );
}

const IMPEDANCE = 50.176;

export const engineering: Definitions = {
  100: {
    start: [1, 2, 0, 4, 0, 1, 1],
    value: ([x1, x2, x3, x4, x5, x6, x7]) =>
      sum([(x1 - 10) ** 2, 5 * (x2 - 12) ** 2, x3 ** 4, 3 * (x4 - 11) ** 2, 10 * x5 ** 6, 7 * x6 ** 2, x7 ** 4]) -
      (4 * x6 * x7 + 10 * x6 + 8 * x7),
    constraints: [
      nonnegative(([x1, x2, x3, x4, x5, x6, x7]) => [
        127 - 2 * x1 ** 2 - 3 * x2 ** 4 - x3 - 4 * x4 ** 2 - 5 * x5,
        282 - 7 * x1 - 3 * x2 - 10 * x3 ** 2 - x4 + x5,
        196 - 23 * x1 - x2 ** 2 - 6 * x6 ** 2 + 8 * x7,
        -4 * x1 ** 2 - x2 ** 2 + 3 * x1 * x2 - 2 * x3 ** 2 - 5 * x6 + 11 * x7,
      ]),
    ],
    published: [680.6300573, [2.330499, 1.951372, -0.4775414, 4.365726, -0.624487, 1.038131, 1.594227]],
  },
  101: geometricProgram(-0.25, [1809.76476, [2.856159, 0.610823, 2.150813, 4.712874, 0.9994875, 1.347508, 0.03165277]]),
  102: geometricProgram(0.125, [
    911.880571,
    [3.896253, 0.8093588, 2.664386, 4.300913, 0.8535549, 1.095287, 0.02731046],
  ]),
  103: geometricProgram(0.5, [543.667958, [4.394105, 0.8544687, 2.84323, 3.399979, 0.7229261, 0.8704064, 0.02463883]]),
  104: {
    start: [6, 3, 0.4, 0.2, 6, 6, 1, 0.5],
    value: reactorCost,
    lower: 0.1,
    upper: 10,
    constraints: [
      {
        value: ([x1, x2, x3, x4, x5, x6, x7, x8]) => [
          0.0588 * x5 * x7 + 0.1 * x1,
          0.0588 * x6 * x8 + 0.1 * x1 + 0.1 * x2,
          (4 * x3 + 2 * x3 ** -0.71) / x5 + 0.0588 * x3 ** -1.3 * x7,
          (4 * x4 + 2 * x4 ** -0.71) / x6 + 0.0588 * x4 ** -1.3 * x8,
        ],
        upper: 1,
      },
      { value: reactorCost, lower: 1, upper: 4.2 },
    ],
    published: [3.9511634396, [6.465114, 2.232709, 0.6673975, 0.5957564, 5.932676, 5.527235, 1.013322, 0.4006682]],
  },
  106: {
    start: [5000, 5000, 5000, 200, 350, 150, 225, 425],
    value: ([x1, x2, x3]) => x1 + x2 + x3,
    lower: [100, 1000, 1000, ...repeated(5, 10)],
    upper: [...repeated(3, 10000), ...repeated(5, 1000)],
    constraints: [
      nonnegative(([x1, x2, x3, x4, x5, x6, x7, x8]) => [
        1 - 0.0025 * (x4 + x6),
        1 - 0.0025 * (x5 + x7 - x4),
        1 - 0.01 * (x8 - x5),
        x1 * x6 - 833.33252 * x4 - 100 * x1 + 83333.333,
        x2 * x7 - 1250 * x5 - x2 * x4 + 1250 * x4,
        x3 * x8 - 1250000 - x3 * x5 + 2500 * x5,
      ]),
    ],
    published: [7049.330923, [579.3167, 1359.943, 5110.071, 182.0174, 295.5985, 217.9799, 286.4162, 395.5979]],
  },
  107: {
    start: [0.8, 0.8, 0.2, 0.2, 1.0454, 1.0454, 1.0454, 0, 0],
    value: ([x1, x2]) => 3000 * x1 + 1000 * x1 ** 3 + 2000 * x2 + 666.667 * x2 ** 3,
    lower: [0, 0, -Infinity, -Infinity, ...repeated(3, 0.90909), -Infinity, -Infinity],
    upper: [...repeated(4, Infinity), ...repeated(3, 1.0909), Infinity, Infinity],
    constraints: [
      zero(([x1, x2, x3, x4, x5, x6, x7, x8, x9]) => {
        const demands = [0.4 - x1, 0.4 - x2, 0.8, 0.2 - x3, 0.2 - x4, -0.337];
        return flows([x5, x6, x7], [0, x8, x9])
          .flat()
          .map((flow, i) => (48.4 / IMPEDANCE) * flow + demands[i]);
      }),
    ],
    published: [
      5055.011803,
      [0.6670095, 1.022388, 0.2282879, 0.1848217, 1.0909, 1.0909, 1.069036, 0.1066126, -0.3387867],
    ],
  },
  // The largest hexagon of diameter 1. Its minimizers are not isolated.
  108: {
    start: repeated(9, 1),
    value: ([x1, x2, x3, x4, x5, x6, x7, x8, x9]) => -0.5 * (x1 * x4 - x2 * x3 + x3 * x9 - x5 * x9 + x5 * x8 - x6 * x7),
    lower: [...repeated(8, -Infinity), 0],
    constraints: [
      {
        value: ([x1, x2, x3, x4, x5, x6, x7, x8, x9]) => [
          x3 ** 2 + x4 ** 2,
          x9 ** 2,
          x5 ** 2 + x6 ** 2,
          x1 ** 2 + (x2 - x9) ** 2,
          (x1 - x5) ** 2 + (x2 - x6) ** 2,
          (x1 - x7) ** 2 + (x2 - x8) ** 2,
          (x3 - x5) ** 2 + (x4 - x6) ** 2,
          (x3 - x7) ** 2 + (x4 - x8) ** 2,
          x7 ** 2 + (x8 - x9) ** 2,
        ],
        upper: 1,
      },
      nonnegative(([x1, x2, x3, x4, x5, x6, x7, x8, x9]) => [x1 * x4 - x2 * x3, x3 * x9, -x5 * x9, x5 * x8 - x6 * x7]),
    ],
    published: [
      -sqrt(3) / 2,
      [0.8841292, 0.4672425, 0.03742076, 0.9992996, 0.8841292, 0.4672424, 0.03742076, 0.9992996, 0],
    ],
  },
  109: {
    start: repeated(9, 0),
    value: ([x1, x2]) => 3 * x1 + 1e-6 * x1 ** 3 + 2 * x2 + 0.522074e-6 * x2 ** 3,
    lower: [0, 0, -0.55, -0.55, 196, 196, 196, -400, -400],
    upper: [Infinity, Infinity, 0.55, 0.55, 252, 252, 252, 800, 800],
    constraints: [
      { matrix: [[0, 0, -1, 1, 0, 0, 0, 0, 0]], lower: -0.55, upper: 0.55 },
      { value: ([x1, x2, , , , , , x8, x9]) => [x1 ** 2 + x8 ** 2, x2 ** 2 + x9 ** 2], upper: 2250000 },
      zero(([x1, x2, x3, x4, x5, x6, x7, x8, x9]) => {
        const charging = (voltage: number): number => 0.7533e-3 * voltage ** 2;
        const demands = [
          400 - x1,
          400 - x2,
          881.779,
          200 - x8 - charging(x5),
          200 - x9 - charging(x6),
          22.938 - charging(x7),
        ];
        return flows([x5, x6, x7], [0, x3, x4])
          .flat()
          .map((flow, i) => flow + IMPEDANCE * demands[i]);
      }),
    ],
    published: [5362.06928, [674.8881, 1134.17, 0.1335691, -0.3711526, 252, 252, 201.465, 426.661, 368.494]],
  },
};
