/** The examples of Bellavia and Morini in the general form F(v, s, z), and Kojima and Shindo's problem. */
import { uniform } from '../seeded.js';

const { SQRT2, SQRT1_2 } = Math;
const ones = (count) => Array(count).fill(1);

/** Example 1: the optimality conditions of Wächter and Biegler's program. */
export const waechterBiegler = {
  name: 'Example 1',
  pairs: 2,
  F: ([w1, w2, w3, y1, y2, s1, s2, z1, z2]) => [
    1 + 2 * w1 * y1 + y2,
    -y1 - z1,
    -y2 - z2,
    w1 * w1 - w2 - 1,
    w1 - w3 - 2,
    w2 - s1,
    w3 - s2,
  ],
  start: [-2, ...ones(8)],
  easyStart: [20, ...ones(8)],
  solution: [2, 3, 0, 0, -1, 3, 0, 0, 1],
};

/** Example 2: those of Byrd, Marazzi and Nocedal's. */
export const byrdMarazziNocedal = {
  name: 'Example 2',
  pairs: 1,
  F([w1, w2, w3, y1, y2, s, z]) {
    const [sum, gap] = [w1 + w2 + SQRT2 * w3, w2 - w1];
    return [
      2 * w1 + y1 * (0.5 - gap) + y2 * SQRT1_2 * (gap - (sum - 2)),
      2 * w2 + y1 * (0.5 + gap) + y2 * SQRT1_2 * (gap + (sum - 2)),
      2 * w3 + y1 * SQRT1_2 + y2 * gap - z,
      (sum + gap * gap) / 2,
      SQRT1_2 * (sum - 2) * gap,
      w3 + 1 - s,
    ];
  },
  start: [-SQRT1_2, SQRT1_2, SQRT2, ...ones(4)],
  solution: [0, 0, 0, 0, 0, 1, 0],
};

/** The general form of s ≥ 0 complementary to f(s). */
export function withSlacks(name, pairs, f) {
  return {
    name,
    pairs,
    F: (x) => f(x.slice(0, pairs)).map((value, i) => value - x[pairs + i]),
    start: ones(2 * pairs),
  };
}

export const kojimaShindoMap = ([a, b, c, d]) => [
  3 * a * a + 2 * a * b + 2 * b * b + c + 3 * d - 6,
  2 * a * a + a + b * b + 10 * c + 2 * d - 2,
  3 * a * a + a * b + 2 * b * b + 2 * c + 9 * d - 9,
  a * a + 3 * b * b + 2 * c + 3 * d - 3,
];
export const kojimaShindo = withSlacks('Kojima-Shindo', 4, kojimaShindoMap);

const PRICES = [0, 1, 2, 3, 4, 5, 6];
const DISCOUNT = 0.9;
const profit = (i, j) => [0, 5, 8, 9, 8, 5, 0][i] * (i < j ? 1 : i === j ? 0.5 : 0);
const sumOver = (term) => PRICES.reduce((sum, j) => sum + term(j), 0);

export function pricingMap(s) {
  const r = (i, j) => s[14 + 7 * i + j];
  return [
    ...PRICES.map((i) => sumOver((j) => r(i, j)) - 1),
    ...PRICES.map((i) => s[7 + i] - sumOver((j) => (profit(i, j) + DISCOUNT * s[j]) * r(i, j))),
    ...PRICES.flatMap((i) => PRICES.map((j) => s[i] - DISCOUNT * s[7 + j] - profit(j, i))),
  ];
}

/** Example 3: a pricing game of two firms. */
export const pricingGame = withSlacks('Example 3', 63, pricingMap);

/** The game's equilibrium R1*, with ε for each zero. */
export function nearEquilibrium(epsilon) {
  const r = Array(49).fill(0);
  for (const i of [0, 3, 4, 5, 6]) r[7 * i + 3] = 1;
  [r[8], r[10], r[15]] = [5.9 / 11.79, 1 - 5.9 / 11.79, 1];
  const s = [40.5, 40.5, 43, 45, 49.5, 49.5, 49.5, 40.5, 380 / 9, 36.45, 45, 40.5, 40.5, 40.5, ...r];
  return [...s, ...pricingMap(s)].map((entry) => (entry < 1e-9 ? epsilon : entry));
}

/** Exact but for rounding, since every F here is quadratic in each variable. */
export function jacobianOf(F) {
  return (x) => {
    const columns = Array.from(x, (_, j) => {
      const [ahead, behind] = [1, -1].map((move) => F(x.map((entry, k) => entry + (k === j ? move : 0))));
      return ahead.map((value, i) => (value - behind[i]) / 2);
    });
    return columns[0].map((_, i) => columns.map((column) => column[i]));
  };
}

/** ‖H‖ of the paper: that of F and the products s_i·z_i. */
export function normOfH({ F, pairs }, x) {
  const products = x.slice(-pairs).map((z, i) => z * x[x.length - 2 * pairs + i]);
  return Math.hypot(...F(x), ...products);
}

/** 30 starts for each of three problems: v is uniform in [−3, 3], and s and z are log-uniform in [0.1, 10]. */
export function randomStarts(seed) {
  const random = uniform(seed);
  return [waechterBiegler, byrdMarazziNocedal, kojimaShindo].flatMap((problem) => {
    const free = problem.start.length - 2 * problem.pairs;
    const draw = (_, i) => (i < free ? 6 * random() - 3 : 10 ** (2 * random() - 1));
    return Array.from({ length: 30 }, () => ({ problem, start: problem.start.map(draw) }));
  });
}
