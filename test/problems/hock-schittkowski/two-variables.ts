// Problems 6 to 24, which have two variables.
import { objectiveOf } from '../problem.js';
import { rosenbrock } from '../small.js';
import { type Definitions, nonnegative, zero } from './definition.js';

const { cos, log, PI, sin, sqrt } = Math;

const valley = objectiveOf(rosenbrock).value;

export const twoVariables: Definitions = {
  6: {
    start: [-1.2, 1],
    value: ([x1]) => (1 - x1) ** 2,
    constraints: [zero(([x1, x2]) => 10 * (x2 - x1 ** 2))],
    published: [0, [1, 1]],
  },
  7: {
    start: [2, 2],
    value: ([x1, x2]) => log(1 + x1 ** 2) - x2,
    constraints: [zero(([x1, x2]) => (1 + x1 ** 2) ** 2 + x2 ** 2 - 4)],
    published: [-sqrt(3), [0, sqrt(3)]],
  },
  8: {
    start: [2, 1],
    value: () => -1,
    constraints: [{ value: ([x1, x2]) => [x1 ** 2 + x2 ** 2, x1 * x2], equals: [25, 9] }],
    published: [-1, [sqrt((25 + sqrt(301)) / 2), sqrt((25 - sqrt(301)) / 2)]],
  },
  9: {
    start: [0, 0],
    value: ([x1, x2]) => sin((PI * x1) / 12) * cos((PI * x2) / 16),
    constraints: [{ matrix: [[4, -3]], equals: 0 }],
    published: [-0.5, [-3, -4]],
  },
  10: {
    start: [-10, 10],
    value: ([x1, x2]) => x1 - x2,
    constraints: [nonnegative(([x1, x2]) => -3 * x1 ** 2 + 2 * x1 * x2 - x2 ** 2 + 1)],
    published: [-1, [0, 1]],
  },
  11: {
    start: [4.9, 0.1],
    value: ([x1, x2]) => (x1 - 5) ** 2 + x2 ** 2 - 25,
    constraints: [nonnegative(([x1, x2]) => x2 - x1 ** 2)],
    published: [-8.498464223, [1.23477283, 1.52466393]],
  },
  12: {
    start: [0, 0],
    value: ([x1, x2]) => 0.5 * x1 ** 2 + x2 ** 2 - x1 * x2 - 7 * x1 - 7 * x2,
    constraints: [nonnegative(([x1, x2]) => 25 - 4 * x1 ** 2 - x2 ** 2)],
    published: [-30, [2, 3]],
  },
  // The minimizer is the tip of a cusp, where no multipliers exist.
  13: {
    start: [-2, -2],
    value: ([x1, x2]) => (x1 - 2) ** 2 + x2 ** 2,
    lower: 0,
    constraints: [nonnegative(([x1, x2]) => (1 - x1) ** 3 - x2)],
    published: [1, [1, 0]],
  },
  14: {
    start: [2, 2],
    value: ([x1, x2]) => (x1 - 2) ** 2 + (x2 - 1) ** 2,
    constraints: [nonnegative(([x1, x2]) => 1 - 0.25 * x1 ** 2 - x2 ** 2), { matrix: [[1, -2]], equals: -1 }],
    published: [9 - 2.875 * sqrt(7), [(sqrt(7) - 1) / 2, (sqrt(7) + 1) / 4]],
  },
  15: {
    start: [-2, 1],
    value: valley,
    upper: [0.5, Infinity],
    constraints: [nonnegative(([x1, x2]) => [x1 * x2 - 1, x1 + x2 ** 2])],
    published: [306.5, [0.5, 2]],
  },
  16: {
    start: [-2, 1],
    value: valley,
    lower: [-0.5, -Infinity],
    upper: [0.5, 1],
    constraints: [nonnegative(([x1, x2]) => [x1 + x2 ** 2, x1 ** 2 + x2])],
    published: [0.25, [0.5, 0.25]],
  },
  17: {
    start: [-2, 1],
    value: valley,
    lower: [-0.5, -Infinity],
    upper: [0.5, 1],
    constraints: [nonnegative(([x1, x2]) => [x2 ** 2 - x1, x1 ** 2 - x2])],
    published: [1, [0, 0]],
  },
  18: {
    start: [2, 2],
    value: ([x1, x2]) => 0.01 * x1 ** 2 + x2 ** 2,
    lower: [2, 0],
    upper: 50,
    constraints: [{ value: ([x1, x2]) => [x1 * x2, x1 ** 2 + x2 ** 2], lower: 25 }],
    published: [5, [sqrt(250), sqrt(2.5)]],
  },
  19: {
    start: [20.1, 5.84],
    value: ([x1, x2]) => (x1 - 10) ** 3 + (x2 - 20) ** 3,
    lower: [13, 0],
    upper: 100,
    constraints: [
      { value: ([x1, x2]) => (x1 - 5) ** 2 + (x2 - 5) ** 2, lower: 100 },
      { value: ([x1, x2]) => (x1 - 6) ** 2 + (x2 - 5) ** 2, upper: 82.81 },
    ],
    published: [-6961.81381, [14.095, 0.84296079]],
  },
  20: {
    start: [-2, 1],
    value: valley,
    lower: [-0.5, -Infinity],
    upper: [0.5, Infinity],
    constraints: [nonnegative(([x1, x2]) => [x1 + x2 ** 2, x1 ** 2 + x2, x1 ** 2 + x2 ** 2 - 1])],
    published: [81.5 - 25 * sqrt(3), [0.5, sqrt(3) / 2]],
  },
  21: {
    start: [-1, -1],
    value: ([x1, x2]) => 0.01 * x1 ** 2 + x2 ** 2 - 100,
    lower: [2, -50],
    upper: 50,
    constraints: [{ matrix: [[10, -1]], lower: 10 }],
    published: [-99.96, [2, 0]],
  },
  22: {
    start: [2, 2],
    value: ([x1, x2]) => (x1 - 2) ** 2 + (x2 - 1) ** 2,
    constraints: [nonnegative(([x1, x2]) => [2 - x1 - x2, x2 - x1 ** 2])],
    published: [1, [1, 1]],
  },
  23: {
    start: [3, 1],
    value: ([x1, x2]) => x1 ** 2 + x2 ** 2,
    lower: -50,
    upper: 50,
    constraints: [
      { matrix: [[1, 1]], lower: 1 },
      nonnegative(([x1, x2]) => [x1 ** 2 + x2 ** 2 - 1, 9 * x1 ** 2 + x2 ** 2 - 9, x1 ** 2 - x2, x2 ** 2 - x1]),
    ],
    published: [2, [1, 1]],
  },
  24: {
    start: [1, 0.5],
    value: ([x1, x2]) => (((x1 - 3) ** 2 - 9) * x2 ** 3) / (27 * sqrt(3)),
    lower: 0,
    constraints: [
      { matrix: [[1 / sqrt(3), -1]], lower: 0 },
      { matrix: [[1, sqrt(3)]], lower: 0, upper: 6 },
    ],
    published: [-1, [3, sqrt(3)]],
  },
};
