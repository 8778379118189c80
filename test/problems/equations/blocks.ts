// Systems made of independent copies of a small one.
import { delta, sum, tabulateMatrix } from '../problem.js';
import * as small from '../small.js';
import { blocks, type Family } from './system.js';

const { cos, exp, hypot, sin, tan } = Math;

export const rosenbrock: Family = (n) => blocks('Extended Rosenbrock', n, [5, 1], small.rosenbrock);

export const freudensteinRoth: Family = (n) =>
  blocks('Extended Freudenstein and Roth', n, [90, 60], small.freudensteinRoth);

export const powellSingular: Family = (n) =>
  blocks('Extended Powell singular', n, small.powellSingular.start, small.powellSingular);

export const powellBadlyScaled: Family = (n) =>
  blocks('Extended Powell badly scaled', n, small.powellBadlyScaled.start, small.powellBadlyScaled);

export const function21: Family = (n) =>
  blocks('Function 21', n, [1, 1, 1], {
    residuals: ([a, b, c]) => [a * b - c * c - 1, a * b * c - a * a + b * b - 2, exp(-a) - exp(-b)],
    jacobian: ([a, b, c]) => [
      [b, a, -2 * c],
      [b * c - 2 * a, a * c + 2 * b, a * b],
      [-exp(-a), exp(-b), 0],
    ],
  });

export const tridimensionalValley: Family = (n) => {
  const [c1, c2] = [1.003344481605351, -3.344481605351171e-3];
  const cubic = (a: number): number => c2 * a ** 3 + c1 * a;
  const bell = (a: number): number => exp((-a * a) / 100);
  return blocks('Tridimensional valley', n, [2, 1, 2], {
    residuals: ([a, b, c]) => [cubic(a) * bell(a) - 1, 10 * (sin(a) - b), 10 * (cos(a) - c)],
    jacobian: ([a]) => [
      [(3 * c2 * a * a + c1 - (cubic(a) * a) / 50) * bell(a), 0, 0],
      [10 * cos(a), -10, 0],
      [-10 * sin(a), 0, -10],
    ],
  });
};

/** Fischer's function of t and g(t), which is zero where both are nonnegative and one is zero, and its derivative. */
const fischer = (t: number, g: number): number => hypot(t, g) - t - g;
const fischerSlope = (t: number, g: number, slope: number): number => (t + g * slope) / hypot(t, g) - 1 - slope;

export const complementary: Family = (n) => {
  const first = (a: number): number => a * exp(a) - 1 / n;
  const second = (b: number): number => 3 * b + sin(b) + exp(b);
  return blocks('Complementary', n, [0.5, 0.5], {
    residuals: ([a, b]) => [fischer(a, first(a)), fischer(b, second(b))],
    jacobian: ([a, b]) => [
      [fischerSlope(a, first(a), (1 + a) * exp(a)), 0],
      [0, fischerSlope(b, second(b), 3 + cos(b) + exp(b))],
    ],
  });
};

export const craggLevy: Family = (n) =>
  blocks('Extended Cragg and Levy', n, [4, 2, 2, 2], {
    residuals: ([a, b, c, d]) => [(exp(a) - b) ** 2, 10 * (b - c) ** 3, tan(c - d) ** 2, d - 1],
    jacobian([a, b, c, d]) {
      const [first, second, third] = [2 * (exp(a) - b), 30 * (b - c) ** 2, (2 * tan(c - d)) / cos(c - d) ** 2];
      return [
        [first * exp(a), -first, 0, 0],
        [0, second, -second, 0],
        [0, 0, third, -third],
        [0, 0, 0, 1],
      ];
    },
  });

/** The gradient of Wood's function, but for 20 in place of 20.2 in the second equation, as the published counts need. */
export const wood: Family = (n) =>
  blocks('Extended Wood', n, [0, 0, 0, 0], {
    residuals: ([a, b, c, d]) => [
      -200 * a * (b - a * a) - (1 - a),
      200 * (b - a * a) + 20 * (b - 1) + 19.8 * (d - 1),
      -180 * c * (d - c * c) - (1 - c),
      180 * (d - c * c) + 20.2 * (d - 1) + 19.8 * (b - 1),
    ],
    jacobian: ([a, b, c, d]) => [
      [600 * a * a - 200 * b + 1, -200 * a, 0, 0],
      [-400 * a, 220, 0, 19.8],
      [0, 0, 540 * c * c - 180 * d + 1, -180 * c],
      [0, 19.8, -360 * c, 200.2],
    ],
  });

export const trigonometricSystem: Family = (n) =>
  blocks('Trigonometric system', n, Array<number>(5).fill(1 / n), {
    residuals(x, block) {
      const shared = 5 - sum(x.map(cos));
      return x.map((t) => shared - (block + 1) * (1 - cos(t)) - sin(t));
    },
    jacobian: (x, block) =>
      tabulateMatrix(5, 5, (i, j) => sin(x[j]) - delta(i, j) * ((block + 1) * sin(x[j]) + cos(x[j]))),
  });
