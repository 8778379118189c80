// Problems 71 to 99.
import { repeated } from '../assemble.js';
import { constraints46, constraints47, objective46 } from './academic.js';
import { type Definition, type Definitions, dot, nonnegative, product, type Variables, zero } from './definition.js';

const { cos, exp, sin, sqrt, SQRT2 } = Math;

type Published = Definition['published'];

/** Problems 74 and 75: two generators, and phase angles of at most `angle`. */
function powerFlow(angle: number, published: Published): Definition {
  return {
    start: [0, 0, 0, 0],
    value: ([x1, x2]) => 3 * x1 + 1e-6 * x1 ** 3 + 2 * x2 + (2e-6 / 3) * x2 ** 3,
    lower: [0, 0, -angle, -angle],
    upper: [1200, 1200, angle, angle],
    constraints: [
      { matrix: [[0, 0, -1, 1]], lower: -angle, upper: angle },
      zero(([x1, x2, x3, x4]) => [
        1000 * (sin(-x3 - 0.25) + sin(-x4 - 0.25)) + 894.8 - x1,
        1000 * (sin(x3 - 0.25) + sin(x3 - x4 - 0.25)) + 894.8 - x2,
        1000 * (sin(x4 - 0.25) + sin(x4 - x3 - 0.25)) + 1294.8,
      ]),
    ],
    published,
  };
}

const constraints78 = ([x1, x2, x3, x4, x5]: Variables): number[] => [
  x1 ** 2 + x2 ** 2 + x3 ** 2 + x4 ** 2 + x5 ** 2 - 10,
  x2 * x3 - 5 * x4 * x5,
  x1 ** 3 + x2 ** 3 + 1,
];

const problem80: Definition = {
  start: [-2, 2, 2, -1, -1],
  value: (x) => exp(product(x)),
  lower: [-2.3, -2.3, -3.2, -3.2, -3.2],
  upper: [2.3, 2.3, 3.2, 3.2, 3.2],
  constraints: [zero(constraints78)],
  published: [0.0539498478, [-1.717143, 1.595709, 1.827247, -0.7636413, -0.763645]],
};

/** x₁ (a₁ + a₂x₂ + … + a₅x₅), the form of every function of problem 84. */
const bilinear = (a: number[], x: Variables): number => x[0] * dot(a, x.with(0, 1));

/** Problems 95 to 98 differ in the right sides. */
function bilinearProgram(lower: number[], published: Published): Definition {
  const value = ([x1, x2, x3, x4, x5, x6]: Variables): number[] => [
    dot([17.1, 38.2, 204.2, 212.3, 623.4, 1495.5], [x1, x2, x3, x4, x5, x6]) -
      dot([169, 3580, 3810, 18500, 24300], [x1 * x3, x3 * x5, x4 * x5, x4 * x6, x5 * x6]),
    dot([17.9, 36.8, 113.9, 169.7, 337.8, 1385.2], [x1, x2, x3, x4, x5, x6]) -
      dot([139, 2450, 16600, 17200], [x1 * x3, x4 * x5, x4 * x6, x5 * x6]),
    -273 * x2 - 70 * x4 - 819 * x5 + 26000 * x4 * x5,
    159.9 * x1 - 311 * x2 + 587 * x4 + 391 * x5 + 2198 * x6 - 14000 * x1 * x6,
  ];
  return {
    start: repeated(6, 0),
    value: (x) => dot([4.3, 31.8, 63.3, 15.8, 68.5, 4.7], x),
    lower: 0,
    upper: [0.31, 0.046, 0.068, 0.042, 0.028, 0.0134],
    constraints: [{ value, lower }],
    published,
  };
}

const PUBLISHED_95: Published = [0.015619514, [0, 0, 0, 0, 0, 0.0033233033]];
const PUBLISHED_97: Published = [3.1358091, [0.2685649, 0, 0, 0, 0.028, 0.0134]];

/** Problem 99: a rocket after seven stages of constant thrust at the given angles. */
function ascent(angles: Variables): { speed: number; height: number; climb: number } {
  const thrusts = [50, 50, 75, 75, 75, 100, 100];
  let [speed, height, climb] = [0, 0, 0];
  [25, 25, 50, 50, 50, 90, 90].forEach((time, i) => {
    const lift = thrusts[i] * sin(angles[i]) - 32;
    speed += time * thrusts[i] * cos(angles[i]);
    height += time * climb + 0.5 * time ** 2 * lift;
    climb += time * lift;
  });
  return { speed, height, climb };
}

/** Problem 93: the weighted volumes of a transformer's core and winding. */
const transformer = ([x1, x2, x3, x4]: Variables, core: number, winding: number): number =>
  core * x1 * x4 * (x1 + x2 + x3) + winding * x2 * x3 * (x1 + 1.57 * x2 + x4);

export const applied: Definitions = {
  71: {
    start: [1, 5, 5, 1],
    value: ([x1, x2, x3, x4]) => x1 * x4 * (x1 + x2 + x3) + x3,
    lower: 1,
    upper: 5,
    constraints: [
      { value: product, lower: 25 },
      { value: (x) => dot(x, x), equals: 40 },
    ],
    published: [17.0140173, [1, 4.7429994, 3.8211503, 1.3794082]],
  },
  72: {
    start: [1, 1, 1, 1],
    value: ([x1, x2, x3, x4]) => 1 + x1 + x2 + x3 + x4,
    lower: 0.001,
    upper: [4e5, 3e5, 2e5, 1e5],
    constraints: [
      {
        value: ([x1, x2, x3, x4]) => [
          4 / x1 + 2.25 / x2 + 1 / x3 + 0.25 / x4,
          0.16 / x1 + 0.36 / x2 + 0.64 / x3 + 0.64 / x4,
        ],
        upper: [0.0401, 0.010085],
      },
    ],
    published: [727.67937, [193.4071, 179.5475, 185.0186, 168.7062]],
  },
  73: {
    start: [1, 1, 1, 1],
    value: (x) => dot([24.55, 26.75, 39, 40.5], x),
    lower: 0,
    constraints: [
      { matrix: [[2.3, 5.6, 11.1, 1.3]], lower: 5 },
      {
        value: (x) =>
          dot([12, 11.9, 41.8, 52.1], x) -
          1.645 *
            sqrt(
              dot(
                [0.28, 0.19, 20.5, 0.62],
                x.map((t) => t * t),
              ),
            ),
        lower: 21,
      },
      { matrix: [[1, 1, 1, 1]], equals: 1 },
    ],
    published: [29.894378, [0.6355216, 0, 0.3127019, 0.05177655]],
  },
  74: powerFlow(0.55, [5126.4981, [679.9453, 1026.067, 0.1188764, -0.3962336]]),
  75: powerFlow(0.48, [5174.4129, [776.1592, 925.1949, 0.05110879, -0.4288911]]),
  76: {
    start: repeated(4, 0.5),
    value: ([x1, x2, x3, x4]) =>
      x1 ** 2 + 0.5 * x2 ** 2 + x3 ** 2 + 0.5 * x4 ** 2 - x1 * x3 + x3 * x4 - x1 - 3 * x2 + x3 - x4,
    lower: 0,
    constraints: [
      {
        matrix: [
          [1, 2, 1, 1],
          [3, 1, 2, -1],
          [0, 1, 4, 0],
        ],
        lower: [-Infinity, -Infinity, 1.5],
        upper: [5, 4, Infinity],
      },
    ],
    published: [-103 / 22, [3 / 11, 23 / 11, 0, 6 / 11]],
  },
  77: {
    start: repeated(5, 2),
    value: (x) => (x[0] - 1) ** 2 + objective46(x),
    constraints: [{ value: constraints46, equals: [2 * SQRT2, 8 + SQRT2] }],
    published: [0.24150513, [1.166172, 1.182111, 1.380257, 1.506036, 0.6109203]],
  },
  78: {
    start: [-2, 1.5, 2, -1, -1],
    value: product,
    constraints: [zero(constraints78)],
    published: [-2.91970041, problem80.published[1]],
  },
  79: {
    start: repeated(5, 2),
    value: ([x1, x2, x3, x4, x5]) => (x1 - 1) ** 2 + (x1 - x2) ** 2 + (x2 - x3) ** 2 + (x3 - x4) ** 4 + (x4 - x5) ** 4,
    constraints: [{ value: constraints47, equals: [2 + 3 * SQRT2, 2 * SQRT2 - 2, 2] }],
    published: [0.0787768209, [1.191127, 1.362603, 1.472818, 1.635017, 1.679081]],
  },
  80: problem80,
  81: { ...problem80, value: (x) => exp(product(x)) - 0.5 * constraints78(x)[2] ** 2 },
  83: {
    start: [78, 33, 27, 27, 27],
    value: ([x1, , x3, , x5]) => 5.3578547 * x3 ** 2 + 0.8356891 * x1 * x5 + 37.293239 * x1 - 40792.141,
    lower: [78, 33, 27, 27, 27],
    upper: [102, 45, 45, 45, 45],
    constraints: [
      {
        value: ([x1, x2, x3, x4, x5]) => [
          85.334407 + 0.0056858 * x2 * x5 + 0.0006262 * x1 * x4 - 0.0022053 * x3 * x5,
          80.51249 + 0.0071317 * x2 * x5 + 0.0029955 * x1 * x2 + 0.0021813 * x3 ** 2,
          9.300961 + 0.0047026 * x3 * x5 + 0.0012547 * x1 * x3 + 0.0019085 * x3 * x4,
        ],
        lower: [0, 90, 20],
        upper: [92, 110, 25],
      },
    ],
    published: [-30665.53867, [78, 33, 29.99526, 45, 36.77581]],
  },
  84: {
    start: [2.52, 2, 37.5, 9.25, 6.8],
    value: (x) => 24345 - bilinear([-8720288.849, 150512.5253, -156.6950325, 476470.3222, 729482.8271], x),
    lower: [0, 1.2, 20, 9, 6.5],
    upper: [1000, 2.4, 60, 9.3, 7],
    constraints: [
      {
        value: (x) => [
          bilinear([-145421.402, 2931.1506, -40.427932, 5106.192, 15711.36], x),
          bilinear([-155011.1084, 4360.53352, 12.9492344, 10236.884, 13176.786], x),
          bilinear([-326669.5104, 7390.68412, -27.8986976, 16643.076, 30988.146], x),
        ],
        lower: 0,
        upper: [294000, 294000, 277200],
      },
    ],
    published: [-5280335.133, [4.53743097, 2.4, 60, 9.3, 7]],
  },
  93: {
    start: [5.54, 4.4, 12.02, 11.82, 0.702, 0.852],
    value: (x) => transformer(x, 0.0204 + 0.0607 * x[4] ** 2, 0.0187 + 0.0437 * x[5] ** 2),
    lower: 0,
    constraints: [
      nonnegative((x) => [0.001 * product(x) - 2.07, 1 - transformer(x, 0.00062 * x[4] ** 2, 0.00058 * x[5] ** 2)]),
    ],
    published: [135.075961, [5.332666, 4.656744, 10.43299, 12.0823, 0.7526074, 0.87865084]],
  },
  95: bilinearProgram([4.97, -1.88, -29.08, -78.02], PUBLISHED_95),
  96: bilinearProgram([4.97, -1.88, -69.08, -118.02], PUBLISHED_95),
  97: bilinearProgram([32.97, 25.12, -29.08, -78.02], PUBLISHED_97),
  98: bilinearProgram([32.97, 25.12, -124.08, -173.02], PUBLISHED_97),
  99: {
    start: repeated(7, 0.5),
    value: (x) => -(ascent(x).speed ** 2),
    lower: 0,
    upper: 1.58,
    constraints: [{ value: (x) => [ascent(x).height, ascent(x).climb], equals: [1e5, 1e3] }],
    published: [-831079892, [0.5424603, 0.5290159, 0.5084506, 0.4802693, 0.4512352, 0.4091878, 0.3527847]],
  },
};
